"""Studies, which someone is waiting for, and the nightly hindsight."""

from datetime import date, timedelta
from typing import Any, cast

import pandas as pd
from celery import shared_task
from django.db.models import JSONField, Value
from django.utils import timezone

from analytics.storage.situation import StoredStation
from analytics.tasks import RECOMPUTING
from optimizer.models import Study
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.requests import Request, RequestDocument
from optimizer.solver.studies.run import check_request, run_study
from optimizer.storage.hindsight import Days, last_day, unchecked_periods
from optimizer.storage.inputs import load_inputs, load_past, now_running
from units.jobs import RecordedJob, report_progress, send
from units.models import Job, Station

NIGHTLY_DAYS = 31
"""How far back from a station's newest estimates each night looks for days that are new."""


def ask(station: Station, request: Request, user_id: int | None = None) -> Study:
    """Store a request with the station as it is now, and queue it."""
    inputs = load_inputs(StoredStation(station), timezone.now(), now_running(station))
    check_request(inputs, request)
    study = Study(
        station=station,
        user_id=user_id,
        kind=request.kind,
        request=request.document(),
        inputs=inputs.document(),
    )
    cast(RecordedJob, solve_study).answer(study, {"station": station})
    return study


@shared_task(base=RecordedJob, name="solve_study", is_awaited=True)
def solve_study(study_id: int) -> dict[str, int]:
    study = Study.objects.select_related("station").get(pk=study_id)
    inputs, request = Inputs.model_validate(study.inputs), RequestDocument.model_validate(study.request).root

    def past(days: int) -> pd.DataFrame:
        return load_past(StoredStation(study.station), inputs.time, days)

    for result in run_study(inputs, request, past, report_progress):
        Study.objects.filter(pk=study_id).update(result=result)
    return {"study": study_id}


def queue_hindsight(station: Station, first: date | None = None, last: date | None = None) -> Job:
    days = {"first": first and first.isoformat(), "last": last and last.isoformat()}
    job = cast(RecordedJob, review_hindsight).record({"station": station}, station_id=station.pk, **days)
    send([job])
    return job


@shared_task(base=RecordedJob, name="review_hindsight", is_background=True)
def review_hindsight(station_id: int, first: str | None = None, last: str | None = None) -> dict[str, int]:
    """Queue the days, given in ISO 8601, whose inputs are not those of their stored results."""
    station = StoredStation(Station.objects.get(pk=station_id))
    end = date.fromisoformat(last) if last else last_day(station.row)
    if not last:  # its readings may have been taken back
        station.row.hindsight.filter(day__gt=end or date.min).delete()
    if end is None:
        return {"queued": 0}
    start = date.fromisoformat(first) if first else end - timedelta(NIGHTLY_DAYS - 1)
    older = [] if first or last else unchecked_periods(station.row, start)
    jobs = [
        cast(RecordedJob, compare_day).record(
            {"station": station.row}, station_id=station_id, day=day.isoformat()
        )
        for period in ((start, end), *older)
        for day in Days(station, *period).review()
    ]
    send(jobs)
    return {"queued": len(jobs)}


@shared_task(base=RecordedJob, name="compare_day", is_background=True)
def compare_day(station_id: int, day: str) -> None:
    when = date.fromisoformat(day)
    Days(StoredStation(Station.objects.get(pk=station_id)), when, when).compare(when)


def on_night(**details: Any) -> None:
    """A station whose estimates are still waiting is taken when they are made."""
    waiting = Job.objects.filter(task__in=RECOMPUTING, state=Job.State.QUEUED).values("station")
    for station in Station.objects.filter(units__months__isnull=False).exclude(pk__in=waiting).distinct():
        queue_hindsight(station)


def on_settled(station: Station, **details: Any) -> None:
    """The night's hindsight, if it had to wait. A new, live station's first saving is shown at once."""
    reviews = station.jobs.filter(task="review_hindsight")
    night = Job.objects.filter(task="nightly").exclude(started=None).first()
    if (
        night
        and not reviews.filter(created__gte=night.started, arguments__last=Value(None, JSONField())).exists()
    ):
        queue_hindsight(station)
    elif station.drives.exists() and not reviews.exists():
        last = last_day(station)
        if last and timezone.localdate() - last < timedelta(NIGHTLY_DAYS):
            queue_hindsight(station, last - timedelta(1), last)
