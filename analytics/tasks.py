"""Keeping the stored results up to date: as readings arrive, and every night.

A month's job gives findings, day points and estimates. When a unit has no stale month left, its own job
learns the calibration from the points. That may make months stale once more; their points then stay the
same, so the round ends.
"""

import logging
from datetime import timedelta
from typing import Any, cast

from celery import shared_task
from django.core.management import call_command
from django.db.models import F, QuerySet
from django.dispatch import Signal
from django.utils import timezone

from analytics.alerts.delivery import deliver_due
from analytics.alerts.episodes import review_alerts
from analytics.methods.flow.estimation import METHOD_VERSION
from analytics.models import Diagnosis
from analytics.month_work import compute_month
from analytics.storage.condition import mark_diagnosis_stale
from analytics.unit_work import diagnose
from units.jobs import RecordedJob, resend_unfinished, send
from units.models import Job, Station, Unit, UnitMonth
from units.storage.locks import advisory_lock
from units.storage.months import mark_stale, stale_months
from units.storage.tallies import drop_old_tallies
from units.storage.uploads import drop_old_drafts

JOBS_KEPT = timedelta(days=30)

logger = logging.getLogger(__name__)
station_settled = Signal()
"""Sent with `station` when none of its estimates and diagnoses is waiting."""
night_began = Signal()
"""Sent when the nightly run has queued its own jobs."""


@shared_task(base=RecordedJob, name="estimate_month")
def estimate_month(unit_id: int, month: str, is_spill: bool = False) -> dict[str, int]:
    """`month` is YYYY-MM. What a spill's own job makes stale waits for the night: no chain is endless."""
    with advisory_lock(f"month {unit_id} {month}"):
        work = (
            stale_months()
            .select_related("unit__station")
            .filter(unit_id=unit_id, month=f"{month}-01")
            .first()
        )
        outcome = work and compute_month(work)
    if outcome and not is_spill:
        queue_months(UnitMonth.objects.filter(pk__in=outcome.spilled), is_spill=True)
    queue_diagnoses(Unit.objects.filter(pk=unit_id))
    _review_if_settled(unit_id)
    return {"rows": outcome.rows if outcome else 0}


@shared_task(base=RecordedJob, name="diagnose_unit")
def diagnose_unit(unit_id: int) -> dict[str, int]:
    with advisory_lock(f"diagnosis {unit_id}"):
        diagnosis = Diagnosis.objects.select_related("unit__station").filter(pk=unit_id, stale=True).first()
        stale = diagnose(diagnosis) if diagnosis else []
    jobs = queue_months(UnitMonth.objects.filter(pk__in=stale))
    _review_if_settled(unit_id)
    return {"queued": len(jobs)}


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


def _review_if_settled(unit_id: int) -> None:
    """The last of a station's jobs raises its alerts, without waiting for the next round."""
    station = Station.objects.filter(units=unit_id).first()
    work = Job.objects.filter(station=station, task__in=("estimate_month", "diagnose_unit"))
    if station and not work.filter(state=Job.State.QUEUED).exists():
        review_alerts(station)
        station_settled.send(Station, station=station)


def queue_stale(units: QuerySet[Unit]) -> list[Job]:
    """Everything of these units that is stale, or was made by another version of the methods."""
    months = UnitMonth.objects.filter(unit__in=units)
    mark_stale(months.filter(stale_from=None).exclude(method_version=METHOD_VERSION))
    Diagnosis.objects.filter(unit__in=units, stale=True).update(due=True)
    return queue_months(months) + queue_diagnoses(units)


def queue_months(months: QuerySet[UnitMonth], **options: Any) -> list[Job]:
    """A job for each of these months that is stale, the newest first."""
    stale = (
        months.exclude(stale_from=None)
        .annotate(station_id=F("unit__station_id"))
        .order_by("-month", "unit_id")
    )
    jobs = [
        cast(RecordedJob, estimate_month).record(
            {"station_id": month.station_id, "unit_id": month.unit_id},
            unit_id=month.unit_id,
            month=str(month),
            **options,
        )
        for month in stale
    ]
    send(jobs)
    return jobs


def queue_diagnoses(units: QuerySet[Unit]) -> list[Job]:
    """For the units that are due. One with stale months is queued by the last of their jobs."""
    ready = units.filter(diagnosis__due=True).exclude(pk__in=stale_months().values("unit_id"))
    jobs = [
        cast(RecordedJob, diagnose_unit).record(
            {"station_id": unit.station_id, "unit_id": unit.pk}, unit_id=unit.pk
        )
        for unit in ready
    ]
    send(jobs)
    return jobs


def on_data_arrived(months: QuerySet[UnitMonth], **details: Any) -> None:
    queue_months(months)


def on_units_changed(unit_ids: list[int], **details: Any) -> None:
    units = Unit.objects.filter(pk__in=unit_ids)
    for unit in units.exclude(months=None, flow_tests=None, diagnosis=None):
        mark_diagnosis_stale(unit.pk, due=True)
    queue_diagnoses(units)
