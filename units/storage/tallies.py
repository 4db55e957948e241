"""Counts of attempts, shared by all servers."""

import hashlib
from datetime import timedelta

from django.db import connection
from django.utils import timezone

from units.models import Tally


def count_attempt(name: str, window: timedelta) -> int:
    """Returns how many there have been in the present window, with this one."""
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            INSERT INTO {Tally._meta.db_table} AS own (key, since, count) VALUES (%(key)s, %(now)s, 1)
            ON CONFLICT (key) DO UPDATE SET
                count = CASE WHEN own.since > %(old)s THEN own.count + 1 ELSE 1 END,
                since = CASE WHEN own.since > %(old)s THEN own.since ELSE %(now)s END
            RETURNING count
            """,
            {"key": _key(name), "now": (now := timezone.now()), "old": now - window},
        )
        return int(cursor.fetchone()[0])


def forget_attempts(name: str) -> None:
    Tally.objects.filter(key=_key(name)).delete()


def drop_old_tallies() -> None:
    Tally.objects.filter(since__lt=timezone.now() - timedelta(days=1)).delete()


def _key(name: str) -> str:
    return hashlib.sha256(name.encode(errors="replace")).hexdigest()
