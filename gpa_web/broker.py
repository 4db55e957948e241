"""Celery's broker: Redis if there is one, otherwise PGMQ in the application's own PostgreSQL."""

import os
from typing import Any

from celery.schedules import ParseException, crontab
from psycopg.conninfo import conninfo_to_dict, make_conninfo

from units.errors import InputError

_VISIBILITY_TIMEOUT_S = 3600


def broker_settings(redis_url: str | None, database_url: str) -> tuple[str, dict[str, Any]]:
    """The broker's URL and transport options."""
    if redis_url:
        return redis_url, {"visibility_timeout": _VISIBILITY_TIMEOUT_S, "socket_connect_timeout": 3}
    # PGMQ's client silently takes localhost:5432 for whatever the string leaves out.
    defaults = {"host": os.environ.get("PGHOST", "localhost"), "port": os.environ.get("PGPORT", "5432")}
    parameters: dict[str, Any] = defaults | conninfo_to_dict(database_url)
    return "pgmq://conn-string", {
        "conn_string": make_conninfo(**parameters),
        "init_extension": False,
        "wait_time_seconds": 1,
        "polling_interval": 0.1,
        "pool_size": 4,
        "pool_timeout": 5,
        "visibility_timeout": _VISIBILITY_TIMEOUT_S,
    }


def nightly_schedule(cron: str) -> crontab:
    try:
        return crontab.from_string(cron)
    except (ValueError, ParseException):
        raise InputError(f"GPA_NIGHTLY: {cron!r} is not five cron fields, such as '30 1 * * *'.") from None
