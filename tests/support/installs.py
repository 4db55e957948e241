"""An install as docker-compose.yml has it, with servers that a test can kill and start again."""

import shlex
from contextlib import ExitStack, contextmanager
from itertools import count

import pandas as pd
import psycopg
import redis
import yaml

from gpa_web.embedded.data_dir import DataDir
from gpa_web.embedded.postgres import Postgres, free_port
from tests.support.needs import ROOT
from tests.support.servers import Api, Service, gpa, redis_server, wait_for

_RESULTS = [
    "units_reading",
    *(
        f"analytics_{name}"
        for name in ("estimate", "hourlysummary", "daypoint", "calibrationnode", "sensorfinding")
    ),
]


class Install(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self._folder, self._numbers = folder, count()
        self._ports = {"postgres": free_port(), "redis": free_port()}
        self.postgres = Postgres(DataDir(folder / "database"))
        self.settings = {
            "GPA_SECRET_KEY": "for this test only",
            "GPA_DATA_DIR": str(folder / "data"),
            "GPA_ROUND_SECONDS": "1",
            "GPA_NIGHTLY": f"0 0 1 {(pd.Timestamp.now().month + 5) % 12 + 1} *",  # not during the test
            "GPA_LOG_LEVEL": "INFO",
            "PGOPTIONS": "",
        }

    def start_all(self):
        self.start_postgres()
        self.start_redis()
        self.web = self.start("web", "--host", "127.0.0.1", "--port", 0)
        assert self.web.url
        self.beat, self.worker = self.start("beat"), self.start("worker")
        self.api = Api(self.web.url, gpa("create_token", "admin", **self.settings).stdout)

    def start_postgres(self):
        self.settings["DATABASE_URL"] = self.enter_context(self.postgres.running(self._ports["postgres"]))

    def start_redis(self):
        self.settings["REDIS_URL"] = self.enter_context(redis_server(self._folder, self._ports["redis"]))
        self.redis = redis.Redis.from_url(self.settings["REDIS_URL"])

    def start(self, name, *more):
        services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
        program, *arguments = shlex.split(services[name]["command"])
        assert program == "gpa"
        log = self._folder / f"{name}-{next(self._numbers)}"
        return self.enter_context(Service(log, *arguments, *more, **self.settings))

    def sql(self, statement, *parameters):
        with psycopg.connect(self.settings["DATABASE_URL"]) as connection:
            cursor = connection.execute(statement, parameters or None)
            return cursor.fetchall() if cursor.description else None

    @contextmanager
    def blocking_writes_to(self, table):
        connection = psycopg.connect(self.settings["DATABASE_URL"])
        try:
            connection.execute(f"LOCK TABLE {table} IN EXCLUSIVE MODE")
            yield
        finally:
            connection.close()

    def wait_until_blocked(self, jobs, having_written=None):
        """So many jobs wait for a lock; with uncommitted rows in a table, if one is named."""
        query = """
            SELECT count(*) FROM pg_stat_activity a WHERE wait_event_type = 'Lock'
            AND EXISTS (SELECT FROM pg_locks WHERE pid = a.pid AND locktype = 'advisory')
            AND (%s::text IS NULL OR EXISTS (
                SELECT FROM pg_locks WHERE pid = a.pid AND relation = %s::regclass
                AND mode = 'RowExclusiveLock'
            ))
        """
        wait_for(lambda: self.sql(query, having_written, having_written)[0][0] >= jobs)

    def results(self, station):
        """All that is stored of its units, without ids."""
        tables = {}
        for table in _RESULTS:
            rows = self.sql(
                f"SELECT to_jsonb(t) || jsonb_build_object('unit', u.code) FROM {table} t "
                "JOIN units_unit u ON u.id = unit_id JOIN units_station s ON s.id = station_id "
                "WHERE s.code = %s",
                station,
            )
            frame = pd.DataFrame([row for (row,) in rows]).filter(regex="^(?!.*id$)")
            keys = [key for key in ("unit", "time", "metered", "first", "quantity") if key in frame]
            tables[table] = frame.sort_values(keys, ignore_index=True)
        units = self.api.rows(f"units/?station={station}")
        months = [self.api.get(f"units/{unit['id']}/condition/")["months"] for unit in units]
        tables["months"] = pd.DataFrame([month for own in months for month in own]).drop(columns="curves")
        return tables
