"""The servers, a stored history of some length, and the days that are measured on it."""

import argparse
import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median, quantiles

import numpy as np
import pandas as pd

from benchmarks.scale import simulation
from benchmarks.scale.bare import bare_seconds
from gpa_web.embedded.data_dir import DataDir
from gpa_web.environment import application, migrate
from tests.support.servers import Api, Service, redis_server

USERS = 50


def measure(options: argparse.Namespace, history_days: int) -> dict[str, float]:
    """Medians of the days' times as multiples of the bare upsert's, and a worker's memory."""
    os.environ.pop("DATABASE_URL", None)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        os.environ["REDIS_URL"] = stack.enter_context(redis_server(folder))
        stack.enter_context(application(DataDir(folder / "data")))
        migrate()
        from benchmarks.scale import browsing, day, history  # they need Django's models

        truth = simulation.true_hours(max(options.history), options.days + 1)
        history.store_history(truth, options.stations, history_days)
        print(f"{history_days} days of history: {history.size()}", flush=True)
        settings = {name: os.environ[name] for name in ("DATABASE_URL", "REDIS_URL", "GPA_SECRET_KEY")}
        settings |= {
            "GPA_DATA_DIR": str(folder / "data"),
            "GPA_WORKERS": str(options.workers),
            "PGOPTIONS": "",
        }
        web = stack.enter_context(Service(folder / "web", "web", "--port", 0, **settings))
        api = Api(web.url, day.token())
        worker = stack.enter_context(Service(folder / "worker", "worker", **settings))
        stack.enter_context(Service(folder / "beat", "beat", **settings))
        day.wait_for_worker()

        ratios, days = [], _logs(truth, options.stations, options.days + 1)
        for _day, logs in zip(range(options.days), days, strict=False):
            before, own = bare_seconds(settings["DATABASE_URL"], logs), day.run_day(api, worker, logs)
            bare = (before + bare_seconds(settings["DATABASE_URL"], logs)) / 2
            print(f"  bare {bare:.1f} s; {own}", flush=True)
            ratios.append([seconds / bare for seconds in (own.importing, own.night, own.with_hindsight)])
        with browsing.browsing(web.url, USERS) as visits:
            own = day.run_day(api, worker, next(days))
        slow = quantiles(visits.seconds, n=20)[-1]
        print(
            f"  with {USERS} users: {own}; {len(visits.seconds)} requests, "
            f"median {median(visits.seconds):.2f} s, 95% within {slow:.2f} s, "
            f"{len(visits.errors)} errors {visits.errors[:3]}",
            flush=True,
        )
        names = ("import / bare", "night / bare", "night and hindsight / bare")
        return dict(zip(names, np.median(ratios, axis=0), strict=True)) | {
            "worker's MiB": day.peak_mib(worker)
        }


def _logs(truth: dict[str, pd.DataFrame], stations: int, days: int) -> Iterator[list[pd.DataFrame]]:
    """Each new day's log of each station, with noise of its own."""
    rng = np.random.default_rng(2)
    for start in pd.date_range(simulation.FIRST_NEW_DAY, periods=days):
        minutes = pd.date_range(start, periods=1440, freq="min", unit="us")
        yield [simulation.log(truth, minutes, rng) for _station in range(stations)]
