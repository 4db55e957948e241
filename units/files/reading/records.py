"""A sheet's cells as records of numbers in the clean form's units, piece by piece.

A record has `line`, `time`, `later` (see `RowTimes.in_utc`) and `unit`, an index among the station's units.
Then come its values by column or, with one tag a row, `target`, an index into `TARGETS`, and `value`.
"""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from units.errors import InputError, quoted
from units.files import limits
from units.files.log import NO_UNIT
from units.files.measures import pattern, skeleton
from units.files.quantities import GAS_COLUMNS, LOGGED_COLUMNS, MASS_COLUMNS
from units.files.reading.layout import OF_STATION, Layout, check_sources
from units.files.reading.numbers import Numbers
from units.files.reading.problems import SHEET, Problems
from units.files.reading.quality import Quality
from units.files.reading.remarks import Remarks
from units.files.reading.row_times import RowTimes
from units.files.reading.vocabulary import Column
from units.files.schema import unknown_name
from units.files.station_spec import StationSpec
from units.physics.arrays import Bools, Floats, Ints, take
from units.text import gettext as _

TARGETS = [*LOGGED_COLUMNS, *MASS_COLUMNS, *GAS_COLUMNS]
_UNKNOWN_UNIT = -2
_TOTAL = (
    r"\b(?:середн\w*|сер|средн\w*|ср|[ву]сього|всего|разом|итого?|підсум\w*|сум+а|"
    r"за (?:добу|сутки|зміну|смену|місяць|месяц)|"
    r"м[іи]н\w*|макс\w*|(?:sub)?totals?|sum\w*|average|avg|mean|median|min\w*|max\w*|count|std)\b"
)


class Records:
    """`offset` is added to the sheet's lines. `tags` holds what was made of each tag that has been met."""

    def __init__(self, station: StationSpec, layout: Layout, problems: Problems, offset: int) -> None:
        self.layout, self._problems, self._offset = layout, problems, offset
        self.tags: dict[tuple[str, ...], Column] = {}
        self._codes, columns = layout.vocabulary.codes, layout.columns
        self._numeric = {
            i: columns[i].name for i in (layout.holding("value") if layout.is_long else layout.sources)
        }
        self._texts = [index for index in range(len(columns)) if index not in self._numeric]
        self._times = RowTimes(layout, station.zone, problems, self._pieces)
        self._numbers = Numbers(
            layout.options.decimal, problems, lambda: (p[list(self._numeric)] for p in self._pieces())
        )
        self._remarks = Remarks(layout, problems)
        self._qualities = {index: self._quality(index) for index in layout.holding("quality")}

    def __iter__(self) -> Iterator[pd.DataFrame]:
        for cells in self._pieces():
            self._warn_of_unknown(cells)
            if self.layout.is_long:
                cells, tag, tags = self._with_known_tags(cells)
            if cells.empty:
                continue
            values = self._numbers.read(cells, self._numeric)
            units = self._units(cells)
            rows, stamps = self._stamp(cells, values, units)
            cells, values = cells[rows], take(values, rows)
            for index, name in self._numeric.items():
                self._numbers.note_unread(cells[index], values[index], name)
            self._drop_unvouched(cells, values)
            if self.layout.is_long:
                yield self._long(stamps, tag[rows], tags, *values.values())
            else:
                yield self._wide(stamps, values)

    def as_default_units(self, records: pd.DataFrame) -> pd.DataFrame:
        """This sheet's share of the records, with a unit's quantities given to the default unit."""
        records = records[records["line"] // SHEET == self._offset // SHEET]
        tags = [tag for tag in self.tags.values() if tag.quantity and tag.holds not in OF_STATION]
        is_orphan = records["target"].isin([TARGETS.index(tag.target) for tag in tags]) & (
            records["unit"] == NO_UNIT
        )
        if not is_orphan.any():
            return records
        if (code := self.layout.default_unit) is None:
            raise self._no_owner(records["line"][is_orphan].min(), tags[0])
        return records.assign(unit=np.where(is_orphan, self._codes.index(code), records["unit"]))

    def _no_owner(self, line: int, tag: Column) -> InputError:
        cause = _("nothing says whose %(tag)s is. Add a column 'unit', or say it (--for-unit).")
        return self._problems.error(line, cause % {"tag": quoted(tag.name)})

    def _pieces(self) -> Iterator[pd.DataFrame]:
        heading, width = self.layout.heading, len(self.layout.columns)
        as_text = range(width) if heading.sheet.may_have_commas else self._texts
        for cells in heading.sheet.pieces(heading.first, width, as_text):
            cells.index += self._offset
            yield cells

    def _quality(self, index: int) -> Quality:
        name, good = self.layout.columns[index].name, self.layout.options.good_quality
        return Quality(name, good, lambda: (piece[index] for piece in self._pieces()))

    def _warn_of_unknown(self, cells: pd.DataFrame) -> None:
        columns = self.layout.columns
        unknown = [
            quoted(columns[i].name)
            for i in self._texts
            if columns[i].holds is None and cells[i].notna().any()
        ]
        if unknown:
            names = ", ".join(unknown[:10]) + "…" * (len(unknown) > 10)
            message = _("Columns that are not known, and were left out: %(names)s.") % {"names": names}
            self._problems.tally(("unknown", self._offset), 1, lambda count: message)

    def _with_known_tags(self, cells: pd.DataFrame) -> tuple[pd.DataFrame, Ints, list[Column]]:
        """The rows of known tags, each one's index into the tags, and those."""
        keys = cells[self.layout.holding("tag") + self.layout.holding("uom")].fillna("")
        index, distinct = pd.factorize(pd.MultiIndex.from_frame(keys))
        parts = [tuple(" ".join(cell.split())[:300] for cell in key if cell.strip()) for key in distinct]
        for key in parts:
            if key not in self.tags:
                limits.check_count(
                    len(self.tags) + 1, limits.TAGS, _("The file has more than the limit of %(limit)d tags.")
                )
                self.tags[key] = self.layout.vocabulary.understand(list(key)) if key else Column("")
        tags = [self.tags[key] for key in parts]
        for position, tag in enumerate(tags):
            if tag.quantity and tag.doubt:
                try:
                    check_sources([tag])
                except InputError as error:
                    raise self._problems.error(cells.index[index == position][0], str(error)) from None
        is_known = np.array([tag.quantity is not None for tag in tags], bool)[index]
        return cells[is_known], index[is_known], tags

    def _units(self, cells: pd.DataFrame) -> Ints:
        if (column := self.layout.one("unit")) is None:
            code = self.layout.default_unit
            return np.full(len(cells), self._codes.index(code) if code else NO_UNIT)
        index, distinct = pd.factorize(cells[column].fillna("").to_numpy(object))
        codes = [(self.layout.vocabulary.unit_in(cell), cell.strip()) for cell in distinct.tolist()]
        units = [
            self._codes.index(code) if code else _UNKNOWN_UNIT if cell else NO_UNIT for code, cell in codes
        ]
        return np.array(units)[index]

    def _stamp(
        self, cells: pd.DataFrame, values: dict[int, Floats], units: Ints
    ) -> tuple[Bools, dict[str, np.ndarray]]:
        """Which rows are readings, and their first four fields. The others are remarks, or refused."""
        lines, (times, is_local, carried) = cells.index.to_numpy(), self._times.read(cells)
        has_values = np.any([~np.isnan(own) for own in values.values()], axis=0)
        of_unit = [
            ~np.isnan(values[i])
            for i, source in self.layout.sources.items()
            if source.holds not in OF_STATION
        ]
        is_orphan = (units == NO_UNIT) & np.any(of_unit or False, axis=0) & bool(self.layout.holding("unit"))
        is_odd = np.isnat(times) | (units == _UNKNOWN_UNIT) | is_orphan
        faulty = np.flatnonzero(is_odd & has_values)
        texts = cells.iloc[faulty, self._texts].fillna("").to_numpy(str).tolist()
        is_total = np.array([bool(pattern(_TOTAL).search(skeleton(" ".join(row)))) for row in texts], bool)
        first = self._problems.place(lines[faulty[is_total][0]]) if is_total.any() else ""
        message = _("Rows of totals or means were left out: %(count)d, the first at %(place)s.")
        self._problems.tally(
            "totals", int(is_total.sum()), lambda count: message % {"count": count, "place": first}
        )
        faulty = faulty[~is_total]
        self._problems.rows += int((~is_odd).sum()) + faulty.size
        self._problems.refuse(
            lines[faulty], lambda i: self._fault(cells.iloc[[faulty[i]]], np.isnat(times[faulty[i]]))
        )

        rows = ~is_odd
        if not self.layout.is_long:
            self._remarks.check(cells[np.isnat(times) & ~has_values], lines[rows & has_values])
            self._times.check_midnight(times[rows], carried[rows], units[rows], lines[rows])
        earlier, later = self._times.in_utc(cells, times, is_local & rows, has_values & rows)
        rows &= ~np.isnat(earlier)
        return rows, take({"line": lines, "time": earlier, "later": later, "unit": units}, rows)

    def _fault(self, row: pd.DataFrame, is_timeless: bool) -> str:
        if is_timeless:
            cause = _(
                "time %(cell)s is no date and time of 1970 to 2099, such as 2024-03-31 14:05 or 31.03.2024 "
                "14:05"
            )
            return cause % {"cell": quoted(self._times.written(row).iloc[0])}
        cell = row[self.layout.one("unit")].fillna("").iloc[0].strip()
        return (
            _("unit") + " " + unknown_name(cell, self._codes) if cell else _("the cell of the unit is empty")
        )

    def _drop_unvouched(self, cells: pd.DataFrame, values: dict[int, Floats]) -> None:
        message = _("Values that the historian marked as bad or uncertain count as unknown: %(count)d.")
        for index, quality in self._qualities.items():
            is_bad = ~quality.vouches(cells[index])
            for subject in self._subjects(index):
                count = int((is_bad & ~np.isnan(values[subject])).sum())
                self._problems.tally("quality", count, lambda total: message % {"count": total})
                values[subject] = np.where(is_bad, np.nan, values[subject])

    def _subjects(self, quality: int) -> list[int]:
        """A quality is of the column that it names, or if alone of the whole row, or of its neighbour."""
        layout = self.layout
        if subject := layout.vocabulary.subject_of_quality(layout.columns[quality].name):
            return [i for i, source in layout.sources.items() if (source.holds, source.unit) == subject]
        return [i for i in self._numeric if len(self._qualities) == 1 or layout.is_long or i == quality - 1]

    def _wide(self, stamps: dict[str, np.ndarray], values: dict[int, Floats]) -> pd.DataFrame:
        """A column without a unit serves every unit that lacks its own."""
        sources = self.layout.sources
        values = {index: _in_clean_unit(source, values[index]) for index, source in sources.items()}

        def rows_of(code: str | None) -> pd.DataFrame:
            own = {source.holds for source in sources.values() if source.unit == code}
            taken = {
                s.target: values[i]
                for i, s in sources.items()
                if s.unit == code or (not s.unit and s.holds not in own)
            }
            is_stations = code is None and not self.layout.holding("unit") and own <= OF_STATION
            unit = self._codes.index(code) if code else NO_UNIT if is_stations else stamps["unit"]
            return pd.DataFrame(stamps | {"unit": unit} | taken)

        tagged = [code for code in self._codes if any(source.unit == code for source in sources.values())]
        return pd.concat(map(rows_of, tagged), ignore_index=True) if tagged else rows_of(None)

    def _long(
        self, stamps: dict[str, np.ndarray], tag: Ints, tags: list[Column], value: Floats
    ) -> pd.DataFrame:
        units, targets, value = stamps["unit"].copy(), np.zeros(tag.size, np.int16), value.copy()
        for index in np.unique(tag).tolist():
            rows, own = tag == index, tags[index]
            targets[rows], value[rows] = TARGETS.index(own.target), _in_clean_unit(own, value[rows])
            if own.unit or own.holds in OF_STATION or (own.is_declared and not self.layout.holding("unit")):
                units[rows] = self._codes.index(own.unit) if own.unit else NO_UNIT
            elif own.holds != "t_air" and (units[rows] == NO_UNIT).any():
                raise self._no_owner(stamps["line"][rows][0], own)
        return pd.DataFrame(stamps | {"unit": units, "target": targets, "value": value})


def _in_clean_unit(source: Column, values: Floats) -> Floats:
    quantity, measure = source.quantity, source.measure
    assert quantity
    if measure == quantity.measure:
        return values
    return (
        measure.to_si(values)
        if measure.is_mass
        else np.round(quantity.measure.from_si(measure.to_si(values)), 9)
    )
