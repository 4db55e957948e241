"""Health, lost jobs, backups, and what a broken station file is told."""

import json
from datetime import timedelta

import psycopg
import pytest
from celery import current_app
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import OperationalError, connection
from django.utils import timezone

from analytics import month_work
from analytics.housekeeping import housekeeping
from tests.support import stations
from tests.support.pages import text_of
from tests.support.servers import gpa, in_process
from tests.support.stations import GOOD, csv
from tests.support.work import run_jobs, stale, store, store_and_estimate
from units.models import Heartbeat, Job

LOG = csv(f"2024-01-15,1,{GOOD}", f"2024-02-15,2,{GOOD}")


@pytest.fixture
def next_round(monkeypatch):
    """Does the scheduler's round, and returns the tasks that it sent."""

    def run():
        sent = []
        Heartbeat.objects.all().delete()
        with monkeypatch.context() as patch:
            patch.setattr(current_app, "send_task", lambda name, kwargs: sent.append(name))
            housekeeping()
        return sent

    return run


def test_lost_jobs_are_sent_again_but_waiting_ones_are_not(station, next_round, monkeypatch, settings):
    def database_gone(*arguments):
        raise OperationalError

    settings.NIGHTLY = type(settings.NIGHTLY)(minute=(timezone.now().minute + 30) % 60)
    store(station, LOG)
    assert next_round() == []
    Job.objects.update(created=timezone.now() - timedelta(minutes=2))
    assert next_round() == ["estimate_month"] * 2
    with monkeypatch.context() as patch:
        patch.setattr(month_work, "store_estimates", database_gone)
        with pytest.raises(OperationalError):
            run_jobs()
    assert next_round() == ["estimate_month"]
    current_app.tasks["estimate_month"](Job.objects.get(state="running").pk)
    run_jobs()
    assert stale() == []


def test_a_missed_night_is_seen_and_caught_up_once(client, api, station, next_round):
    store_and_estimate(station, LOG)
    Job.objects.update(created=timezone.now() - timedelta(days=3))
    health = client.get("/healthz?strict")
    assert (health.status_code, health.json()["worker"], health.json()["nightly"]) == (503, "silent", "late")
    assert next_round() == ["nightly"]
    run_jobs()
    assert next_round() == []
    assert client.get("/healthz?strict").json()["status"] == "ok"
    metrics = api.get("/api/v1/metrics/", headers={"Accept": "text/plain;version=0.0.4"}).content.decode()
    assert 'gpa_open_alerts{kind="stale_data"} 2\n' in metrics


def contents(url):
    with psycopg.connect(url) as own:
        tables = own.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'").fetchall()
        return {
            name: own.execute(f"SELECT t::text FROM {name} t ORDER BY 1").fetchall() for (name,) in tables
        }


def test_a_restored_backup_is_identical(station, user, tmp_path, postgres_url):
    store_and_estimate(station, LOG)
    server, file = postgres_url.rpartition("/")[0], tmp_path / "копія 1.gpa"
    first, second = (
        {"DATABASE_URL": f"{server}/{name}", "GPA_DATA_DIR": str(tmp_path)}
        for name in (connection.settings_dict["NAME"], "restored")
    )
    connection.cursor().execute("CREATE DATABASE restored")
    gpa("migrate", "--skip-checks", **first)  # it adds the permissions, which other tests go without
    gpa("backup", file, **first)
    assert file.stat().st_mode & 0o077 == 0
    assert "has stations" in gpa("restore", file, status=2, **first).stderr
    assert "Run `gpa migrate`" in gpa("recompute", status=1, **second).stderr
    gpa("migrate", "--skip-checks", **second)
    empty = contents(second["DATABASE_URL"])
    (cut_short := tmp_path / "cut.gpa").write_bytes(file.read_bytes()[:-200])
    assert "end of file" in gpa("restore", cut_short, status=1, **second).stderr
    assert contents(second["DATABASE_URL"]) == empty
    gpa("restore", file, **second)
    assert (before := contents(first["DATABASE_URL"]))["units_reading"]
    assert contents(second["DATABASE_URL"]) == before


def test_the_settings_for_https_pass_djangos_checks(client, db):
    assert "no issues" in gpa("check", "--deploy", GPA_PUBLIC_URL="https://gpa.example").stdout
    assert "default-src 'self'" in client.get("/login/")["Content-Security-Policy"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"shops": stations.one_unit({"code": "lost"})}, "shops[0].units[0].passport"),
        ({"instruments": {"t_in_c": {"sd": -1}}}, "instruments.t_in_c.sd"),
        (
            {"passports": [stations.REDUCED | {"flow_range_m3_min": [275, 150]}]},
            "passports[0].flow_range_m3_min",
        ),
        ({"passports": [stations.REDUCED | {"efficiency": [80]}]}, "passports[0]: efficiency"),
        ({"timezone": "Kyiv"}, "timezone"),
        ({"format": 2}, "format"),
        ({"name": "NESTED"}, "nested too deeply"),
    ],
)
def test_a_broken_station_file_is_told_its_field_by_command_page_and_api(pages, api, tmp_path, change, words):
    text = json.dumps(stations.document(**change)).replace('"NESTED"', "[" * 10**5 + "]" * 10**5)
    (file := tmp_path / "station.json").write_text(text)
    assert words in in_process("read", file, "none.csv", status=2).stderr
    assert words in text_of(
        pages.post("/load-station/", {"file": SimpleUploadedFile("s.json", text.encode())})
    )
    assert words in api.post("/api/v1/stations/", text, content_type="application/json").json()["detail"]
