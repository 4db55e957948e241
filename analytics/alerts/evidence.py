"""What is newest about each of a station's units, in a few queries: the whole fleet is asked often."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import reduce
from operator import or_

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import OuterRef, Q, Subquery

from analytics.methods.sensors.findings import EFFICIENCY_SHIFT, METER_SHIFT
from analytics.methods.verdict import Status
from analytics.models import Diagnosis, Estimate, HourlySummary, SensorFinding
from units.files.results import Json
from units.models import Reading, Station, Unit

_DAY = timedelta(hours=25)
_ONGOING, _SHIFTS_ONGOING = timedelta(days=2), timedelta(days=60)  # a shift is seen only weeks later


@dataclass
class Evidence:
    """`margins` to surge are of the last three trusted rows, the newest, at `trusted`, first; None is a stop.

    `hours` (time, inadequate rows, other rows with a flow) and the kinds and quantities of `findings` lead up
    to the newest estimate, since newer readings may still wait for theirs.
    """

    unit: Unit
    reading: datetime
    estimate: datetime | None
    trusted: datetime | None
    margins: list[float | None]
    report: Json = field(default_factory=dict)
    hours: list[tuple[datetime, int, int]] = field(default_factory=list)
    findings: set[tuple[str, str]] = field(default_factory=set)


def evidence_of(station: Station) -> list[Evidence]:
    """For the units that have readings."""
    readings = Reading.objects.filter(unit=OuterRef("pk")).order_by("-time")
    estimates = Estimate.objects.filter(unit=OuterRef("pk")).order_by("-time")
    trusted = estimates.filter(status__in=(Status.OK, Status.OUTSIDE_LIMITS, Status.STOPPED))
    units = station.units.annotate(
        last_reading=Subquery(readings.values("time")[:1]),
        last_estimate=Subquery(estimates.values("time")[:1]),
        last_trusted=Subquery(trusted.values("time")[:1]),
        margins=ArraySubquery(trusted.values("surge_margin")[:3]),
    )
    found = {
        unit.pk: Evidence(unit, unit.last_reading, unit.last_estimate, unit.last_trusted, unit.margins)
        for unit in units
        if unit.last_reading
    }
    keys = ("wear", "limit", "limit_date")
    reports = Diagnosis.objects.filter(unit__in=list(found))
    for pk, *values in reports.values_list("pk", *(f"report__{key}" for key in keys)):
        found[pk].report = dict(zip(keys, values, strict=True))
    if ends := {pk: own.estimate for pk, own in found.items() if own.estimate}:
        _add_recent(found, ends)
    return list(found.values())


def _add_recent(found: dict[int, Evidence], ends: dict[int, datetime]) -> None:
    hours = HourlySummary.objects.filter(
        _any(Q(unit=pk, time__gt=end - _DAY) for pk, end in ends.items()), flow_mmscmd__isnull=False
    )
    for pk, time, inadequate, ok, outside in hours.order_by("time").values_list(
        "unit_id", "time", "rows_inadequate", "rows_ok", "rows_outside_limits"
    ):
        found[pk].hours.append((time, inadequate, ok + outside))
    findings = SensorFinding.objects.filter(
        _any(Q(unit=pk, last__gte=end - _SHIFTS_ONGOING) for pk, end in ends.items())
    )
    for pk, kind, quantity, last in findings.values_list("unit_id", "kind", "quantity", "last"):
        if kind in (METER_SHIFT, EFFICIENCY_SHIFT) or last >= ends[pk] - _ONGOING:
            found[pk].findings.add((kind, quantity))


def _any(conditions: Iterable[Q]) -> Q:
    return reduce(or_, conditions)
