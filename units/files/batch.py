"""A batch of readings in JSON, and the file in the clean form as which it is imported."""

import csv
import io
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from itertools import islice
from typing import TYPE_CHECKING, Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import Field, create_model

from units.errors import InputError
from units.files.quantities import GAS_COLUMNS, GAUGE_COLUMNS, QUANTITIES
from units.files.read_options import ColumnSpec, ReadOptions
from units.files.reading.layout import OF_STATION
from units.files.schema import FIRST_YEAR, LAST_YEAR, Code, Moment, Number, Spec, in_utc, unknown_name
from units.text import gettext as _

MOST_ROWS = 50_000
_MOST_ERRORS = 8
_COLUMNS = {
    column: ColumnSpec(holds=quantity.name, gauge=column in GAUGE_COLUMNS if quantity.gauge_column else None)
    for quantity in QUANTITIES.values()
    for column in filter(None, (quantity.column, quantity.gauge_column))
}


class _Stamp(Spec):
    time: Moment
    unit: Code | None = None


if TYPE_CHECKING:
    BatchRow = _Stamp
else:
    BatchRow = create_model(
        "BatchRow",
        __base__=_Stamp,
        __doc__="A row of the clean form. Only the barometer and gas samples need no `unit`.",
        **dict.fromkeys(_COLUMNS, (Number | None, None)),
    )


class Batch(Spec):
    """With `replace`, stored values that differ are overwritten."""

    rows: Annotated[list[BatchRow], Field(min_length=1, max_length=MOST_ROWS)]
    replace: bool = False


@dataclass(frozen=True)
class BatchFile:
    """`times` are its rows', in UTC. With `options` no tag or remembered layout bears on how it is read."""

    content: bytes
    options: ReadOptions
    times: list[datetime]


def as_file(batch: Batch, units: list[str], zone: ZoneInfo) -> BatchFile:
    """Refuses the whole batch if the import would leave a row out."""
    values = [row.model_dump(exclude_none=True, exclude={"time", "unit"}) for row in batch.rows]
    times = [in_utc(row.time, zone) for row in batch.rows]
    if problems := list(islice(_problems(batch, times, values, units, zone), _MOST_ERRORS)):
        raise InputError("\n".join(problems))
    if not (used := set[str]().union(*values)):
        raise InputError("rows: " + _("no row has a value"))
    columns = {column: spec for column, spec in _COLUMNS.items() if column in used}
    writer = csv.writer(text := io.StringIO(), lineterminator="\n")
    writer.writerow(["time", "unit", *columns])
    for row, time, own in zip(batch.rows, times, values, strict=True):
        writer.writerow([time.isoformat(), row.unit, *map(own.get, columns)])
    roles = {role: ColumnSpec(holds=role) for role in ("time", "unit")}
    options = ReadOptions(decimal=".", encoding="utf-8", columns=roles | columns)
    return BatchFile(text.getvalue().encode(), options, times)


def _problems(
    batch: Batch, times: list[datetime], values: list[dict[str, float]], units: list[str], zone: ZoneInfo
) -> Iterator[str]:
    firsts: dict[tuple[Any, ...], int] = {}
    for index, (row, time, own) in enumerate(zip(batch.rows, times, values, strict=True)):
        if fault := _fault_of_time(row.time, time, zone):
            yield f"rows[{index}].time: {fault}"
        if row.unit is None and any(_COLUMNS[column].holds not in OF_STATION for column in own):
            yield f"rows[{index}].unit: " + _("this field is required")
        elif row.unit is not None and row.unit not in units:
            yield f"rows[{index}].unit: {unknown_name(row.unit, units)}"
        for column, value in own.items():
            first = firsts.setdefault((time, None if column in GAS_COLUMNS else row.unit, column), index)
            if values[first][column] != value:
                message = _("%(row)s has another value for the same time")
                yield f"rows[{index}].{column}: " + message % {"row": f"rows[{first}]"}


def _fault_of_time(given: datetime, utc: datetime, zone: ZoneInfo) -> str | None:
    """A batch may hold either pass of a repeated hour, so the order of its rows does not tell which."""
    if not FIRST_YEAR <= utc.year <= LAST_YEAR:
        return _("the year must be %(first)d to %(last)d") % {"first": FIRST_YEAR, "last": LAST_YEAR}
    if given.tzinfo is None and zone.utcoffset(given) != zone.utcoffset(given.replace(fold=1)):
        return _("the clocks in %(zone)s skip or repeat this time; add its offset") % {"zone": zone}
    return None
