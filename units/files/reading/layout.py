"""What each column of a sheet holds, and whether that is enough to read it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from units.errors import InputError, quoted
from units.files.measures import find_uom, pattern, skeleton
from units.files.quantities import GAS_QUANTITIES, GAUGE_COLUMNS, PROCESS, QUANTITIES
from units.files.read_options import ReadOptions
from units.files.reading.dates import looks_like_date, looks_like_moment, parse_date, split_moment
from units.files.reading.heading import Heading, no_header
from units.files.reading.vocabulary import Column, Vocabulary, names_a_unit
from units.files.schema import unknown_name
from units.files.station_spec import StationSpec
from units.text import gettext as _

OF_STATION = {quantity.name for quantity in GAS_QUANTITIES} | {"p_atm"}
"""Quantities that need no unit."""
_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}|\d\d? [^\W\d]{3,} \d{4}")
_ZONE = r"\b(?:(?P<moscow>мск|msk)\b|(?:utc|gmt)\b ?(?P<offset>[+-] ?(?:1[0-4]|0?\d)(?::[0-5]\d)?(?!\d))?)"
_OTHER_ZONE = r"\b(?:[cew]es?t|bst|[ecmp][sd]t|(?:europe|asia|america)/\w+)\b"
_ABOUT_ZONE = r"zone|пояс|times? (?:are |is )?in|час за|время по"
_NOT_THE_GAS = (
    r"\b(?:масл\w*|мастил\w*|олив\w*|oil|аво|апо|coolers?|п[іо]дшипн\w*|bearings?|вод[аиы]|water)\b"
)
_OF_MANY = r"\b(?:цех\w*|кц|кс|станц\w*|shop|station|total|[ву]сього|всего|разом)\b"


@dataclass(frozen=True)
class Layout:
    heading: Heading
    options: ReadOptions
    vocabulary: Vocabulary
    columns: list[Column]

    @classmethod
    def of(cls, station: StationSpec, heading: Heading, options: ReadOptions) -> "Layout":
        """`options` go before those that the station remembers for this header."""
        remembered = next(
            (own.options for own in station.layouts if own.header == heading.names), ReadOptions()
        )
        options = options.over(remembered)
        vocabulary = Vocabulary(station, options)
        columns = [vocabulary.understand(parts) if parts else Column("") for parts in heading.parts]
        return cls(
            heading, options, vocabulary, _by_content(_in_context(columns, heading), heading, vocabulary)
        )

    def holding(self, role: str) -> list[int]:
        return [index for index, column in enumerate(self.columns) if column.holds == role]

    def one(self, role: str) -> int | None:
        return next(iter(self.holding(role)), None)

    @property
    def is_long(self) -> bool:
        """Whether it has one tag a row."""
        return bool(self.holding("tag"))

    @property
    def sources(self) -> dict[int, Column]:
        return {} if self.is_long else {i: column for i, column in enumerate(self.columns) if column.quantity}

    @property
    def timezone(self) -> str | None:
        """The one that the options, the header of the times, or a title about it gives."""
        match = self._find_zone(_ZONE)
        stated = match and (
            "Europe/Moscow" if match["moscow"] else (match["offset"] or "UTC").replace(" ", "")
        )
        return self.options.timezone or stated

    def _find_zone(self, expression: str) -> re.Match[str] | None:
        titles = [own for own in map(skeleton, self.heading.titles) if pattern(_ABOUT_ZONE).search(own)]
        names = [
            skeleton(self.columns[i].name.replace("_", " "))
            for i in self.holding("time") + self.holding("date")
        ]
        return next(filter(None, map(pattern(expression).search, names + titles)), None)

    @property
    def title_date(self) -> str | None:
        """The one date that the titles or the sheet's name give."""
        texts = [*self.heading.titles, self.heading.sheet.name]
        dates = dates_in(" | ".join(texts))
        return dates.pop() if len(dates) == 1 else None

    @property
    def default_unit(self) -> str | None:
        """For rows that name none."""
        vocabulary, name = self.vocabulary, self.heading.sheet.name
        if self.options.unit or len(vocabulary.codes) == 1:
            return self.options.unit or vocabulary.codes[0]
        named = {code for text in (*self.heading.titles, name) for code in vocabulary.units_among(text)}
        # A sheet called 1 is more likely a day than a unit.
        named |= {code for code in [vocabulary.unit_in(name)] if code and not name.isdecimal()}
        return named.pop() if len(named) == 1 else None

    def warnings(self, sources: list[Column]) -> Iterator[str]:
        """Where the file is read against what its user may have meant. `sources` are the whole file's."""
        pressures = [source for source in sources if source.quantity and source.quantity.gauge_column]
        if self.options.pressure == "gauge" and pressures and not any(own.gauge for own in pressures):
            message = _(
                "The pressures were taken as absolute, as %(name)s says. If they are gauge, say so for each "
                "column (--column)."
            )
            yield message % {"name": quoted(pressures[0].name)}
        titles = [title for title in self.heading.titles if names_a_unit(title)]
        is_assumed = len(self.vocabulary.codes) == 1 and not self.options.unit and not self.holding("unit")
        if is_assumed and titles and not any(map(self.vocabulary.units_among, titles)):
            message = _(
                "The rows were given to the station's only unit, %(unit)s, but a title says %(title)s."
            )
            yield message % {"unit": quoted(self.vocabulary.codes[0]), "title": quoted(titles[0])}

    def check(self) -> None:
        """Refuse, in words that follow the header's line, what would need a guess."""
        if self.options.unit not in (None, *self.vocabulary.codes):
            raise InputError("unit: " + unknown_name(str(self.options.unit), self.vocabulary.codes))
        for role in ("time", "date", "offset", "unit", "tag", "value", "uom"):
            if len(own := self.holding(role)) > 1:
                raise InputError(_twice(*(self.columns[index] for index in own[:2])))
        if not self.sources and not self.is_long:
            raise no_header(" ".join(self.heading.names))
        if not self.holding("time") and not self.holding("date"):
            raise InputError(_("there must be one column of times; name it 'time'."))
        if not self.timezone and not self.holding("offset") and (zone := self._find_zone(_OTHER_ZONE)):
            message = _(
                "the times are said to be in %(zone)s. Say which zone or offset that is (--timezone)."
            )
            raise InputError(message % {"zone": quoted(zone[0].upper())})
        if self.is_long:
            if not self.holding("value"):
                raise InputError(
                    _("the rows name tags, but no column is known to hold their values; name it 'value'.")
                )
            return
        sources = list(self.sources.values())
        check_sources(sources)
        if self.holding("unit") and any(source.unit for source in sources):
            raise InputError(_("name the units either in one column 'unit' or by their tags."))
        owners = {self.options.unit, *(source.unit for source in sources)} - {None}
        if len(owners) > 1 and (speeds := [s for s in sources if s.holds == "speed" and not s.unit]):
            message = _("the columns are of several units, but nothing says whose %(name)s is (--column).")
            raise InputError(message % {"name": quoted(speeds[0].name)})
        held = {source.holds for source in sources}
        missing = [QUANTITIES[name].column for name in PROCESS if name not in held]
        if missing and any(source.holds in PROCESS and not source.is_declared for source in sources):
            unknown = [quoted(column.name) for column in self.columns if column.name and column.holds is None]
            hint = " " + _("These columns are not known: %(names)s.") % {"names": ", ".join(unknown[:8])}
            raise InputError(
                _("the header lacks %(columns)s.") % {"columns": ", ".join(missing)} + hint * bool(unknown)
            )
        needs_unit = held - OF_STATION and not any(source.unit for source in sources)
        if needs_unit and not self.holding("unit") and not self.default_unit:
            raise InputError(
                _("the header lacks unit. Add that column, or say whose the rows are (--for-unit).")
            )


def dates_in(text: str) -> set[str]:
    return {date for date in _DATE.findall(text) if looks_like_date(date)}


def check_sources(sources: list[Column]) -> None:
    seen: dict[tuple[str | None, str | None], Column] = {}
    for source in sources:
        if source.doubt:
            raise InputError(
                _("%(name)s cannot be read: %(doubt)s.")
                % {"name": quoted(source.name), "doubt": source.doubt}
            )
        first = seen.setdefault((source.unit, source.holds), source)
        # gpa's own export has a pressure both as it was logged and as absolute.
        if first is not source and {first.name, source.name} not in map(set, GAUGE_COLUMNS.items()):
            raise InputError(_twice(first, source))


def _twice(first: Column, second: Column) -> str:
    message = _("the columns %(first)s and %(second)s hold the same quantity. Keep one, or have one ignored.")
    return message % {"first": quoted(first.name), "second": quoted(second.name)}


def _in_context(columns: list[Column], heading: Heading) -> list[Column]:
    """With a doubt where what stands around a header speaks against its plain meaning."""
    uoms = {column.uom for column in columns} | {find_uom(skeleton(title)).uom for title in heading.titles}

    def doubt(column: Column, group: str) -> str | None:
        is_summed = column.holds in ("fuel", "flow", "inlet_flow") and not pattern("гпа|unit").search(
            skeleton(group)
        )
        if pattern(_NOT_THE_GAS).search(skeleton(group)) or (
            is_summed and pattern(_OF_MANY).search(skeleton(group))
        ):
            return _("it stands under %(group)s. Say what it holds, or have it ignored") % {
                "group": quoted(group)
            }
        if column.uom == "degC" and uoms & {"psi", "degF"} and find_uom(skeleton(column.name)).uom is None:
            return _("it has no unit of measure that is known. Say which it is in")
        return column.doubt

    return [
        replace(column, doubt=doubt(column, group)) if column.quantity and not column.is_declared else column
        for column, group in zip(columns, heading.groups, strict=True)
    ]


def _by_content(columns: list[Column], heading: Heading, vocabulary: Vocabulary) -> list[Column]:
    """What the names leave open: where the times and the tags are."""
    columns = list(columns)

    def holding(*roles: str | None) -> list[int]:
        return [i for i, column in enumerate(columns) if column.holds in roles]

    def assign(indices: list[int], role: str | None) -> None:
        for i in indices:
            columns[i] = columns[i] if columns[i].is_declared else replace(columns[i], holds=role)

    if not holding("time", "date"):
        found = [i for i in holding(None) if any(map(looks_like_moment, heading.samples(i)[:3]))]
        assign(found or [i for i in holding(None)[:1] if not i and _has_dates(heading.samples(i))], "time")
    if len(times := holding("time")) == 2 and not holding("date"):
        dated = [i for i in times if _has_dates(heading.samples(i))]
        assign(dated if len(dated) == 1 else [], "date")
    if holding("date") and any(_has_dates(heading.samples(i)) for i in holding("time")):
        assign(holding("date"), "ignore")
    if any(column.quantity for column in columns):
        # With a column for each quantity, these are remarks. A state such as "in reserve" is no quality.
        assign(holding("tag", "value", "uom"), None)
        assign(
            [i for i in holding("quality") if skeleton(columns[i].name) in ("status", skeleton("статус"))],
            None,
        )
        return columns
    tagged = [
        i
        for i in holding("tag", None)
        if any(vocabulary.understand([c]).quantity for c in heading.samples(i)[:40])
    ]
    if tagged:
        assign(holding("tag"), None)
        assign(tagged[:1], "tag")
    if holding("tag") and not holding("value") and len(rest := holding(None)) == 1:
        assign(rest, "value")
    if holding("tag"):  # beside tags, "unit" is as often the unit of measure
        assign([i for i in holding("unit") if not any(map(vocabulary.unit_in, heading.samples(i)))], "uom")
    return columns


def _has_dates(cells: list[str]) -> bool:
    dates = (
        parse_date(day, first)
        for cell in cells[:5]
        if (day := split_moment(cell)[0])
        for first in (True, False)
    )
    return any(date and date.value > 0 for date in dates)
