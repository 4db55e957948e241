"""Writing a station's series, and marking what that makes stale. The caller holds the station's row."""

from datetime import date, datetime

import numpy as np
import pandas as pd
from django.db import models
from django.utils.functional import cached_property

from units.files.gas_samples import sample_faults
from units.files.times import local_clock
from units.models import BarometerReading, GasSample, Reading, Station, UnitMonth
from units.physics.arrays import Times, as_columns
from units.storage import months
from units.storage.bulk import as_datetime, insert, upsert
from units.storage.series import BAROMETER_REACH, INSTANT, load_barometer, load_logged, load_samples
from units.storage.stations import load_station

SERIES: dict[str, tuple[type[models.Model], str]] = {
    "readings": (Reading, "unit_id"),
    "gas_samples": (GasSample, "station_id"),
    "barometer": (BarometerReading, "station_id"),
}
"""Each one's model, and the column of its owner."""


class SeriesWriter:
    """`finish` writes what is still held back."""

    def __init__(self, station_id: int) -> None:
        # One import or change of a station at a time: each compares against what the last one left.
        self.station = Station.objects.select_for_update(no_key=True).get(pk=station_id)
        self.spec = load_station(self.station)
        self.unit_ids = dict(self.station.units.values_list("code", "pk"))
        self._months = UnitMonth.objects.filter(unit__station=self.station)
        self._stale: list[int] = []
        self._held: list[tuple[int, pd.DataFrame, bool]] = []

    @cached_property
    def _concerned(self) -> dict[int, tuple[int, ...]]:
        """A unit's readings are also what its parallel neighbours are checked against."""
        ids, spec = self.unit_ids, self.spec
        return {
            ids[c]: tuple(sorted(ids[u.code] for u in (unit, *spec.parallel_units(unit))))
            for c, unit in spec.units.items()
        }

    def has_readings(self, times: Times) -> bool:
        """Whether any unit has some from the first of these times to the last."""
        start, end = period_of(times)
        return Reading.objects.filter(unit__in=self.unit_ids.values(), time__gte=start, time__lt=end).exists()

    def load(self, series: str, owner: int, times: Times) -> pd.DataFrame:
        """At least the stored rows from the first of these times to the last."""
        if series == "readings":
            return load_logged(owner, *period_of(times))
        load = load_samples if series == "gas_samples" else load_barometer
        return load(self.station, *period_of(times)).reset_index()

    def write(self, series: str, owner: int, rows: pd.DataFrame, *, are_new: bool = False) -> None:
        if rows.empty:
            return
        times = rows["time"].to_numpy()
        if series == "readings":
            self._held.append((owner, rows, are_new))
        else:
            usable = {"usable": sample_faults(rows) == ""} if series == "gas_samples" else {}
            upsert(SERIES[series][0], rows.assign(station_id=owner, **usable))
            self._mark(series, owner, times)

    def delete(self, series: str, owner: int, times: Times) -> None:
        if times.size:
            model, key = SERIES[series]
            moments = list(pd.DatetimeIndex(times, tz="UTC").to_pydatetime())
            own = model._default_manager.filter(**{key: owner}, time__range=period_of(times))
            for start in range(0, len(moments), 5000):
                own.filter(time__in=moments[start : start + 5000]).delete()
            self._mark(series, owner, times)

    def flush(self) -> None:
        if changed := [rows.assign(unit_id=owner) for owner, rows, are_new in self._held if not are_new]:
            upsert(Reading, pd.concat(changed))
        written, touched = list[tuple[int, date]](), dict[tuple[int, ...], list[Times]]()
        for owner, rows, are_new in self._held:
            if are_new:
                insert(Reading, as_columns(rows), unit_id=owner)
            times = rows["time"].to_numpy()
            own = np.unique(local_clock(times, self.station.zone).astype("datetime64[M]"))
            written += [(owner, month) for month in own.tolist()]
            touched.setdefault(self._concerned[owner], []).append(times)
        months.add_months(written, self.station.zone)
        for unit_ids, parts in touched.items():
            self._mark("readings", unit_ids[0], np.concatenate(parts))
        self._held.clear()

    def finish(self) -> None:
        self.flush()
        months.announce(self._stale)

    def _mark(self, series: str, owner: int, times: Times) -> None:
        if series == "readings":
            concerned, ordered = self._months.filter(unit__in=self._concerned[owner]), np.sort(times)
            for own in np.split(ordered, np.flatnonzero(np.diff(ordered) > np.timedelta64(27, "D")) + 1):
                self._stale += months.mark_stale(concerned, as_datetime(own[0]), as_datetime(own[-1]))
            return
        first, last = period_of(times)
        if series == "barometer":
            self._stale += months.mark_stale(self._months, first - BAROMETER_REACH, last + BAROMETER_REACH)
        else:
            later = GasSample.objects.filter(station=self.station, usable=True, time__gte=last).order_by(
                "time"
            )
            self._stale += months.mark_stale(
                self._months, first, later.values_list("time", flat=True).first()
            )


def period_of(times: Times) -> tuple[datetime, datetime]:
    return as_datetime(times.min()), as_datetime(times.max()) + INSTANT
