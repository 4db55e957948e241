"""The servers, as real processes."""

import json
import shlex
import signal
import socket
from contextlib import ExitStack

import psycopg
import pytest
import redis
import yaml

from tests.support import stations
from tests.support.needs import ROOT
from tests.support.servers import Api, Service, gpa, is_alive, redis_server, wait_for
from tests.support.stations import GOOD, csv


@pytest.fixture
def files(tmp_path):
    station, readings = tmp_path / "station.json", tmp_path / "log.csv"
    station.write_text(json.dumps(stations.document()))
    readings.write_bytes(csv(f"2024-01-15,1,{GOOD}", f"2024-02-15,1,{GOOD}"))
    return station, readings


def test_the_demo_starts_stops_and_keeps_its_data(tmp_path):
    data = tmp_path / "мої дані"
    demo = ("demo", "--days", 40, "--port", 0, "--data-dir", data)
    with Service(tmp_path / "first", *demo) as first:
        password = first.announced("Password:")
        api = Api(first.url, gpa("create_token", "demo", "--data-dir", data).stdout)
        assert "in use by another gpa" in gpa(*demo, status=2).stderr
        wait_for(lambda: api.get("jobs/?state=done")["count"] > 2)
        started = first.descendants()
        first.process.send_signal(signal.SIGINT)  # in the middle of its work
        assert first.process.wait(30) == 0
        assert not any(map(is_alive, started))

    with Service(tmp_path / "second", *demo) as second:
        assert second.announced("Password:") == password
        api = Api(second.url, gpa("create_token", "demo", "--data-dir", data).stdout)
        api.wait_until_idle()
        assert [row["simulated"] for row in api.rows("stations/")] == [True, True]
        assert api.get("jobs/?task=import_readings")["count"] == 2
        statuses = [
            row["status"] for row in api.get(f"units/{api.rows('units/')[0]['id']}/estimates/")["results"]
        ]
        assert statuses.count("ok") > 500
        started = second.descendants()
        second.process.kill()
        wait_for(lambda: not any(map(is_alive, started)), 30)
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
    assert "queued: 0" in run("recompute").stdout
    assert json.loads(run("export_station", "test").stdout) == stations.spec().document()
    assert not (tmp_path / "data/postgres/postmaster.pid").exists()


def test_the_embedded_database_wants_its_password_and_knows_cyrillic(postgres_url):
    with psycopg.connect(postgres_url) as connection:
        assert connection.execute("SELECT 'ГПА Їжак' ILIKE '%%гпа їж%%'").fetchone() == (True,)
        assert connection.execute("SHOW listen_addresses").fetchone() == ("127.0.0.1",)
    with pytest.raises(psycopg.OperationalError, match="password"):
        psycopg.connect(postgres_url, password="guess")


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in gpa("serve", "--port", port, "--data-dir", tmp_path, status=2).stderr


def test_the_commands_of_docker_compose_on_postgresql_and_redis(tmp_path, files, postgres_url):
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    commands = {name: shlex.split(services[name]["command"]) for name in ("web", "worker", "beat")}
    with psycopg.connect(postgres_url, autocommit=True) as connection:
        connection.execute("CREATE DATABASE compose")
    with ExitStack() as stack:
        settings = {
            "DATABASE_URL": postgres_url.rpartition("/")[0] + "/compose",
            "REDIS_URL": stack.enter_context(redis_server(tmp_path)),
            "GPA_SECRET_KEY": "for this test only",
            "GPA_DATA_DIR": str(tmp_path / "data"),
            "GPA_NIGHTLY": "* * * * *",
            "GPA_ROUND_SECONDS": "3",
        }

        def start(name, *more):
            assert commands[name][0] == "gpa"
            return stack.enter_context(Service(tmp_path / name, *commands[name][1:], *more, **settings))

        api = Api(
            start("web", "--host", "127.0.0.1", "--port", 0).url,
            gpa("create_token", "admin", **settings).stdout,
        )
        start("beat")
        gpa("load_station", files[0], **settings)
        gpa("import_readings", "test", files[1], **settings)
        assert redis.Redis.from_url(settings["REDIS_URL"]).llen("celery") >= 2
        start("worker")
        api.wait_until_idle()
        estimates = f"units/{api.rows('units/?code=1')[0]['id']}/estimates/"
        assert [row["status"] for row in api.rows(estimates)] == ["ok", "ok"]

        files[0].write_text(json.dumps(stations.document(limits={"p_out_max_mpa": 7})))
        gpa("load_station", files[0], **settings)
        api.wait_until_idle()  # only the scheduler can bring this about
        assert [row["status"] for row in api.rows(estimates)] == ["outside_limits"] * 2
        assert api.rows("jobs/?task=nightly")
    assert not (tmp_path / "data/postgres").exists()
