"""What calls for attention now. Each threshold is eased for an open alert, so that none flickers."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from statistics import median

from django.conf import settings
from django.db.models import Exists, OuterRef, Q

from analytics.alerts.evidence import Evidence, evidence_of
from analytics.methods.sensors.findings import describe_findings
from analytics.models import Alert
from analytics.storage.context import StoredUnit
from analytics.storage.findings import load_findings
from units.files.results import Json
from units.models import Job, Station

Kind = Alert.Kind
_NOTICE = timedelta(days=90)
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
    units, limit = evidence_of(station), timedelta(hours=settings.STALE_HOURS)
    newest = max((own.reading for own in units), default=now)
    if now - newest > limit:
        found.append(Condition(Kind.STALE_DATA, None, {"since": newest.isoformat()}))
    for own in units:
        eased = {kind for kind in Kind if _key(kind, own.unit.pk) in open_keys}
        if newest - own.reading > limit:
            found.append(Condition(Kind.STALE_DATA, own.unit.pk, {"since": own.reading.isoformat()}))
        found += [*_surge(own, eased), *_wear(own, eased, now), *_inadequacy(own, eased)]
    if doubted := [own for own in units if own.findings]:
        for own, unit in zip(
            doubted, StoredUnit.of_station(station, [own.unit for own in doubted]), strict=True
        ):
            found += _findings(unit, own.findings)
    return found


def _key(kind: str, unit_id: int | None, subject: str = "") -> str:
    return f"{kind} {unit_id} {subject}"


def _surge(own: Evidence, eased: Collection[str]) -> Iterator[Condition]:
    """By the median of the last three readings that can be trusted, unless the unit has stopped."""
    has_run = Kind.LOW_SURGE_MARGIN in eased or None not in own.margins  # a start passes close to surge
    if own.trusted and own.margins[0] is not None and has_run:
        margin = median(value for value in own.margins if value is not None)
        limit = own.unit.limits_in_force["surge_margin"]
        if margin < limit + 0.02 * (Kind.LOW_SURGE_MARGIN in eased):
            details = {"margin": margin, "limit": limit, "until": own.trusted.isoformat()}
            yield Condition(Kind.LOW_SURGE_MARGIN, own.unit.pk, details)


def _wear(own: Evidence, eased: Collection[str], now: datetime) -> Iterator[Condition]:
    wear, limit, dates = map(own.report.get, ("wear", "limit", "limit_date"))
    if not wear or not limit:
        return
    details = {"wear": wear["value"], "half_width": wear["half_width"], "limit": limit}
    notice = _NOTICE * (1.5 if Kind.SERVICE_SOON in eased else 1)
    if wear["value"] >= limit * (0.9 if Kind.WEAR_LIMIT in eased else 1):
        yield Condition(Kind.WEAR_LIMIT, own.unit.pk, details)
    elif dates and date.fromisoformat(dates["expected"]) <= now.date() + notice:
        yield Condition(Kind.SERVICE_SOON, own.unit.pk, details | dates)


def _inadequacy(own: Evidence, eased: Collection[str]) -> Iterator[Condition]:
    """Most of a day's estimates, over six hours at least."""
    if own.estimate and own.hours:
        times, inadequate, others = zip(*own.hours, strict=True)
        share, is_open = sum(inadequate) / sum(inadequate + others), Kind.INADEQUATE in eased
        if (is_open or times[-1] - times[0] >= timedelta(hours=6)) and share > (0.2 if is_open else 0.5):
            yield Condition(Kind.INADEQUATE, own.unit.pk, {"share": share, "until": own.estimate.isoformat()})


def _findings(unit: StoredUnit, ongoing: set[tuple[str, str]]) -> Iterator[Condition]:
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
