"""Where a sheet's header is, under any titles, and what it names."""

import re
from dataclasses import dataclass
from itertools import accumulate

from units.errors import InputError, quoted
from units.files import limits
from units.files.reading.dates import looks_like_moment
from units.files.reading.sheet import Sheet
from units.files.reading.vocabulary import Column, Vocabulary
from units.text import gettext as _

_NUMBER = re.compile(r"[-+−]?\d[\d\s.,]*([eE][-+]?\d+)?")
_MOST_ROWS = 4  # of a header


@dataclass(frozen=True)
class Heading:
    """`parts` are each column's cells in the header's rows. `first` indexes the sheet's first row of data."""

    sheet: Sheet
    titles: list[str]
    parts: list[list[str]]
    line: int
    first: int
    score: tuple[int, int, int]

    @property
    def names(self) -> list[str]:
        return [" ".join(parts) for parts in self.parts]

    @property
    def is_known(self) -> bool:
        return self.score[0] > 0

    @property
    def groups(self) -> list[str]:
        """What stands over each column in the row above the header, unless that is a title."""
        above = (self.sheet.top[self.line - 2] if self.line > 1 else []) + [""] * len(self.parts)
        first = next((index for index, parts in enumerate(self.parts) if parts), 0)
        cells = above[: len(self.parts)] if any(above[first + 1 :]) else [""] * len(self.parts)
        return list(accumulate(cells, _own_or_left))

    def samples(self, column: int) -> list[str]:
        return [row[column] for row in self.sheet.top[self.first :] if column < len(row) and row[column]]


def find_heading(sheet: Sheet, vocabulary: Vocabulary) -> Heading | None:
    """The rows above the first row of data that name the most. None if there are no such rows."""
    top, found = sheet.top, list[Heading]()
    limits.check_count(
        max(map(_width, top), default=0),
        limits.COLUMNS,
        _("The file has more than the limit of %(limit)d columns."),
    )
    start = 0
    for first in [*(i for i, row in enumerate(top) if _is_data(row)), len(top)]:
        rows = [i for i in range(start, first) if any(top[i]) and not _is_numbering(top[i])][-_MOST_ROWS:]
        found += [_heading(sheet, rows[i:], first, vocabulary) for i in reversed(range(len(rows)))]
        if any(heading.is_known for heading in found):
            break
        start = first + 1
    return max((own for own in found if len(own.parts) > 1), key=lambda own: own.score, default=None)


def no_header(start: str) -> InputError:
    message = _(
        "No header was found: no line names a quantity (such as p_in_mpa, or Тиск на вході, МПа абс.) or a "
        "tag of "
        "this station. The file begins %(start)s."
    )
    return InputError(message % {"start": quoted(start)})


def _heading(sheet: Sheet, rows: list[int], first: int, vocabulary: Vocabulary) -> Heading:
    top = sheet.top
    width = max(_width(top[i]) for i in rows)
    grid = [(top[i] + [""] * width)[:width] for i in rows]
    for upper, lower in zip(grid[-2::-1], grid[::-1], strict=False):
        # A title over several columns stands in the first of them.
        for column in range(1, width):
            if (
                not upper[column]
                and lower[column]
                and lower[column - 1]
                and upper[column - 1] != lower[column - 1]
            ):
                upper[column] = upper[column - 1]
    parts = [[cell[:300] for cell in dict.fromkeys(cells) if cell] for cells in zip(*grid, strict=True)]
    titles = [cell for row in top[: rows[0]] for cell in row if cell]
    columns = [vocabulary.understand(own) if own else Column("") for own in parts]
    heading = Heading(sheet, titles, parts, rows[0] + 1, first, (0, 0, 0))
    quantities = [column for column in columns if column.quantity]
    is_long = any(column.holds == "tag" for column in columns) or any(
        vocabulary.understand([cell]).is_declared
        for i in range(min(width, 12))
        for cell in heading.samples(i)[:5]
    )
    # Fewer rows are better, unless more of them settle a doubt, name a unit, or contradict a tag.
    told = sum(
        (column.doubt is None) != column.is_declared or column.unit is not None for column in quantities
    )
    told += sum(column.is_declared and column.doubt is not None for column in quantities)
    roles = sum(column.holds is not None for column in columns) - len(quantities)
    distinct = len({(column.holds, column.unit) for column in quantities})
    return Heading(sheet, titles, parts, rows[0] + 1, first, (distinct + is_long, told + roles, width))


def _width(row: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def _is_numbering(row: list[str]) -> bool:
    """The row 1, 2, 3, … that a printed form has under its header."""
    cells = [cell for cell in row if cell]
    return len(cells) > 2 and cells == [str(number + 1) for number in range(len(cells))]


def _is_data(row: list[str]) -> bool:
    cells = [cell for cell in row if cell]
    if len(cells) < 2 or _is_numbering(row):
        return False
    return any(map(looks_like_moment, cells)) or sum(bool(_NUMBER.fullmatch(cell)) for cell in cells) >= 2


def _own_or_left(left: str, own: str) -> str:
    return own or left
