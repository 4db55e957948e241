"""The servers, as real processes."""

import json
import signal
import socket
from datetime import date, timedelta

import psycopg
import pytest

from gpa_web.embedded.data_dir import DataDir
from gpa_web.embedded.postgres import Postgres
from tests.support import stations
from tests.support.servers import Api, Service, gpa, is_alive, wait_for
from tests.support.stations import GOOD, csv
from units.errors import ServiceError


@pytest.fixture
def files(tmp_path):
    station, readings = tmp_path / "station.json", tmp_path / "log.csv"
    station.write_text(json.dumps(stations.document()))
    readings.write_bytes(csv(f"2024-01-15,1,{GOOD}", f"2024-02-15,1,{GOOD}"))
    return station, readings


def test_the_demo_starts_again_after_a_kill_and_stops_all_that_it_started(tmp_path):
    data = tmp_path / "мої дані"
    demo = ("demo", "--days", 30, "--port", 0, "--data-dir", data)
    with Service(tmp_path / "first", *demo, DATABASE_URL="not://the-demos") as first:
        password = first.announced("Password:")
        api = Api(first.url, token := gpa("create_token", "demo", "--data-dir", data).stdout)
        assert "in use by another gpa" in gpa(*demo, status=2).stderr
        wait_for(lambda: api.get("jobs/?state=done")["count"] > 0)
        orphans = first.descendants()
        first.process.kill()  # in the middle of its work

    with Service(tmp_path / "second", *demo) as second:
        assert second.announced("Password:") == password
        wait_for(lambda: not any(map(is_alive, orphans)), 30)
        api = Api(second.url, token)
        api.wait_until_idle()
        assert [row["simulated"] for row in api.rows("stations/")] == [True, True]
        assert api.get("jobs/?task=import_readings")["count"] == 2
        statuses = [
            row["status"] for row in api.get(f"units/{api.rows('units/')[0]['id']}/estimates/")["results"]
        ]
        assert statuses.count("ok") > 500
        started = second.descendants()
        api.post(
            "stations/demo-north/hindsight/",
            {"first": str(date.today() - timedelta(30)), "last": str(date.today())},
        )
        wait_for(lambda: api.get("jobs/?state=running")["count"])
        second.process.send_signal(signal.SIGINT)
        assert second.process.wait(30) == 0
        assert not any(map(is_alive, started))
    assert "Traceback" not in second.output


def test_commands_start_the_embedded_database_for_as_long_as_they_need_it(tmp_path, files):
    def run(*arguments, **options):
        return gpa(*arguments, GPA_DATA_DIR=str(tmp_path / "data"), **options)

    assert "no command 'laod_station'" in run("laod_station", status=2).stderr
    assert not (tmp_path / "data").exists()
    assert "Created station test" in run("load_station", files[0]).stdout
    assert "did you mean 'test'" in run("import_readings", "tests", files[1], status=2).stderr
    assert run("import_readings", "test", files[1]).stdout == "readings: 2 added\n"
    assert "queued: 2" in run("recompute", "--now").stdout
    assert json.loads(run("export_station", "test").stdout) == stations.spec().document()
    assert not (tmp_path / "data/postgres/postmaster.pid").exists()


def test_the_embedded_database_wants_its_password_and_knows_cyrillic(postgres_url):
    with psycopg.connect(postgres_url) as connection:
        assert connection.execute("SELECT 'ГПА Їжак' ILIKE '%%гпа їж%%'").fetchone() == (True,)
        assert connection.execute("SHOW listen_addresses").fetchone() == ("127.0.0.1",)
    with pytest.raises(psycopg.OperationalError, match="password"):
        psycopg.connect(postgres_url, password="guess")


def test_a_cluster_of_another_major_version_is_told_the_way(tmp_path):
    (tmp_path / "postgres").mkdir()
    (tmp_path / "postgres/PG_VERSION").write_text("15\n")
    with (
        pytest.raises(ServiceError, match=r"PostgreSQL 15.*Back it up"),
        Postgres(DataDir(tmp_path)).running(),
    ):
        pass


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in gpa("serve", "--port", port, "--data-dir", tmp_path, status=2).stderr
