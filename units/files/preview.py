"""How the start of a file would be read, with whatever stops it."""

import io
from collections.abc import Iterable
from dataclasses import dataclass, field

import pandas as pd

from units.errors import InputError
from units.files import limits
from units.files.read_options import LayoutSpec, ReadOptions
from units.files.reading.vocabulary import Column
from units.files.reading.workbook import workbook_kind
from units.files.readings_file import Reader, open_readings
from units.files.station_spec import StationSpec

_START = 3 * limits.MIB


@dataclass
class Preview:
    """`columns` are the columns and tags by name, each with some of its cells. `table` is in clean form.

    `options` are those in force, remembered ones included. `layouts` would make the station remember them.
    """

    options: ReadOptions
    is_whole: bool
    columns: dict[str, tuple[Column, list[str]]] = field(default_factory=dict)
    layouts: list[LayoutSpec] = field(default_factory=list)
    table: pd.DataFrame = field(default_factory=pd.DataFrame)
    warnings: list[str] = field(default_factory=list)
    error: str | None = None


def preview_readings(station: StationSpec, chunks: Iterable[bytes], options: ReadOptions) -> Preview:
    start, is_whole = _start_of(chunks)
    preview = Preview(options, is_whole)
    try:
        with open_readings(station, io.BytesIO(start), None, options, is_strict=False) as reader:
            try:
                reader.read(in_memory=True)
                [log] = reader.logs()
                log = log.with_standard_flows(station)
                preview.table, preview.warnings = (
                    log.clean(station) if len(log.readings) else log.own_series(),
                    reader.warnings,
                )
            finally:
                _describe(preview, reader)
    except InputError as error:
        preview.error = str(error)
    return preview


def _start_of(chunks: Iterable[bytes]) -> tuple[bytes, bool]:
    """Whole lines of a text; all of a workbook, which cannot be read in part."""
    content = bytearray()
    for chunk in chunks:
        content += chunk
        if len(content) > _START and not workbook_kind(bytes(content[:4])):
            end = max(content.rfind(sign, 0, _START) for sign in (b"\n", b"\r")) + 1 or _START
            is_wide = b"\0" in content[:400]  # UTF-16 or 32, whose last character must stay whole
            return bytes(content[: end + -end % 4 * is_wide]), False
    return bytes(content), True


def _describe(preview: Preview, reader: Reader) -> None:
    preview.options = reader.sheets[0].layout.options
    preview.layouts = reader.layouts
    for sheet in reader.sheets:
        for index, column in enumerate(sheet.layout.columns):
            preview.columns.setdefault(column.name, (column, sheet.layout.heading.samples(index)[:3]))
        for tag in sorted(sheet.tags.values(), key=lambda own: own.holds is None):
            preview.columns.setdefault(tag.name, (tag, []))
    preview.columns.pop("", None)
