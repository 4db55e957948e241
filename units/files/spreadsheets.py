"""Tables as files for a spreadsheet: its own numbers and times, and text that never becomes a formula."""

import io
import json
import pickle
import re
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from datetime import date, datetime
from pathlib import Path
from typing import IO, Any
from zoneinfo import ZoneInfo

import pandas as pd

from units.errors import InputError
from units.files import limits
from units.files.csv_output import DECIMALS, text_cell
from units.files.times import format_times
from units.text import gettext as _

KINDS = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}
DIALECTS = {"en": (",", ".", "%Y-%m-%d"), "uk": (";", ",", "%d.%m.%Y")}
"""The separator, the decimal mark and the form of a date."""
_MOMENT = re.compile(r"\d{4}-\d\d-\d\dT\d\d:\d\d[\d:.]*(?:Z|[+-]\d\d:\d\d)")
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_OFFSET = "utc_offset"

Rows = Iterable[Mapping[str, Any]]


def write_file(table: pd.DataFrame, zone: ZoneInfo, path: Path, dialect: str) -> None:
    if (kind := path.suffix.lower()[1:]) not in KINDS:
        raise InputError("--output: the name must end in .csv or .xlsx")
    table = table.assign(time=format_times(table["time"].to_numpy(), zone)).round(DECIMALS)
    rows = (dict(zip(table.columns, row, strict=True)) for row in table.itertuples(index=False))
    if kind == "xlsx":
        _check_length(len(table))
    try:
        with path.open("wb") as file:
            write_table(file, rows, kind, dialect)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def write_table(file: IO[bytes], rows: Rows, kind: str, dialect: str = "en") -> None:
    """An object within a row gives a column for each of its fields."""
    if kind == "xlsx":
        write_workbook(file, {"gpa": rows})
        return
    separator, mark, day = DIALECTS[dialect]

    def text(cell: Any) -> str:
        if isinstance(cell, date):
            clock = f" {cell.time().isoformat()}".replace(".", mark) if isinstance(cell, datetime) else ""
            return cell.strftime(day) + clock
        if isinstance(cell, bool | str):
            return str(cell).upper() if isinstance(cell, bool) else text_cell(cell)
        return "" if cell is None else repr(cell).replace(".", mark)

    out = io.TextIOWrapper(file, "utf-8-sig", newline="")
    out.writelines(separator.join(map(text, row)) + "\r\n" for row in _grid(rows))
    out.detach()


def write_workbook(file: IO[bytes], sheets: Mapping[str, Rows]) -> None:
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.utils import get_column_letter

    def as_text(value: str) -> Any:
        cell = WriteOnlyCell(sheet, _CONTROL.sub("?", value)[:32_000])
        cell.data_type = "s"
        return cell

    book = Workbook(write_only=True)
    for name, rows in sheets.items():
        grid = _grid(rows, is_limited=True)
        header = next(grid)
        sheet = book.create_sheet(name[:31])
        sheet.freeze_panes = "A2"
        for index, title in enumerate(header, 1):
            sheet.column_dimensions[get_column_letter(index)].width = min(max(len(title) + 2, 19), 45)
        sheet.append(list(map(as_text, header)))
        for row in grid:
            sheet.append([as_text(cell) if isinstance(cell, str) else cell for cell in row])
    book.save(file)


def _check_length(count: int) -> None:
    message = _(
        "The table has more than the limit of %(limit)d rows for XLSX. Take CSV, or a shorter period."
    )
    limits.check_count(count, limits.EXPORT_ROWS, message)


def _grid(rows: Rows, is_limited: bool = False) -> Iterator[list[Any]]:
    """The header, then the cells. Any row may bring a new column, so they wait in a temporary file."""
    columns, count = dict[str, None](), 0
    with tempfile.TemporaryFile() as waiting:
        for count, row in enumerate(rows, 1):
            _check_length(count * is_limited)
            cells = dict(_cells(row))
            columns.update(dict.fromkeys(cells))
            pickle.dump(cells, waiting)
        yield list(columns)
        waiting.seek(0)
        for _row in range(count):
            yield list(map(pickle.load(waiting).get, columns))


def _cells(row: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """A spreadsheet's times have no zone: they are the clock's, with the offset in hours beside `time`."""
    for key, value in row.items():
        name = prefix + key
        if isinstance(value, Mapping):
            yield from _cells(value, f"{name}.")
        elif isinstance(value, list | tuple):
            is_plain = all(isinstance(item, str) for item in value)
            yield name, ", ".join(value) if is_plain else json.dumps(value, ensure_ascii=False)
        elif isinstance(value, str) and (moment := _moment(value)):
            yield name, moment.replace(tzinfo=None)
            if name == "time" and (offset := moment.utcoffset()) is not None:
                yield _OFFSET, offset.total_seconds() / 3600
        else:
            yield name, None if value != value else value


def _moment(text: str) -> datetime | None:
    try:
        return datetime.fromisoformat(text) if _MOMENT.fullmatch(text) else None
    except ValueError:
        return None
