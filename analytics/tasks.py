"""Keeping the stored estimates up to date: as readings arrive, and every night."""

from datetime import timedelta
from typing import Any, cast

from celery import shared_task
from django.db.models import F, QuerySet
from django.utils import timezone

from analytics.estimator import estimate_readings
from analytics.methods.estimation import METHOD_VERSION
from analytics.storage import store_estimates
from units.jobs import RecordedJob, report_progress, resend_unfinished, send
from units.models import Job, UnitMonth
from units.storage.locks import advisory_lock
from units.storage.months import mark_computed, mark_stale
from units.storage.series import load_readings

JOBS_KEPT = timedelta(days=30)
_HOUR = timedelta(hours=1)


@shared_task(base=RecordedJob, name="estimate_month")
def estimate_month(unit_id: int, month: str) -> dict[str, int]:
    """Estimate the stale part of a unit's month, given as YYYY-MM."""
    with advisory_lock(f"month {unit_id} {month}"):
        work = (
            UnitMonth.objects.select_related("unit__station")
            .filter(unit_id=unit_id, month=f"{month}-01")
            .first()
        )
        if work is None or work.stale_from is None:
            return {"rows": 0}
        fresh_hours = (work.stale_from - work.start) // _HOUR if work.method_version == METHOD_VERSION else 0
        start = work.start + fresh_hours * _HOUR
        readings = load_readings(work.unit, start, work.end)
        report_progress(0.2)
        estimates = estimate_readings(work.unit, readings, start, work.end)
        report_progress(0.5)
        store_estimates(work.unit, start, work.end, readings, estimates)
        mark_computed(work, METHOD_VERSION)
    return {"rows": len(estimates)}


@shared_task(base=RecordedJob, name="nightly")
def nightly() -> dict[str, int]:
    resend_unfinished()
    Job.objects.filter(finished__lt=timezone.now() - JOBS_KEPT, upload=None).delete()
    return {"queued": len(queue_stale(UnitMonth.objects.all()))}


def queue_stale(months: QuerySet[UnitMonth]) -> list[Job]:
    """A job for each of these months that is stale or was made by another method, the newest first."""
    mark_stale(months.filter(stale_from=None).exclude(method_version=METHOD_VERSION))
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
        )
        for month in stale
    ]
    send(jobs)
    return jobs


def on_data_arrived(months: QuerySet[UnitMonth], **details: Any) -> None:
    queue_stale(months)
