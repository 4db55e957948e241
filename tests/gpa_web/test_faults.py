"""Real servers are killed at work. Each time, all that is stored must end as it does in an undisturbed run.

A table is locked to hold a job at a known point, half done. The readings are simulated.
"""

import json
import os
import signal
import urllib.error

import pandas as pd
import psutil
import pytest

from tests.support import seasons, simulator, stations
from tests.support.installs import Install
from tests.support.needs import program
from tests.support.servers import kill_with_children, wait_for

pytestmark = pytest.mark.xdist_group("faults")


@pytest.fixture(scope="module")
def log():
    """Two months of a unit with a meter, and of one whose thermometer freezes."""
    truth = seasons.live(50, 3, seasons.linear_wear(0.08))
    metered, frozen = seasons.observed(truth), seasons.observed(truth, 2, meter=False, unit="2")
    frozen.loc[200:300, "t_in_c"] = frozen["t_in_c"][200]
    return pd.concat([metered, frozen]).sort_values("time", kind="stable", ignore_index=True)


@pytest.fixture(scope="module")
def install(tmp_path_factory):
    program("redis-server")
    with Install(tmp_path_factory.mktemp("install")) as own:
        own.start_all()
        yield own


def new_station(install, code, **fields):
    install.api.post("stations/", stations.document(stations.CURVES | {"tolerance": {}}, code=code, **fields))
    return code


def upload(install, station, table):
    return install.api.upload(station, simulator.as_csv(table))["id"]


@pytest.fixture(scope="module")
def ends_undisturbed(install, log):
    upload(install, new_station(install, "undisturbed"), log)
    install.api.wait_until_idle()
    expected = install.results("undisturbed")
    assert len(expected["units_reading"]) == len(expected["analytics_estimate"]) == len(log)
    assert all(map(len, expected.values()))

    def check(*codes):
        install.api.wait_until_idle()
        for code in codes:
            for name, table in install.results(code).items():
                tolerance = 0 if name == "units_reading" else 1e-5
                pd.testing.assert_frame_equal(table, expected[name], rtol=tolerance, atol=tolerance, obj=name)

    return check


def test_a_worker_is_killed_in_the_middle_of_its_tasks(install, log, ends_undisturbed):
    with install.blocking_writes_to("analytics_daypoint"):
        upload(install, new_station(install, "worker"), log)
        install.wait_until_blocked(2, having_written="analytics_estimate")
        kill_with_children(install.worker.process.pid)
    install.worker = install.start("worker")
    ends_undisturbed("worker")
    assert max(job["attempts"] for job in install.api.rows("jobs/?station=worker&task=estimate_month")) == 2


def test_a_workers_processes_are_killed_as_for_lack_of_memory(install, log, ends_undisturbed):
    with install.blocking_writes_to("analytics_calibrationnode"):
        upload(install, new_station(install, "memory"), log)
        install.wait_until_blocked(1)
        for process in install.worker.descendants():
            process.kill()
    ends_undisturbed("memory")
    assert max(job["attempts"] for job in install.api.rows("jobs/?station=memory&task=diagnose_units")) == 2


def test_redis_is_killed_with_tasks_queued(install, log, ends_undisturbed):
    codes = [new_station(install, f"redis-{when}") for when in ("before", "also", "during")]
    (worker := psutil.Process(install.worker.process.pid)).suspend()
    try:
        for code in codes[:2]:
            upload(install, code, log)
        queued = [json.loads(message)["headers"]["task"] for message in install.redis.lrange("celery", 0, -1)]
        assert "import_readings" in queued
        os.kill(pid := install.redis.info()["process_id"], signal.SIGKILL)
        wait_for(lambda: psutil.Process(pid).status() == psutil.STATUS_ZOMBIE)
        upload(install, codes[2], log)
        install.start_redis()
    finally:
        worker.resume()
    ends_undisturbed(*codes)


def test_postgresql_is_killed_in_the_middle_of_an_import(install, log, ends_undisturbed):
    new_station(install, "database")
    with install.blocking_writes_to("units_unitmonth"):
        job = upload(install, "database", log)
        install.wait_until_blocked(1, having_written="units_reading")
        kill_with_children(install.postgres.process.pid)
    install.postgres.process.wait()
    for path in (f"{install.web.url}healthz", "stations/"):
        with pytest.raises(urllib.error.HTTPError, match="503"):
            install.api.get(path)
    install.start_postgres()
    ends_undisturbed("database", "undisturbed")
    ended = install.api.get(f"jobs/{job}/")
    assert (ended["attempts"], ended["result"]["readings"]["added"]) == (2, len(log))


def test_two_overlapping_imports_at_once(install, log, ends_undisturbed):
    station = new_station(install, "overlap")
    with install.blocking_writes_to(
        "analytics_estimate"
    ):  # so the first one's months are made from too little
        with install.blocking_writes_to("units_unitmonth"):
            jobs = [upload(install, station, part) for part in (log[:600], log[300:])]
            install.wait_until_blocked(2)
        wait_for(lambda: all(install.api.get(f"jobs/{job}/")["state"] == "done" for job in jobs))
    ends_undisturbed(station)
    counts = pd.DataFrame(install.api.get(f"jobs/{job}/")["result"]["readings"] for job in jobs).sum()
    assert (counts["added"], counts["unchanged"], counts["conflicts"]) == (len(log), 300, 0)


def test_the_scheduler_catches_up_a_missed_night(install, log, ends_undisturbed):
    install.sql("UPDATE analytics_estimate SET flow_mmscmd = 0 WHERE unit_id = 1")
    install.sql("UPDATE units_unitmonth SET method_version = 0 WHERE unit_id = 1")
    install.sql("UPDATE units_job SET created = created - interval '13 months'")
    wait_for(lambda: install.api.rows("jobs/?task=nightly&state=done"))
    ends_undisturbed("undisturbed")
    assert install.api.get(f"{install.web.url}healthz?strict")["status"] == "ok"
    assert '{"station": "undisturbed", "month": "2023-01"' in install.worker.output
