"""Reading a file of readings, gas samples or a barometer log, in whatever form a station has it."""

import io
import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

import pandas as pd

from units.errors import InputError, quoted
from units.files import limits
from units.files.log import Log, assemble
from units.files.quantities import PROCESS, QUANTITIES
from units.files.read_options import LayoutSpec, ReadOptions
from units.files.reading import repeated_hour
from units.files.reading.alignment import as_rows
from units.files.reading.heading import Heading, find_heading, no_header
from units.files.reading.layout import Layout
from units.files.reading.plausibility import Plausibility
from units.files.reading.problems import SHEET, Problems
from units.files.reading.records import Records
from units.files.reading.sheet import Sheet
from units.files.reading.spool import Spool
from units.files.reading.text import text_sheets
from units.files.reading.vocabulary import Column, Vocabulary
from units.files.reading.workbook import workbook_kind, workbook_sheets
from units.files.station_spec import StationSpec
from units.text import gettext as _

NO_OPTIONS = ReadOptions()


def parse_readings(
    station: StationSpec,
    content: bytes | BinaryIO,
    name: str,
    options: ReadOptions = NO_OPTIONS,
    *,
    is_strict: bool = True,
    progress: Callable[[float], None] = lambda share: None,
) -> Log:
    """The whole file in memory. If it `is_strict`, a row that cannot be used refuses the file."""
    file = io.BytesIO(content) if isinstance(content, bytes) else content
    with open_readings(station, file, name, options, is_strict=is_strict) as reader:
        reader.read(in_memory=True, progress=progress)
        [log] = reader.logs()
        return log.with_standard_flows(station).with_warnings(reader.warnings)


@contextmanager
def open_readings(
    station: StationSpec, file: BinaryIO, name: str | None, options: ReadOptions, *, is_strict: bool
) -> Iterator["Reader"]:
    """Errors within it get the file's name."""
    with ExitStack() as stack:
        try:
            yield Reader(station, file, options, Problems(is_strict), stack)
        except InputError as error:
            raise (error.within(name) if name else error) from None


class Reader:
    """Making one finds the headers; `read` takes in the rows; `logs` then gives them in the order of time."""

    def __init__(
        self, station: StationSpec, file: BinaryIO, options: ReadOptions, problems: Problems, stack: ExitStack
    ) -> None:
        self._station, self.problems, self._stack = station, problems, stack
        self._size = file.seek(0, os.SEEK_END)
        limits.check_size(self._size, limits.FILE_BYTES)
        layouts = [Layout.of(station, heading, options) for heading in self._headings(file, options)]
        self._file, problems.sheets = file, [layout.heading.sheet.name for layout in layouts]
        self.sheets = [Records(station, layout, problems, i * SHEET) for i, layout in enumerate(layouts)]
        self._plausibility, self.spool = Plausibility(station), Spool(None)

    @property
    def sources(self) -> list[Column]:
        """Every column and tag that is read."""
        own = (
            column
            for sheet in self.sheets
            for column in (*sheet.layout.sources.values(), *sheet.tags.values())
        )
        return [column for column in own if column.quantity]

    @property
    def layouts(self) -> list[LayoutSpec]:
        """What makes a station read the next such file alike. Whose the rows are is asked anew."""
        layouts = {
            tuple(own.heading.names): own.options.model_copy(update={"unit": None})
            for own in (sheet.layout for sheet in self.sheets)
        }
        return [
            LayoutSpec.model_construct(header=list(header), options=options)
            for header, options in layouts.items()
            if options != NO_OPTIONS and all(name.isprintable() for name in header)
        ]

    @property
    def warnings(self) -> list[str]:
        """Whole once the logs have been taken."""
        refused = _("Rows that cannot be used were left out: %(count)d. The first is %(place)s: %(reason)s.")
        first = [refused % ({"count": self.problems.refused} | row) for row in self.problems.listed[:1]]
        sources = self.sources
        return [
            *self._plausibility.warnings(sources),
            *first,
            *self.problems.warnings,
            *self._about_tags(sources),
            *dict.fromkeys(own for sheet in self.sheets for own in sheet.layout.warnings(sources)),
        ]

    def read(
        self, *, in_memory: bool = False, progress: Callable[[float], None] = lambda share: None
    ) -> None:
        twice: list[pd.DataFrame] = []
        if not in_memory:
            self.spool = Spool(self._stack.enter_context(tempfile.TemporaryFile()))  # noqa: SIM115
        for index, sheet in enumerate(self.sheets):
            try:
                sheet.layout.check()
            except InputError as error:
                raise self.problems.error(index * SHEET + sheet.layout.heading.line, str(error)) from None
            for records in sheet:
                certain, doubtful = repeated_hour.set_aside(records)
                self.spool.add(certain)
                twice += [doubtful] if len(doubtful) else []
                progress(self._file.tell() / (self._size or 1))
        for is_long in (True, False):
            if own := [records for records in twice if ("target" in records) == is_long]:
                self.spool.add(repeated_hour.settle(pd.concat(own), self.problems))
        if 2 * self.problems.refused > self.problems.rows:
            message = _("Most rows cannot be used. The first is %(place)s: %(reason)s.")
            raise InputError(message % self.problems.listed[0])
        if not self.spool.rows:
            raise InputError(
                " ".join([_("There are no rows of readings under the header."), *self._about_tags([])])
            )

    def logs(self, progress: Callable[[float], None] = lambda share: None) -> Iterator[Log]:
        """Mass flows are still such."""
        seconds, done = self.sheets[0].layout.options.align_s, 0
        for batch in self.spool.batches():
            tables = [records for records in batch if "target" not in records]
            if long := [records for records in batch if "target" in records]:
                tables += as_rows(self._with_owners(pd.concat(long)), seconds, self.problems)
            log = assemble(self._station, pd.concat(tables, ignore_index=True), self.problems)
            self._plausibility.add(log.readings)
            yield log
            progress((done := done + sum(map(len, batch))) / self.spool.rows)

    def _with_owners(self, records: pd.DataFrame) -> pd.DataFrame:
        """Tags of no unit serve the others' rows. If the file has no others, they are some one unit's."""
        sheets = [sheet for sheet in self.sheets if sheet.layout.is_long]
        if any(sheet.layout.holding("unit") or any(t.unit for t in sheet.tags.values()) for sheet in sheets):
            return records
        return pd.concat([sheet.as_default_units(records) for sheet in sheets])

    def _headings(self, file: BinaryIO, options: ReadOptions) -> list[Heading]:
        """Of each sheet that has readings or, if none is known to, the likeliest."""
        vocabulary, station = Vocabulary(self._station, options), self._station
        file.seek(0)
        sheets: list[Sheet]
        if kind := workbook_kind(file.read(4)):
            sheets = [
                *workbook_sheets(file, kind, Path(self._stack.enter_context(tempfile.TemporaryDirectory())))
            ]
        else:
            sheets = [*text_sheets(file, options.encoding)]
        headings = [heading for sheet in sheets if (heading := find_heading(sheet, vocabulary))]
        if not headings:
            file.seek(0)
            rows = (" ".join(row).strip() for sheet in sheets[:1] for row in sheet.top)
            raise no_header(
                next(filter(None, rows), None) or file.readline(60).decode(errors="replace").strip()
            )
        remembered = [
            own for own in headings if any(own.names == layout.header for layout in station.layouts)
        ]
        known = [own for own in headings if own.is_known or own in remembered]
        if not kind or not known:
            return [max(remembered or headings, key=lambda heading: heading.score)]
        if left := [quoted(sheet.name) for sheet in sheets if all(own.sheet is not sheet for own in known)]:
            self.problems.warn(
                _("Sheets without a known header were left out: %(names)s.") % {"names": ", ".join(left[:10])}
            )
        return known

    def _about_tags(self, sources: list[Column]) -> list[str]:
        tags = [tag for sheet in self.sheets for tag in sheet.tags.values()]
        # WinCC's own rows, such as $RT_OFF$, are no tags.
        unknown = [
            quoted(tag.name) for tag in tags if tag.holds is None and tag.name.strip("$") == tag.name != ""
        ]
        names = ", ".join(unknown[:10]) + "…" * (len(unknown) > 10)
        warnings = [_("Tags that are not known, and were left out: %(names)s.") % {"names": names}] * bool(
            unknown
        )
        for code in dict.fromkeys(source.unit for source in sources if source.unit):
            held = {source.holds for source in sources if source.unit in (code, None)}
            if lacking := [QUANTITIES[name].column for name in PROCESS if name not in held]:
                message = _("Unit %(unit)s has no tag in this file for %(columns)s.")
                warnings.append(message % {"unit": quoted(code), "columns": ", ".join(lacking)})
        return warnings
