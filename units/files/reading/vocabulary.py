"""What a header or a tag means: by the user's word, its own tags, the clean form, or plain words."""

import re
from dataclasses import dataclass, replace

from units.errors import quoted
from units.files.measures import find_uom, pattern, skeleton
from units.files.quantities import GAS_QUANTITIES, QUANTITIES, Measure, Quantity
from units.files.read_options import ColumnSpec, ReadOptions
from units.files.reading.names import meaning_of, role_of
from units.files.station_spec import StationSpec
from units.text import gettext as _

_UNIT_WORD = r"(?:гпа|gpa|агрегат[ау]?|агр|unit|нагнітач[а]?|нагнетател[ья]|compressor|no|#)(?:[\s._#-]|no)*"
_BY_MASS = r"\b(?:мас\w*|mass|wt|weight|ваг\w*|вес\w*)\b"
_QUALITY = r"[\s._:(-]+(?:quality|status|q|якість|качество)\)?$"


@dataclass(frozen=True)
class Column:
    """`holds` is a role, a quantity, or None. `unit` is None if the row's or the station's.

    A `doubt` says what must be settled before it can be read. `is_declared` marks tags and corrections.
    """

    name: str
    holds: str | None = None
    uom: str | None = None
    gauge: bool | None = None
    unit: str | None = None
    doubt: str | None = None
    is_declared: bool = False

    @property
    def quantity(self) -> Quantity | None:
        return QUANTITIES.get(self.holds or "")

    @property
    def measure(self) -> Measure:
        assert self.quantity
        measure = self.quantity.find_measure(self.uom or self.quantity.uom)
        assert measure
        return measure

    @property
    def target(self) -> str:
        """The column of a log that it goes into."""
        assert self.quantity
        if self.measure.is_mass:
            return f"{self.holds}_kg_s"
        return (
            self.quantity.gauge_column if self.gauge and self.quantity.gauge_column else self.quantity.column
        )


class Vocabulary:
    def __init__(self, station: StationSpec, options: ReadOptions) -> None:
        self._options, self.codes = options, list(station.units)
        self._tags = {
            name: ColumnSpec.model_construct(holds=tag.quantity, uom=tag.uom, gauge=tag.gauge, unit=tag.unit)
            for name, tag in station.tags.items()
        }
        self._folded_tags = {_fold(name): tag for name, tag in self._tags.items()}
        self._clean = {q.name: (q, False) for q in GAS_QUANTITIES if q.uom == "mol%"}
        self._clean |= {q.column: (q, False) for q in QUANTITIES.values()}
        self._clean |= {q.gauge_column: (q, True) for q in QUANTITIES.values() if q.gauge_column}
        self._by_skeleton = {skeleton(code): code for code in self.codes}
        codes = "|".join(map(re.escape, sorted(self._by_skeleton, key=len, reverse=True))) or "(?!)"
        end, word = r"(?![^\W_]|[-.]\d)", pattern(_UNIT_WORD).pattern
        self._named_unit = re.compile(rf"(?<![^\W_]){word}({codes}){end}")
        self._bare_unit = re.compile(rf"^({codes}){end}|[\s(\[,](?![^\W_][\s)\]]*$)({codes})[\s)\]]*$")

    def understand(self, parts: list[str]) -> Column:
        """`parts` are a column's cells in the header's rows, or a tag with its unit of measure."""
        name = " ".join(parts)
        if spec := self._options.columns.get(name):
            return self._settled(Column(name, **dict(spec), is_declared=True))
        for index, part in enumerate(parts):
            if known := self._by_name(name, part):
                return self._checked(known, parts[:index] + parts[index + 1 :])
        if role := role_of(name) or next(filter(None, map(role_of, parts[:1] + parts[-1:])), None):
            return Column(name, role)
        if pattern(_QUALITY).search(skeleton(name)) and self.subject_of_quality(name):
            return Column(name, "quality")
        unit, rest = self._split_unit(skeleton(name))
        if known := self._by_name(name, rest.strip(" _.:-()[],")):
            return replace(known, unit=known.unit or unit)
        meaning = meaning_of(rest)
        return (
            self._settled(Column(name, meaning.holds, meaning.uom, meaning.gauge, unit))
            if meaning
            else Column(name)
        )

    def subject_of_quality(self, name: str) -> tuple[str | None, str | None] | None:
        """The quantity and unit that a column such as `PT101.Quality` is about."""
        stem = pattern(_QUALITY).sub("", skeleton(name))
        subject = self.understand([stem]) if stem != skeleton(name) else Column(name)
        return (subject.holds, subject.unit) if subject.quantity else None

    def unit_in(self, cell: str) -> str | None:
        """The unit that a whole cell names, such as `1-1` or `ГПА №1-1`."""
        if (plain := " ".join(cell.split())) in self.codes or (
            plain := plain.removeprefix("'")
        ) in self.codes:
            return plain
        match = self._named_unit.fullmatch(skeleton(plain))
        return self._by_skeleton.get(match[1] if match else skeleton(plain))

    def units_among(self, text: str) -> set[str]:
        """The units that a title names."""
        return {self._by_skeleton[code] for code in self._named_unit.findall(skeleton(text))}

    def _split_unit(self, text: str) -> tuple[str | None, str]:
        match = self._named_unit.search(text) or self._bare_unit.search(text)
        if match is None:
            return None, text
        return self._by_skeleton[
            match[match.lastindex or 1]
        ], f"{text[: match.start()]} {text[match.end() :]}"

    def _by_name(self, name: str, part: str) -> Column | None:
        if tag := self._tags.get(part) or self._folded_tags.get(_fold(part)):
            return Column(name, **dict(tag), is_declared=True)
        quantity, gauge = self._clean.get(_fold(part), (None, False))
        if quantity:
            return Column(name, quantity.name, None, gauge)
        # A tag or a clean name, with its unit of measure behind it in brackets or after a comma.
        match = re.fullmatch(r"(.+?)\s*(?:[(\[]([^()\[\]]+)[)\]]|,\s*([^,]+))", part)
        known = match and self._by_name(name, match[1])
        return self._checked(known, [match[2] or match[3]]) if match and known else None

    def _checked(self, column: Column, remarks: list[str]) -> Column:
        """The rest of the header must not contradict a tag's or a clean name's unit of measure."""
        quantity = column.quantity
        assert quantity
        for remark in remarks:
            written = find_uom(skeleton(remark))
            measure = quantity.find_measure(written.uom) if written.uom else None
            said = (
                (meaning_of(f"p in {skeleton(remark)}") or written).gauge if quantity.gauge_column else None
            )
            is_by_mass = quantity.uom == "mol%" and pattern(_BY_MASS).search(skeleton(remark))
            if is_by_mass or measure not in (None, column.measure) or said not in (None, bool(column.gauge)):
                doubt = _("its name means %(uom)s, but the header also says %(said)s. Say which holds")
                own = (column.uom or quantity.uom) + (" " + _("gauge") if column.gauge else "")
                return replace(column, doubt=doubt % {"uom": own, "said": quoted(remark)})
            if column.unit is None and (unit := self.unit_in(remark)):
                column = replace(column, unit=unit)
        return column

    def _settled(self, column: Column) -> Column:
        """With what the options add, and a doubt if that is not enough."""
        if column.holds == "some_flow":
            doubt = _(
                "it does not say whether the m³ are at suction (inlet_flow) or standard (flow). Say which"
            )
            return replace(column, holds="inlet_flow", doubt=doubt)
        if (quantity := column.quantity) is None:
            return column
        if column.unit not in (None, *self.codes):
            return replace(
                column,
                doubt=_("the station has no unit %(unit)s. Name another") % {"unit": quoted(column.unit)},
            )
        if column.uom is None and not column.is_declared and quantity not in GAS_QUANTITIES:
            return replace(column, doubt=_("it has no unit of measure that is known. Say which it is in"))
        if quantity.find_measure(column.uom or quantity.uom) is None:
            return replace(
                column, uom=None, doubt=_("its unit of measure does not suit it. Say which it is in")
            )
        if quantity.gauge_column and column.gauge is None:
            if self._options.pressure is None:
                doubt = _(
                    "it does not say whether the pressure is gauge or absolute. Say which (--pressure), or "
                    "add that to the header"
                )
                return replace(column, doubt=doubt)
            return replace(column, gauge=self._options.pressure == "gauge")
        return column


def names_a_unit(text: str) -> bool:
    """By its number, whether or not the station has it."""
    return bool(pattern(rf"(?<![^\W_])(?!no|#){_UNIT_WORD}\d").search(skeleton(text)))


def _fold(name: str) -> str:
    return "_".join(skeleton(name).replace("-", " ").split())
