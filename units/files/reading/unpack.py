"""Run as a program: a workbook's cells into files of pickled rows, one for each visible sheet.

It is a process of its own because a damaged workbook can make the library abort, or ask for all the memory.
"""

import contextlib
import datetime
import pickle
import resource
import sys
from itertools import islice
from pathlib import Path
from typing import Any

import python_calamine

TOO_MANY_CELLS = 3
_MEMORY = 8 << 30
_CELLS_AT_ONCE = 200_000


def plain(cell: Any) -> float | str | None:
    """A number stays one; a date or a time becomes its text."""
    if type(cell) is float:
        return cell
    if isinstance(cell, datetime.timedelta):
        seconds = round(cell.total_seconds())
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    if isinstance(cell, datetime.time):
        return plain(datetime.datetime.combine(datetime.date.min, cell) - datetime.datetime.min)
    if isinstance(cell, datetime.datetime):  # a spreadsheet's sum of days is off by some microseconds
        whole = (cell + datetime.timedelta(milliseconds=5)).replace(microsecond=0)
        return str(whole if abs(whole - cell) < datetime.timedelta(milliseconds=5) else cell)
    return float(cell) if type(cell) is int else str(cell) or None


def unpack(source: Path, folder: Path, most_cells: int) -> int:
    with contextlib.suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    book = python_calamine.CalamineWorkbook.from_path(source)
    for index, about in enumerate(book.sheets_metadata):
        is_shown = about.visible == python_calamine.SheetVisibleEnum.Visible
        if not is_shown or about.typ != python_calamine.SheetTypeEnum.WorkSheet:
            continue
        sheet = book.get_sheet_by_index(index)
        if sheet.start is None or sheet.end is None:
            continue
        if (most_cells := most_cells - (sheet.end[0] + 1) * sheet.width) < 0:
            return TOO_MANY_CELLS
        with (folder / f"{index:05}.sheet").open("wb") as file:
            pickle.dump(about.name, file)
            rows = _unmerged(sheet, sheet.start[1])
            while piece := list(islice(rows, max(_CELLS_AT_ONCE // sheet.width, 100))):
                pickle.dump(piece, file)
    return 0


def _unmerged(sheet: Any, first_column: int) -> Any:
    """Rows from the sheet's first. A cell merged downwards stands in each of its rows."""
    merges: dict[int, list[tuple[int, int]]] = {}
    for (top, left), (bottom, _right) in sheet.merged_cell_ranges or []:
        if bottom > top and 0 <= left - first_column < sheet.width:
            merges.setdefault(top, []).append((left - first_column, bottom))
    carried: list[tuple[int, int, Any]] = []
    for number, cells in enumerate(sheet.iter_rows()):
        row = list(map(plain, cells))
        carried = [own for own in carried if own[1] >= number]
        for column, _bottom, value in carried:
            row[column] = value
        carried += [(column, bottom, row[column]) for column, bottom in merges.get(number, [])]
        yield row


if __name__ == "__main__":
    sys.exit(unpack(Path(sys.argv[1]), Path(sys.argv[2]), int(sys.argv[3])))
