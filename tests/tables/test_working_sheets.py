"""Whatever stands round a table, it is read as the clean one or refused, and no cell is lost."""

import random
from itertools import chain

from hypothesis import given, settings

import linewright
from linewright.api.reading import Reader, read_with
from tests.support import randoms
from tests.tables.working_sheets import KINDS, plain, worked_on


def outcome(path, arguments):
    """The instance, or else the refusal, and the reading."""
    fields, readings = dict(arguments), []
    reader = Reader(fields.pop("problem", None), watch=readings.append)
    try:
        return read_with(path, fields, reader).to_dict(), readings[-1]
    except linewright.InputError as refusal:
        return refusal, readings[-1]


def accounted_for(reading):
    """The cells that are read, and those that are listed as left out, by row and column from 1."""
    cells = set()
    for table in reading.all_tables:
        rows = [*table.block.head_rows, *table.rows, *chain(*table.continued.values())]
        columns = table.block.columns if not table.columns else [use.at for use in table.uses]
        heads = [number for number, _ in table.block.head_rows]
        for number, _ in rows:
            for at in table.block.columns if number in heads else columns:
                area = table.grid.area(range(number, number + 1), range(at, at + 1))
                cells.add((area.rows[0], area.columns[0] + 1))
    for area in (each.cells.area for each in reading.left_out):
        cells |= {(row, column + 1) for row in area.rows for column in area.columns}
    return cells


def without_extras(data):
    """Units and notes add to a line, and change no plan."""
    if data["problem"] != "line":
        return data
    for task in data["tasks"]:
        task.pop("remarks", None)
    return data | {"time_unit": None}


def trial(rng, folder):
    """Whether the sheet was read, and not refused."""
    clean = rng.choice(KINDS)(rng)
    expected, _ = outcome(plain(clean).save(folder / "clean.csv"), clean.arguments)
    assert isinstance(expected, dict), expected
    sheet = worked_on(rng, clean)
    path = sheet.save(folder / rng.choice(["sheet.csv", "sheet.xlsx"]))
    found, reading = outcome(path, clean.arguments)
    if isinstance(found, dict):
        assert without_extras(found) == without_extras(expected)
        assert sheet.cells.keys() <= accounted_for(reading)
    return isinstance(found, dict)


@settings(max_examples=150)
@given(rng=randoms)
def test_a_working_sheet_is_read_as_the_clean_one_or_refused(tmp_path_factory, rng):
    trial(rng, tmp_path_factory.mktemp("sheet"))


def test_few_working_sheets_are_refused(tmp_path):
    assert sum(trial(random.Random(seed), tmp_path) for seed in range(100)) >= 97
