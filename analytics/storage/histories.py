"""A station's readings for one job. Each unit's are read once, for its own checks and its neighbours'."""

from dataclasses import dataclass, replace
from datetime import datetime

from django.db import connection

from analytics.methods.history import History
from analytics.methods.sensors.straight import SHORTEST
from analytics.storage.context import StoredUnit
from units.models import Reading
from units.storage.bulk import as_datetime64
from units.storage.series import INSTANT, load_logged


@dataclass(frozen=True)
class Window:
    """`is_cut` tells whether the unit has more readings before it, and after it."""

    since: datetime
    until: datetime
    is_cut: tuple[bool, bool] = (False, False)


def windows(unit_ids: list[int], start: datetime, end: datetime, margin: int) -> dict[int, Window]:
    """For each unit, the period with `margin` of its rows and some hours around it."""
    since, until = start - SHORTEST.item(), end + SHORTEST.item()
    rows = f"SELECT time FROM {Reading._meta.db_table} WHERE unit_id = wanted.id AND time"
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            SELECT * FROM unnest(%(ids)s::bigint[]) AS wanted (id),
            LATERAL (SELECT min(time), count(*) FROM ({rows} < %(since)s ORDER BY time DESC LIMIT %(n)s) a) b,
            LATERAL (SELECT max(time), count(*) FROM ({rows} >= %(until)s ORDER BY time LIMIT %(n)s) c) d
            """,
            {"ids": unit_ids, "since": since, "until": until, "n": margin},
        )
        return {
            unit_id: Window(
                first or since, last + INSTANT if last else until, (before == margin, after == margin)
            )
            for unit_id, first, before, last, after in cursor
        }


class Histories:
    """It holds the readings of one shop at a time."""

    def __init__(self, units: list[StoredUnit], margin: int) -> None:
        self._units, self._margin = {unit.row.code: unit for unit in units}, margin
        self._kept: dict[str, tuple[Window, History]] = {}
        self._windows: dict[tuple[datetime, datetime], dict[int, Window]] = {}

    def window(self, unit: StoredUnit, start: datetime, end: datetime) -> Window:
        if (start, end) not in self._windows:
            ids = [own.row.pk for own in self._units.values()]
            self._windows[start, end] = windows(ids, start, end, self._margin)
        return self._windows[start, end][unit.row.pk]

    def of(self, unit: StoredUnit, window: Window) -> History:
        known, history = self._kept.get(unit.row.code, (window, None))
        if history is None or known.since > window.since or known.until < window.until:
            known, history = window, self._load(unit, window)
            self._kept = {
                code: own
                for code, own in self._kept.items()
                if self._units[code].row.shop_id == unit.row.shop_id
            } | {unit.row.code: (known, history)}
        first, end = history.times.searchsorted([as_datetime64(window.since), as_datetime64(window.until)])
        return history.between(first, end)

    def beside(self, unit: StoredUnit, window: Window) -> list[History]:
        others = unit.station.parallel_units(unit.station.units[unit.row.code])
        return [self.of(self._units[other.code], window) for other in others]

    def _load(self, unit: StoredUnit, window: Window) -> History:
        for known, other in self._kept.values():  # the gas and the barometer are the station's
            if known.since <= window.since and known.until >= window.until:
                logged = load_logged(unit.row.pk, window.since, window.until)
                return replace(other, unit=unit.station.units[unit.row.code], logged=logged)
        return unit.history(window.since, window.until)
