"""Where one table ends and another starts below it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise, takewhile
from typing import Any

from linewright.formats.grid import Row, cell_at, filled
from linewright.tables.headers import MAX_TITLE_ROWS, is_numbered_header
from linewright.tables.ids import is_code
from linewright.tables.shapes import (
    counts,
    has_figure,
    header_words,
    is_figure,
    is_marks,
    is_tick,
    is_title,
    is_units,
    is_word,
    label_of,
)
from linewright.tables.vocabulary import SUMMARY, TOTAL

MAX_TITLE_FIGURES = 3
"""So many rows with figures may still be a title, as `Year 2026` is."""
MAX_LEAD = 6
"""Titles and rows of marks that are moved to the header below them."""


def bands(rows: list[Row], needs_gap: bool = False) -> Iterator[list[Row]]:
    """The rows, cut above each header that starts another table, if need be after an empty row."""
    if needs_gap and rows[-1][0] - rows[0][0] < len(rows):
        yield rows
        return
    band, figure_at, was_figures = _Band(), 0, False
    for at, row in enumerate(rows):
        cells = row[1]
        if not is_figure(cell_at(cells, figure_at)):  # Mostly it is where the last row had one.
            figure_at = next((c for c in filled(cells) if is_figure(cells[c])), figure_at)
        is_figures = is_figure(cell_at(cells, figure_at))
        goes_on = is_figures and was_figures and _keeps_spacing(rows, at)
        if band.labels and not (goes_on or is_title(cells)):
            border = _Border(band, row, rows[at + 1 : at + 5])
            if (border.is_parted or not needs_gap) and border.starts_another():
                kept = len(band.rows) - border.lead
                yield band.rows[:kept]
                band = _Band(band.rows[kept:])
        band.add(row, is_figures)
        was_figures = is_figures
    yield band.rows


def _keeps_spacing(rows: list[Row], at: int) -> bool:
    """Whether a row follows the last one directly, or every other row is empty."""
    step = rows[at][0] - rows[at - 1][0]
    return step == 1 or (
        at > 3 and all(rows[at - n][0] - rows[at - n - 1][0] == step for n in (1, 2, 3))
    )


def _may_lead(cells: list[Any]) -> bool:
    return not has_figure(cells) and (is_title(cells) or is_marks(cells))


@dataclass
class _Band:
    """The rows since the last cut."""

    rows: list[Row] = field(default_factory=list)
    labels: set[Any] = field(default_factory=set)
    data_labels: set[Any] = field(default_factory=set)
    """Of the rows with figures."""
    words: list[list[Any]] = field(default_factory=list)
    """The rows of words above its first figure. One of them is its header."""
    figure_rows: int = 0
    last_column: int = 0

    def add(self, row: Row, is_figures: bool) -> None:
        self.rows.append(row)
        self.figure_rows += is_figures
        if not is_title(cells := row[1]):
            self.labels.add(label := label_of(cells))
            self.data_labels.update([label] * is_figures)
            if len(self.rows) <= MAX_TITLE_ROWS:
                self.last_column = max(self.last_column, filled(cells)[-1])
                self.words += [] if self.figure_rows else [cells]

    @property
    def may_be_titles(self) -> bool:
        """Whether it is a few rows with no header, or with only settings and weights."""
        if self.figure_rows > MAX_TITLE_FIGURES:
            return False
        labels = (label_of(cells) for _, cells in self.rows[-MAX_LEAD:] if has_figure(cells))
        are_settings = all(each in SUMMARY for each in (*labels, *self.data_labels))
        return all(map(is_marks, self.words)) or are_settings


class _Border:
    """A row that may start another table, between the band above it and the rows below."""

    def __init__(self, band: _Band, row: Row, following: list[Row]):
        self._band, (self._number, self._cells) = band, row
        self._under = [cells for _, cells in following if not is_title(cells)]
        self._label = label_of(self._cells)

    @cached_property
    def _above(self) -> tuple[int, bool]:
        """How many rows above go with this one, and whether a gap parts them from the band."""
        above = self._band.rows[-MAX_LEAD:][::-1]
        numbers = pairwise([self._number, *(number for number, _ in above)])
        gaps = [count for count, (below, own) in enumerate(numbers) if own + 1 < below]
        titles = len(list(takewhile(_may_lead, (cells for _, cells in above))))
        if near := [count for count in gaps if count <= titles]:
            return near[-1], True
        between = (cells for _, cells in above[: gaps[0]]) if gaps else ()
        are_weights = all(_may_lead(cells) or label_of(cells) in SUMMARY for cells in between)
        if gaps and are_weights and not has_figure(self._cells):
            return gaps[0], True
        return min(titles, len(self._band.rows) - 1), False

    @property
    def lead(self) -> int:
        return self._above[0]

    @property
    def is_parted(self) -> bool:
        return self._above[1]

    def starts_another(self) -> bool:
        band, cells = self._band, self._cells
        if all(is_tick(cells[at]) for at in filled(cells)[1:]):
            return False
        if cells in band.words and not is_marks(cells):
            is_apart = band.rows[-1][1] != cells
            return is_apart and bool(band.figure_rows or header_words(cells))
        if not self._under:
            return False
        if has_figure(cells):
            return self.is_parted and not self._is_first_row() and self._starts_with_figures()
        if not band.figure_rows:
            is_header = header_words(cells) > 1 or self._heads_figures()
            return self.is_parted and is_header and not all(map(is_marks, band.words))
        return self._follows_figures()

    def _is_first_row(self) -> bool:
        """Whether the band is only a header, with a name over each of this row's figures."""
        band, cells = self._band, self._cells
        if band.figure_rows or len(band.words) != 1 or header_words(cells) > 1:
            return False
        header = band.words[0]
        is_covered = {*filled(cells)[1:]} <= {*filled(header)} and len(filled(header)) > 2
        is_numbered = counts([cells[at] for at in filled(cells)[1:]])
        return is_covered and not (is_numbered or SUMMARY.has_exactly(label_of(header)))

    def _follows_figures(self) -> bool:
        """For a row of words under a table of figures."""
        band, cells, under = self._band, self._cells, self._under
        repeats = label_of(under[0]) in band.labels
        if is_marks(cells) or is_units(cells):
            return self.is_parted and repeats
        if self.is_parted and not any(map(has_figure, under[:2])):  # Pairs of ids, or remarks.
            return repeats or self._label in band.labels or not is_code(str(self._label))
        is_evident = self.is_parted or band.may_be_titles or header_words(cells) > 1
        return (is_evident or filled(cells)[-1] > band.last_column) and self._heads_figures()

    def _heads_figures(self) -> bool:
        """Unlike a section's heading, or a row that lacks its number, it names what is below."""
        cells, data = self._cells, next(filter(has_figure, self._under[:3]), None)
        if data is None or is_marks(cells) or is_units(cells):
            return False
        if header_words(cells) > 1:
            return True
        start, *others = filled(data)
        names = [cells[at] for at in filled(cells)[1:]]
        named_rows = self._band.data_labels.intersection(names)
        if self._label in data[start + 1 :] or 0 < 2 * len(named_rows) <= len(names):
            return False  # It names a row above, or the next row names it.
        is_coded = is_code(str(self._label)) and not header_words([self._label])
        if filled(cells)[0] == start and is_coded and is_code(str(data[start])):
            return False
        figures = [at for at in others if is_figure(data[at])] or [start]
        named = sum(is_word(cell_at(cells, at)) for at in figures)
        return 3 * named > 2 * len(figures)

    def _starts_with_figures(self) -> bool:
        """A matrix under its numbers, a copy of the rows above, or a table under a short title."""
        band, cells, next_label = self._band, self._cells, label_of(self._under[0])
        top = [cells[at] for at in filled(cells) if is_figure(cells[at])]
        is_header = next_label in top or counts(top) or header_words(cells) > 1
        if is_header and is_numbered_header(cells, self._under[0]):
            return True
        names = {cell for header in band.words for cell in header[filled(header)[0] :] if cell}
        is_square = self._label in names and names & band.data_labels
        if band.may_be_titles and all(each in SUMMARY for each in band.labels) and not is_square:
            return self._label not in SUMMARY
        if not (
            names.isdisjoint(cells) or names.isdisjoint(self._under[0]) or names & band.data_labels
        ):
            return True  # Its rows are about the columns above, as weights are.
        is_closed = self.lead or label_of(band.rows[-1][1]) in TOTAL
        is_copy = self._label in band.labels and next_label in band.labels
        is_scaled = len(top) == len(filled(cells)) - 1 > 1 and all("." in str(e) for e in top)
        return bool((is_closed or is_scaled) and is_copy) or filled(cells)[0] > band.last_column
