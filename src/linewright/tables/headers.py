"""Which rows of a block are its header. Titles may stand above it, and units below."""

import re
from itertools import takewhile
from typing import Any

from linewright.formats.grid import Area, Grid, Row, cell_at, filled
from linewright.tables.ids import is_dash
from linewright.tables.shapes import (
    counts,
    has_figure,
    header_words,
    is_codes,
    is_figure,
    is_mark_of_a_criterion,
    is_marks,
    is_title,
    is_unit,
    is_units,
    is_word,
    label_of,
    rises,
)
from linewright.tables.vocabulary import UNITS

MAX_TITLE_ROWS = 50
"""How far down a header is looked for: about a printed page."""
_CRITERION_CODE = re.compile(r"[CK] ?\d+")


def find_head(grid: Grid, rows: list[Row]) -> range:
    """The places of the header's rows among these. With no header, it is empty and at the data."""
    lead = [cells for _, cells in rows[: MAX_TITLE_ROWS + 1]]
    wide = [at for at, cells in enumerate(lead) if not is_title(cells)]
    if not wide:
        return _head_of_a_list(lead)
    words = list(takewhile(lambda at: not has_figure(lead[at]), wide))
    body = [lead[at] for at in wide[len(words) :]]
    is_headed = any(_heads(lead[at], first) for at in words for first in body[:1])
    if body[1:] and not is_headed and is_numbered_header(*body[:2]):
        words, body = wide[: len(words) + 1], body[1:]
    if not words:
        return range(wide[0], wide[0])
    figures = {at for cells in body[:3] for at in filled(cells) if is_figure(cells[at])}
    return _head_from(grid, rows, max(words, key=lambda at: _likeness(lead[at], figures)))


def _heads(words: list[Any], cells: list[Any]) -> bool:
    """Whether a row of words names each cell of a row of figures, which is then no header."""
    used = filled(cells)
    if header_words(words) and filled(words) == used:
        return True
    is_covered = len(used) > 2 and filled(words) in (used, used[1:])
    return is_covered and not rises([cells[at] for at in used[1:]]) and header_words(cells) < 2


def _head_of_a_list(rows: list[list[Any]]) -> range:
    """A single column is headed by a field's name, or by the last word above its numbers."""
    named = (at + 1 for at, cells in enumerate(rows) if header_words(cells))
    figures = (at for at, cells in enumerate(rows) if has_figure(cells))
    body = next(named, None) or next(figures, 0)
    return range(max(0, body - 1), body)


def _likeness(cells: list[Any], figures: set[int]) -> tuple[int, ...]:
    """How much a row is like a header. Of equal rows, the first is taken."""
    names = {at for at in filled(cells) if is_word(cells[at]) or is_figure(cells[at])}
    known, distinct = header_words(cells), len({cells[at] for at in names})
    are_codes = all(_CRITERION_CODE.fullmatch(str(cells[at])) for at in names)
    is_own = not (is_marks(cells) or is_units(cells) or are_codes)
    return known > 1, len(names & figures), is_own, distinct, known


def is_numbered_header(cells: list[Any], under: list[Any]) -> bool:
    """Whether a row's numbers are labels: of tasks, readings or years."""
    used, below = filled(cells), filled(under)
    if used[-1] < below[-1] and len(used) < len(below):
        return False
    numbers = [cells[at] for at in used if is_figure(cells[at])]
    heads_figures = (is_word(cells[at]) and is_figure(cell_at(under, at)) for at in used[1:])
    if header_words([cells[used[0]]]) or header_words(cells) > 1:
        return True
    if below[0] < used[0]:  # The corner is empty.
        return rises(numbers) and (not is_figure(under[below[0]]) or counts(numbers))
    is_labelled = is_word(cells[used[0]]) and is_figure(under[below[0]])
    return rises(numbers) and (is_labelled or any(heads_figures))


def _head_from(grid: Grid, rows: list[Row], at: int) -> range:
    """A header goes on in the rows that its merged cells span, and in a row of units."""
    spanned = {number for merge in _merges(grid, rows[at]) for number in merge.rows}
    start, stop = at, at + 1
    while start and rows[start - 1][0] in spanned:
        start -= 1
    label = filled(rows[at][1])[0]
    while stop < len(rows) and rows[stop][0] in spanned:
        if has_figure(rows[stop][1]) and rows[stop][1][label] != rows[at][1][label]:
            break
        stop += 1
    if stop + 1 < len(rows) and _is_second_row(rows[stop][1], rows[stop + 1 : stop + 4]):
        stop += 1
    return range(start, stop)


def _merges(grid: Grid, row: Row) -> list[Area]:
    own = (merge for merge in grid.merges if row[0] in merge.rows and len(merge.rows) <= 3)
    return [merge for merge in own if cell_at(row[1], merge.columns[0]) is not None]


def _is_second_row(cells: list[Any], under: list[Row]) -> bool:
    """It has units or subheadings over the figures, and no id of its own."""
    data = next((row for _, row in under if has_figure(row)), None)
    if data is None or has_figure(cells):
        return False
    id_at = next((at for at in filled(data) if not is_figure(data[at])), None)
    is_id_last = id_at == filled(data)[-1] and all(cells[at] for at in filled(data)[:-1])
    id_at = filled(data)[-1 if is_id_last else 0]
    others = (at for at in filled(data) if at != id_at)
    over_figures = [cells[at] for at in others if is_figure(data[at]) and cells[at]]
    if not over_figures:
        return False
    if is_marks(cells) and not _has_units_among(over_figures):
        return UNITS.has_exactly(label_of(cells)) or is_units(cells)
    has_no_id = cells[id_at] is None or UNITS.has_exactly(label_of(cells))
    return is_units(cells) or has_no_id


def _has_units_among(cells: list[Any]) -> bool:
    """As `min, kg` or `-, -, min`. Senses are written in one way: `-, +` or `min, max`."""
    mixes = any(map(is_dash, cells)) and "+" not in cells and any(map(is_word, cells))
    return mixes or not (all(map(is_mark_of_a_criterion, cells)) or is_codes(cells))


def joined_header(grid: Grid, head: list[Row]) -> list[Any]:
    """One name for each column. A row of units in words, such as `EUR`, is no part of it."""
    rows = [_spread(grid, row) for row in head]
    if len(rows) > 1 and not _merges(grid, head[-1]) and not _merges(grid, head[-2]):
        upper, lower = rows[-2:]
        if any(upper[at] is None for at in filled(lower)[1:]):
            rows[-2] = _spread_over(upper, lower)
        elif not all(is_unit(lower[at]) for at in filled(lower)) or is_marks(lower):
            rows.pop()
    if len(rows) == 1:
        return rows[0]
    texts = ([str(e) for e in column if e and not is_dash(e)] for column in zip(*rows, strict=True))
    return [" ".join(dict.fromkeys(each)) or None for each in texts]


def _spread(grid: Grid, row: Row) -> list[Any]:
    """A header that is merged over several columns heads each of them."""
    cells = list(row[1])
    for merge in _merges(grid, row):
        for column in merge.columns[1 : len(cells) - merge.columns[0]]:
            cells[column] = cells[merge.columns[0]]
    return cells


def _spread_over(upper: list[Any], lower: list[Any]) -> list[Any]:
    """Saved as text, a merged header stands only over the first of its subheadings."""
    cells = list(upper)
    for at in filled(lower):
        if at and cells[at] is None and lower[at - 1] is not None:
            cells[at] = cells[at - 1]
    return cells
