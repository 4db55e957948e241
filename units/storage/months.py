"""Which unit-months there are, and which of them are stale."""

from collections.abc import Iterable
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo

from django.db import transaction
from django.db.models import F, Q, QuerySet, Value
from django.db.models.functions import Greatest, Least, TruncMonth
from django.dispatch import Signal
from django.utils import timezone

from units.models import Reading, Station, UnitMonth

data_arrived = Signal()
"""Sent with `months`, a query of the unit-months that new data made stale, once they are committed."""
units_changed = Signal()
"""Sent with `unit_ids` when something other than readings changed that bears on the units' condition."""


def add_months(months: Iterable[tuple[int, date]], zone: ZoneInfo) -> None:
    """Record these (unit id, first day) pairs. A new month is stale from its start."""
    rows = []
    for unit_id, first in months:
        following = (first + timedelta(days=31)).replace(day=1)
        start, end = (datetime(day.year, day.month, 1, tzinfo=zone) for day in (first, following))
        rows.append(UnitMonth(unit_id=unit_id, month=first, start=start, end=end, stale_from=start))
    UnitMonth.objects.bulk_create(rows, ignore_conflicts=True)


def redraw_months(station: Station) -> None:
    """After a change of time zone, which moves every month's bounds."""
    UnitMonth.objects.filter(unit__station=station).delete()
    readings = Reading.objects.filter(unit__in=list(station.units.all()))
    pairs = readings.values_list("unit_id", TruncMonth("time", tzinfo=station.zone)).distinct()
    add_months(((unit_id, start.date()) for unit_id, start in pairs), station.zone)


def mark_stale(
    months: QuerySet[UnitMonth],
    since: datetime | None = None,
    until: datetime | None = None,
    *,
    only_estimates: bool = False,
) -> list[int]:
    """Mark the part of `months` from `since` to `until`, both included. Returns the ids of those marked."""
    if since:
        months = months.filter(end__gt=since)
    if until:
        months = months.filter(start__lte=until)
    ids = list(months.values_list("pk", flat=True))
    first = Greatest("start", Value(since)) if since else F("start")
    UnitMonth.objects.filter(pk__in=ids).update(
        stale_from=Least("stale_from", first),
        only_estimates=only_estimates and Q(stale_from=None) | Q(only_estimates=True),
        revision=F("revision") + 1,
    )
    return ids


def announce(month_ids: list[int]) -> None:
    if month_ids:
        months = UnitMonth.objects.filter(pk__in=set(month_ids))
        transaction.on_commit(lambda: data_arrived.send(UnitMonth, months=months))


def announce_change(unit_ids: list[int]) -> None:
    transaction.on_commit(lambda: units_changed.send(UnitMonth, unit_ids=unit_ids))


def mark_computed(month: UnitMonth, method_version: int) -> None:
    """`month` is the row as it was before its data were read. If they changed since, it stays stale."""
    UnitMonth.objects.filter(pk=month.pk, revision=month.revision).update(
        stale_from=None, only_estimates=False, method_version=method_version, computed=timezone.now()
    )


def stale_months() -> QuerySet[UnitMonth]:
    return UnitMonth.objects.filter(stale_from__isnull=False)
