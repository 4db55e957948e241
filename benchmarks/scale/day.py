"""One day of the fleet on the real servers: each station uploads its log, and the night follows."""

import signal
import time
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

import pandas as pd
import psutil
from django.contrib.auth.models import User
from django.db.models import Max
from django.utils import timezone

from analytics.tasks import nightly
from tests.support import simulator
from tests.support.servers import Api, Service, wait_for
from units.jobs import send
from units.models import ApiToken, Job, Station
from units.storage.months import stale_months

_RECOMPUTATION = ("estimate_month", "diagnose_units", "nightly")


@dataclass(frozen=True)
class Day:
    """In seconds. The night starts when the last import ends, and `with_hindsight` runs on from it."""

    importing: float
    night: float
    with_hindsight: float
    estimated_rows: int


def token() -> str:
    return ApiToken.issue(User.objects.get(username="admin"), "benchmark")


def wait_for_worker() -> None:
    send([job := nightly.record({})])
    wait_for(
        lambda: Job.objects.get(pk=job.pk).finished and not Job.objects.filter(finished=None).exists(), 3600
    )


def run_day(api: Api, worker: Service, logs: list[pd.DataFrame]) -> Day:
    files = [simulator.as_csv(log) for log in logs]
    began, dispatcher = timezone.now(), psutil.Process(worker.process.pid)
    dispatcher.send_signal(signal.SIGSTOP)  # so that all imports come before the first estimate
    try:
        for station, content in zip(Station.objects.order_by("pk"), files, strict=True):
            api.upload(station.code, content)
    finally:
        dispatcher.send_signal(signal.SIGCONT)
    jobs = Job.objects.filter(created__gte=began)
    unfinished = jobs.filter(state__in=Job.UNFINISHED)
    wait_for(lambda: not unfinished.filter(task="import_readings").exists(), 1800)
    send([nightly.record({})])
    while unfinished.exists():
        wait_for(lambda: not unfinished.exists(), 3600)
        time.sleep(1)
    assert not jobs.filter(state=Job.State.FAILED).exists() and not stale_months().exists()
    added = sum(job.result["readings"]["added"] for job in jobs.filter(task="import_readings"))
    assert added == sum(map(len, logs))

    def end_of(**which: object) -> datetime:
        return jobs.filter(**which).aggregate(end=Max("finished"))["end"]

    imported = end_of(task="import_readings")
    return Day(
        importing=(imported - began).total_seconds(),
        night=(end_of(task__in=_RECOMPUTATION) - imported).total_seconds(),
        with_hindsight=(end_of() - imported).total_seconds(),
        estimated_rows=sum(job.result["rows"] for job in jobs.filter(task="estimate_month")),
    )


def peak_mib(worker: Service) -> float:
    """Of the largest of its processes, since it started."""
    peaks = []
    for process in worker.descendants():
        status = Path(f"/proc/{process.pid}/status").read_text().splitlines()
        peaks += [int(line.split()[1]) for line in status if line.startswith("VmHWM")]
    return max(peaks) / 1024
