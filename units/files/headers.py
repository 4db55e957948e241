"""What each column of a readings file holds."""

from dataclasses import dataclass

from units.errors import InputError, quoted
from units.files.quantities import GAS_QUANTITIES, PROCESS_COLUMNS, QUANTITIES, Measure, Quantity
from units.files.station_spec import StationSpec
from units.text import gettext as _

TIME_NAMES = ("time", "timestamp", "datetime", "date_time", "date", "час", "дата", "время")
DATE_NAMES = ("date", "дата")
UNIT_NAME = "unit"


@dataclass(frozen=True)
class Source:
    """A column of numbers. `unit` is None where the row names the unit, or the value is the station's."""

    quantity: Quantity
    measure: Measure
    gauge: bool = False
    unit: str | None = None
    is_tag: bool = False

    @property
    def column(self) -> str:
        return (
            self.quantity.gauge_column if self.gauge and self.quantity.gauge_column else self.quantity.column
        )


def fold(header: str) -> str:
    return "_".join(header.casefold().replace("-", " ").split())


class Vocabulary:
    """The headers that a station knows: its tags and the clean form's names, whatever their case."""

    def __init__(self, station: StationSpec) -> None:
        self._tags = {}
        for name, tag in station.tags.items():
            quantity = QUANTITIES[tag.quantity]
            measure = quantity.find_measure(tag.uom or quantity.uom)
            assert measure is not None
            self._tags[name] = Source(quantity, measure, tag.gauge, tag.unit, is_tag=True)
        self._folded = {q.name: Source(q, q.measure) for q in GAS_QUANTITIES if q.uom == "mol%"}
        for q in QUANTITIES.values():
            self._folded[q.column] = Source(q, q.measure)
            if q.gauge_column:
                self._folded[q.gauge_column] = Source(q, q.measure, gauge=True)
        self._folded |= {fold(name): source for name, source in self._tags.items()}

    def find(self, header: str) -> Source | None:
        return self._tags.get(header) or self._folded.get(fold(header))

    def is_known(self, header: str) -> bool:
        return self.find(header) is not None

    def sources(self, header: list[str], line: int) -> dict[int, Source]:
        """Sources by their position in the header."""
        sources = {index: source for index, name in enumerate(header) if (source := self.find(name))}
        seen: dict[tuple[str | None, str], int] = {}
        for index, source in sources.items():
            first = seen.setdefault((source.unit, source.quantity.name), index)
            if first != index:
                raise InputError(
                    _("line %(line)d: the columns %(first)s and %(second)s hold the same quantity. Keep one.")
                    % {"line": line, "first": quoted(header[first]), "second": quoted(header[index])}
                )
        named = {source.quantity.column for source in sources.values()}
        missing = [column for column in PROCESS_COLUMNS if column not in named]
        if missing and any(not s.is_tag and s.quantity.column in PROCESS_COLUMNS for s in sources.values()):
            raise header_lacks(missing, line)
        return sources


def header_lacks(columns: list[str], line: int) -> InputError:
    return InputError(
        _("line %(line)d: the header lacks %(columns)s.") % {"line": line, "columns": ", ".join(columns)}
    )
