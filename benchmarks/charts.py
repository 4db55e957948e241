"""The charts of a unit's page for a year at a reading a minute, against those for a day."""

import os
import tempfile
from functools import partial
from importlib import import_module
from pathlib import Path

import numpy as np

from benchmarks.common import best_time, simulated_log
from gpa_web.embedded.data_dir import DataDir
from gpa_web.environment import application, migrate
from tests.support import simulator, stations


def main() -> None:
    os.environ.pop("DATABASE_URL", None)
    with tempfile.TemporaryDirectory() as folder, application(DataDir(Path(folder))):
        from django.contrib.auth.models import User
        from django.db import connection
        from django.test import Client

        migrate()
        work = import_module("tests.support.work")
        station = work.saved(stations.document(timezone="UTC"))
        work.store_and_estimate(station, simulator.as_csv(simulated_log(stations.REDUCED, 366 * 1440)))
        connection.cursor().execute("ANALYZE")
        client = Client(SERVER_NAME="localhost")
        client.force_login(User.objects.create_superuser("benchmark"))
        address = f"/units/{station.units.first().pk}/charts/?since=2024-01-01&until="
        asks = [partial(client.get, address + until) for until in ("2024-01-02", "2025-01-01")]
        assert all(ask().json()["figures"] for ask in asks)
        day, year = np.median([[best_time(ask, 1) for ask in asks] for _turn in range(41)], axis=0)
        print(f"a day {1000 * day:.0f} ms, a year {1000 * year:.0f} ms: {year / day:.2f} times")


if __name__ == "__main__":
    main()
