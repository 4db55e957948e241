"""What calls for attention now. Each threshold is eased for an open alert, so that none flickers."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from statistics import median

from django.conf import settings
from django.db.models import Exists, OuterRef, Q

from analytics.methods.sensors.findings import EFFICIENCY_SHIFT, METER_SHIFT, describe_findings
from analytics.methods.verdict import Status
from analytics.models import Alert, Diagnosis, Estimate, HourlySummary
from analytics.storage.context import StoredUnit
from analytics.storage.estimates import latest_estimates
from analytics.storage.findings import load_findings
from units.files.results import Json
from units.models import Job, Reading, Station

Kind = Alert.Kind
_NOTICE = timedelta(days=90)
_ONGOING, _SHIFTS_ONGOING = timedelta(days=2), timedelta(days=60)  # a shift is seen only weeks later
_FAILURES_KEPT = timedelta(days=7)
_AWAITED = ("solve_study", "analyse_unit", "undo_import")  # whoever asked sees the failure


@dataclass(frozen=True)
class Condition:
    kind: str
    unit_id: int | None
    details: Json
    subject: str = ""

    @property
    def key(self) -> str:
        return _key(self.kind, self.unit_id, self.subject)


def conditions_of(station: Station | None, open_keys: Collection[str], now: datetime) -> list[Condition]:
    """Without a station, those of the whole install."""
    found = list(_failed_jobs(station, now))
    if station is None:
        return found
    units, limit = StoredUnit.of_station(station), timedelta(hours=settings.STALE_HOURS)
    times = Reading.objects.order_by("time").values_list("time", flat=True)
    newest = {unit.row.pk: time for unit in units if (time := times.filter(unit=unit.row).last())}
    if newest and now - max(newest.values()) > limit:
        found.append(Condition(Kind.STALE_DATA, None, {"since": max(newest.values()).isoformat()}))
    estimates = latest_estimates(unit.row for unit in units)
    for unit in (unit for unit in units if unit.row.pk in newest):
        last, eased = newest[unit.row.pk], {kind for kind in Kind if _key(kind, unit.row.pk) in open_keys}
        if max(newest.values()) - last > limit:
            found.append(Condition(Kind.STALE_DATA, unit.row.pk, {"since": last.isoformat()}))
        found += [
            *_surge(unit, eased),
            *_wear(unit, eased, now),
        ]
        if estimate := estimates.get(unit.row.pk):  # newer readings may still wait for theirs
            found += [*_inadequacy(unit, eased, estimate.time), *_findings(unit, estimate.time)]
    return found


def _key(kind: str, unit_id: int | None, subject: str = "") -> str:
    return f"{kind} {unit_id} {subject}"


def _surge(unit: StoredUnit, eased: Collection[str]) -> Iterator[Condition]:
    """By the median of the last three readings that can be trusted, unless the unit has stopped."""
    known = Estimate.objects.filter(
        unit=unit.row, status__in=(Status.OK, Status.OUTSIDE_LIMITS, Status.STOPPED)
    )
    rows = list(known.order_by("-time").values_list("time", "surge_margin")[:3])
    has_run = Kind.LOW_SURGE_MARGIN in eased or all(own is not None for _time, own in rows)
    if rows and rows[0][1] is not None and has_run:  # a start passes close to surge
        margin = median(own for _time, own in rows if own is not None)
        limit = unit.station.limits_of(unit.station.units[unit.row.code]).surge_margin
        if margin < limit + 0.02 * (Kind.LOW_SURGE_MARGIN in eased):
            details = {"margin": margin, "limit": limit, "until": rows[0][0].isoformat()}
            yield Condition(Kind.LOW_SURGE_MARGIN, unit.row.pk, details)


def _wear(unit: StoredUnit, eased: Collection[str], now: datetime) -> Iterator[Condition]:
    reports = Diagnosis.objects.filter(unit=unit.row).values_list(
        "report__wear", "report__limit", "report__limit_date"
    )
    wear, limit, dates = reports.first() or (None, None, None)
    if not wear or not limit:
        return
    details = {"wear": wear["value"], "half_width": wear["half_width"], "limit": limit}
    if wear["value"] >= limit * (0.9 if Kind.WEAR_LIMIT in eased else 1):
        yield Condition(Kind.WEAR_LIMIT, unit.row.pk, details)
    elif dates and date.fromisoformat(dates["expected"]) <= now.date() + _NOTICE * (
        1.5 if Kind.SERVICE_SOON in eased else 1
    ):
        yield Condition(Kind.SERVICE_SOON, unit.row.pk, details | dates)


def _inadequacy(unit: StoredUnit, eased: Collection[str], last: datetime) -> Iterator[Condition]:
    """Most of a day's estimates, over six hours at least."""
    hours = HourlySummary.objects.filter(
        unit=unit.row, time__gt=last - timedelta(hours=25), flow_mmscmd__isnull=False
    )
    rows = list(
        hours.order_by("time").values_list("time", "rows_inadequate", "rows_ok", "rows_outside_limits")
    )
    if rows and (rows[-1][0] - rows[0][0] >= timedelta(hours=6) or Kind.INADEQUATE in eased):
        share = sum(row[1] for row in rows) / sum(sum(row[1:]) for row in rows)
        if share > (0.2 if Kind.INADEQUATE in eased else 0.5):
            yield Condition(Kind.INADEQUATE, unit.row.pk, {"share": share, "until": last.isoformat()})


def _findings(unit: StoredUnit, last: datetime) -> Iterator[Condition]:
    shifts = Q(kind__in=(METER_SHIFT, EFFICIENCY_SHIFT), last__gte=last - _SHIFTS_ONGOING)
    ongoing = set(
        unit.row.findings.filter(shifts | Q(last__gte=last - _ONGOING)).values_list("kind", "quantity")
    )
    if not ongoing:
        return
    described = describe_findings(unit.without_readings(), load_findings(unit.row.findings.all()))
    for (kind, quantity), own in {(own["kind"], own["quantity"]): own for own in described}.items():
        if (kind, quantity) in ongoing and not own["restored"]:
            details = {"finding": kind, "quantity": quantity, "since": own["from"], "until": own["to"]}
            yield Condition(Kind.SENSOR_FINDING, unit.row.pk, details, f"{kind} {quantity}")


def _failed_jobs(station: Station | None, now: datetime) -> Iterator[Condition]:
    """Until the same work succeeds; for an import, until any later one does."""
    jobs = Job.objects.filter(station=station)
    later = jobs.filter(task=OuterRef("task"), pk__gt=OuterRef("pk"), state=Job.State.DONE)
    failed = jobs.filter(state=Job.State.FAILED, created__gt=now - _FAILURES_KEPT).exclude(task__in=_AWAITED)
    is_same = Q(arguments=OuterRef("arguments")) | Q(arguments__month=OuterRef("arguments__month"))
    unmended = failed.exclude(Exists(later.filter(is_same | Q(task="import_readings"))))
    for task, job_id, error in (
        unmended.order_by("task", "-pk").distinct("task").values_list("task", "pk", "error")
    ):
        yield Condition(Kind.FAILED_JOB, None, {"job": job_id, "error": error[:300]}, task)
