"""Storing what a readings file holds: all of it or, on any error, none."""

from collections import Counter
from collections.abc import Callable
from datetime import datetime, timedelta
from functools import partial
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from units.errors import InputError, quoted
from units.files.barometer import make_absolute
from units.files.gas_samples import sample_faults
from units.files.log import Log
from units.files.merging import OUTCOMES, Merge, merge
from units.files.times import format_times, local_clock
from units.models import BarometerReading, GasSample, Reading, Station, UnitMonth
from units.physics.arrays import Times, groups
from units.storage import months
from units.storage.bulk import as_datetime, as_datetime64, upsert
from units.storage.partitions import ensure_partitions
from units.storage.series import BAROMETER_REACH, INSTANT, load_barometer, load_logged, load_samples
from units.storage.stations import load_station

_CLOCK_ERROR = timedelta(days=1)
_BATCH = 200_000


def store_log(
    station: Station, log: Log, replace: bool = False, progress: Callable[[float], None] = lambda share: None
) -> dict[str, Any]:
    """Returns the report: counts by outcome for readings, gas samples and barometer, and warnings."""
    for times in (
        log.readings["time"].to_numpy(),
        log.samples.index.to_numpy(),
        log.barometer.index.to_numpy(),
    ):
        refuse_future(times, station.zone)
    ensure_partitions(Reading, log.readings["time"].to_numpy())
    with transaction.atomic():
        # One import or change of a station at a time: each compares against what the last one left.
        writer = _Writer(Station.objects.select_for_update(no_key=True).get(pk=station.pk), replace)
        if len(log.barometer):
            writer.store_barometer(log.barometer.reset_index())
        if len(log.samples):
            writer.store_samples(log.samples.reset_index())
        if len(log.readings):
            writer.store_readings(log.readings, progress)
        months.announce(writer.stale)
    counts = {series: {key: count[key] for key in OUTCOMES} for series, count in writer.counts.items()}
    return {**counts, "warnings": log.warnings + list(writer.conflicts.values())}


def refuse_future(times: Times, zone: ZoneInfo) -> None:
    """A mistyped year would stand as the newest reading for years."""
    future = times[times > as_datetime64(timezone.now() + _CLOCK_ERROR)] if times.size else times
    if future.size:
        raise InputError(
            _("The time %(time)s is in the future.") % {"time": format_times(future[:1], zone)[0]}
        )


class _Writer:
    def __init__(self, station: Station, replace: bool) -> None:
        self.station, self.replace = station, replace
        self.counts = {series: Counter[str]() for series in ("readings", "gas_samples", "barometer")}
        self.conflicts: dict[str, str] = {}
        self.stale: list[int] = []
        self._months = UnitMonth.objects.filter(unit__station=station)

    def store_barometer(self, table: pd.DataFrame) -> None:
        stored = load_barometer(self.station, *_period(table)).reset_index()
        rows = self._note("barometer", _("The barometer"), merge(stored, table, self.replace))
        if len(rows):
            upsert(BarometerReading, rows.assign(station_id=self.station.pk))
            first, last = _period(rows)
            self.stale += months.mark_stale(self._months, first - BAROMETER_REACH, last + BAROMETER_REACH)

    def store_samples(self, table: pd.DataFrame) -> None:
        stored = load_samples(self.station, *_period(table)).reset_index()
        rows = self._note("gas_samples", _("The gas"), merge(stored, table, self.replace))
        if len(rows):
            upsert(GasSample, rows.assign(station_id=self.station.pk, usable=sample_faults(rows) == ""))
            first, last = _period(rows)
            later = GasSample.objects.filter(station=self.station, usable=True, time__gte=last).order_by(
                "time"
            )
            self.stale += months.mark_stale(self._months, first, later.values_list("time", flat=True).first())

    def store_readings(self, table: pd.DataFrame, progress: Callable[[float], None]) -> None:
        ids = dict(self.station.units.values_list("code", "pk"))
        spec = load_station(self.station)
        # A unit's readings are also what its parallel neighbours are checked against.
        concerned = {
            c: [ids[u.code] for u in (unit, *spec.parallel_units(unit))] for c, unit in spec.units.items()
        }
        barometer = load_barometer(self.station, *_period(table))
        absolute = partial(make_absolute, barometer=barometer, default_kpa=self.station.p_atm_kpa)
        month_of = local_clock(table["time"].to_numpy(), self.station.zone).astype("datetime64[M]")
        batch, done = [], 0
        for _key, members in groups(
            table["unit"].cat.codes.to_numpy(np.int64) << 16 | month_of.astype(int) + 1
        ):
            part = table.iloc[members]
            code, month = part["unit"].iloc[0], month_of[members[0]].item()
            if code not in ids:
                raise InputError(_("Unit %(unit)s was removed during the import.") % {"unit": quoted(code)})
            merged = merge(load_logged(ids[code], *_period(part)), part, self.replace, absolute)
            rows = self._note("readings", _("Unit %(unit)s") % {"unit": quoted(code)}, merged)
            if len(rows):
                batch.append(rows.assign(unit_id=ids[code]))
                months.add_months([(ids[code], month)], self.station.zone)
                self.stale += months.mark_stale(self._months.filter(unit__in=concerned[code]), *_ends(rows))
            done += len(part)
            if batch and (done == len(table) or sum(map(len, batch)) >= _BATCH):
                upsert(Reading, pd.concat(batch))
                batch.clear()
            progress(done / len(table))

    def _note(self, series: str, subject: str, merged: Merge) -> pd.DataFrame:
        self.counts[series] += merged.counts
        if merged.conflicts.size and series not in self.conflicts:
            self.conflicts[series] = _(
                "%(subject)s at %(time)s is the first row that differs from what is stored. "
                "Stored values were kept; to overwrite them, import the file again and ask to replace."
            ) % {"subject": subject, "time": format_times(merged.conflicts[:1], self.station.zone)[0]}
        return merged.rows


def _ends(table: pd.DataFrame) -> tuple[datetime, datetime]:
    return as_datetime(table["time"].min()), as_datetime(table["time"].max())


def _period(table: pd.DataFrame) -> tuple[datetime, datetime]:
    first, last = _ends(table)
    return first, last + INSTANT
