"""Keeping the stored results up to date: as readings arrive, and every night.

A job for a station's month gives its units' findings, day points and estimates. When a unit has no stale
month left, another learns the calibration from the points. That may make the estimates alone stale once more.
"""

import logging
from datetime import timedelta
from typing import Any, cast

from celery import shared_task
from django.core.management import call_command
from django.db.models import Exists, OuterRef, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from analytics.alerts.delivery import deliver_due
from analytics.alerts.episodes import review_alerts
from analytics.methods.flow.estimation import METHOD_VERSION
from analytics.models import Diagnosis
from analytics.month_work import compute_months
from analytics.rounds import Round
from analytics.storage.condition import mark_diagnosis_stale
from analytics.unit_work import diagnose_all
from units.jobs import RecordedJob, attempt, resend_unfinished, send
from units.models import Job, Station, Unit, UnitMonth
from units.storage.locks import advisory_lock
from units.storage.months import mark_stale, stale_months
from units.storage.tallies import drop_old_tallies
from units.storage.uploads import drop_old_drafts

JOBS_KEPT = timedelta(days=30)
RECOMPUTING = ("estimate_month", "diagnose_units")
# Months that are computed side by side may mark each other. Beyond this many turns they wait for the night.
_MOST_SPILLS = 4

logger = logging.getLogger(__name__)
station_settled = Signal()
"""Sent with `station` when none of its estimates and diagnoses is waiting."""
night_began = Signal()
"""Sent when the nightly run has queued its own jobs."""


@shared_task(base=RecordedJob, name="estimate_month")
def estimate_month(station_id: int, month: str, spills: int = 0) -> dict[str, int]:
    """`month` is YYYY-MM. `spills` counts the jobs before this one that each made the next month stale."""
    units_round = Round()
    with advisory_lock(f"month {station_id} {month}"):
        works = (
            stale_months().filter(unit__station=station_id, month=f"{month}-01").order_by("unit__position")
        )
        outcomes = compute_months(list(works.select_related("unit__station")), units_round)
    spilled = [pk for own in outcomes for pk in own.spilled] if spills < _MOST_SPILLS else []
    _go_on(station_id, spilled, spills=spills + 1)
    units_round.raise_errors()
    return {"units": len(outcomes), "rows": sum(outcome.rows for outcome in outcomes)}


@shared_task(base=RecordedJob, name="diagnose_units")
def diagnose_units(station_id: int) -> dict[str, int]:
    units_round = Round()
    with advisory_lock(f"diagnosis {station_id}"):
        ready = _ready().filter(unit__station=station_id).select_related("unit__station").defer("report")
        stale = diagnose_all(diagnoses := list(ready), units_round)
    _go_on(station_id, stale, is_diagnosed=True)
    units_round.raise_errors()
    return {"units": len(diagnoses)}


def _go_on(station_id: int, month_ids: list[int], *, is_diagnosed: bool = False, **options: Any) -> None:
    """Queue what follows a job. The last of a station's jobs raises its alerts at once."""
    if month_ids:
        queue_months(UnitMonth.objects.filter(pk__in=month_ids), **options)
    if attempt() > 1:  # what the last attempt made stale may have no job
        queue_months(UnitMonth.objects.filter(unit__station=station_id), **options)
    if not is_diagnosed:
        queue_diagnoses(Unit.objects.filter(station=station_id))
    if not Job.objects.filter(station=station_id, task__in=RECOMPUTING, state=Job.State.QUEUED).exists():
        review_alerts(station := Station.objects.get(pk=station_id))
        station_settled.send(Station, station=station)


@shared_task(name="watch_alerts")
def watch_alerts() -> None:
    """It runs every few minutes, and so keeps no job's record."""
    with advisory_lock("watching alerts", wait=False) as is_mine:
        for station in (None, *Station.objects.all()) if is_mine else ():
            try:
                review_alerts(station)
            except Exception:
                logger.exception("The alerts of station %s could not be reviewed", station)
    deliver_due()


@shared_task(base=RecordedJob, name="nightly")
def nightly() -> dict[str, int]:
    resend_unfinished()
    Job.objects.filter(finished__lt=timezone.now() - JOBS_KEPT, upload=None).delete()
    drop_old_drafts()
    drop_old_tallies()
    call_command("clearsessions")
    jobs = queue_stale(Unit.objects.all())
    night_began.send(None)
    return {"queued": len(jobs)}


def queue_stale(units: QuerySet[Unit]) -> list[Job]:
    """Everything of these units that is stale, or was made by another version of the methods."""
    months = UnitMonth.objects.filter(unit__in=units)
    mark_stale(months.filter(stale_from=None).exclude(method_version=METHOD_VERSION))
    Diagnosis.objects.filter(unit__in=units, stale=True).update(due=True)
    return queue_months(months) + queue_diagnoses(units)


def queue_months(months: QuerySet[UnitMonth], **options: Any) -> list[Job]:
    """A job for each station and month in which one of these is stale, the newest first."""
    stale = months.exclude(stale_from=None).order_by("-month", "unit__station_id")
    jobs = [
        cast(RecordedJob, estimate_month).record(
            {"station_id": station_id}, station_id=station_id, month=f"{month:%Y-%m}", **options
        )
        for month, station_id in stale.values_list("month", "unit__station_id").distinct()
    ]
    send(jobs)
    return jobs


def queue_diagnoses(units: QuerySet[Unit]) -> list[Job]:
    """A job for each station at which one of these is ready."""
    ids = (
        _ready()
        .filter(unit__in=units)
        .order_by("unit__station_id")
        .values_list("unit__station_id", flat=True)
    )
    jobs = [
        cast(RecordedJob, diagnose_units).record({"station_id": pk}, station_id=pk) for pk in ids.distinct()
    ]
    send(jobs)
    return jobs


def _ready() -> QuerySet[Diagnosis]:
    """Those that are due. One with stale months waits for the last of their jobs."""
    return Diagnosis.objects.filter(due=True).exclude(Exists(stale_months().filter(unit=OuterRef("unit"))))


def on_data_arrived(months: QuerySet[UnitMonth], **details: Any) -> None:
    queue_months(months)


def on_units_changed(unit_ids: list[int], **details: Any) -> None:
    units = Unit.objects.filter(pk__in=unit_ids)
    for unit in units.exclude(months=None, flow_tests=None, diagnosis=None):
        mark_diagnosis_stale(unit.pk, due=True)
    queue_diagnoses(units)
