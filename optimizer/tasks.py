"""Studies, which someone is waiting for, and the nightly hindsight."""

from datetime import date, timedelta
from typing import Any, cast

import pandas as pd
from celery import shared_task
from django.utils import timezone

from analytics.storage.situation import StoredStation
from optimizer.models import Study
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.requests import Request, RequestDocument
from optimizer.solver.studies.run import check_request, run_study
from optimizer.storage.hindsight import last_day, load_day, store_day
from optimizer.storage.inputs import load_inputs, load_past, now_running
from units.jobs import RecordedJob, report_progress, send
from units.models import Job, Station

NIGHTLY_DAYS = 31
"""How far back from a station's newest estimates each night looks for days that are new or have changed."""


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


@shared_task(base=RecordedJob, name="review_hindsight")
def review_hindsight(station_id: int, first: str | None = None, last: str | None = None) -> dict[str, int]:
    """Queue the days, given in ISO 8601, whose inputs are not those of their stored results."""
    station = StoredStation(Station.objects.get(pk=station_id))
    end = date.fromisoformat(last) if last else last_day(station.row)
    if not last:  # its readings may have been taken back
        station.row.hindsight.filter(day__gt=end or date.min).delete()
    if end is None:
        return {"queued": 0}
    count = (end - date.fromisoformat(first)).days + 1 if first else NIGHTLY_DAYS
    stored, jobs = dict(station.row.hindsight.values_list("day", "fingerprint")), []
    for back in range(count):
        report_progress(back / count)
        when = end - timedelta(back)
        if (day := load_day(station, when)) is None:
            station.row.hindsight.filter(day=when).delete()
        elif day.fingerprint != stored.get(when):
            arguments = {"station_id": station_id, "day": when.isoformat()}
            jobs.append(cast(RecordedJob, compare_day).record({"station": station.row}, **arguments))
    send(jobs)
    return {"queued": len(jobs)}


@shared_task(base=RecordedJob, name="compare_day")
def compare_day(station_id: int, day: str) -> None:
    station = StoredStation(Station.objects.get(pk=station_id))
    if loaded := load_day(station, date.fromisoformat(day)):
        store_day(station.row, loaded)


def on_night(**details: Any) -> None:
    for station in Station.objects.filter(units__months__isnull=False).distinct():
        queue_hindsight(station)


def on_settled(station: Station, **details: Any) -> None:
    """A new, live station's first saving is shown without waiting for the night."""
    is_new = station.drives.exists() and not station.jobs.filter(task="review_hindsight").exists()
    if is_new and (last := last_day(station)) and timezone.localdate() - last < timedelta(NIGHTLY_DAYS):
        queue_hindsight(station, last - timedelta(1), last)
