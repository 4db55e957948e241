"""A station's stored hours, and what hindsight makes of each day."""

import hashlib
import json
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import pandas as pd
from django.db.models import Count, Max, Q

from analytics.methods.summaries import COUNTS
from analytics.methods.verdict import Status
from analytics.models import HourlySummary
from analytics.storage.estimates import latest_estimates
from analytics.storage.situation import StoredStation
from optimizer.models import HindsightDay
from optimizer.solver.studies.hindsight import VERSION, Hour, look_back
from optimizer.solver.studies.requests import Terms
from optimizer.solver.studies.setup import EXAMPLE_PRICES, Setup
from optimizer.solver.studies.snapshots import FIGURES, TRUSTED, running_regime
from optimizer.storage.inputs import load_inputs
from units.files.results import Json, numbers
from units.models import Station, UnitMonth
from units.physics.arrays import Columns, as_columns, take
from units.physics.constants import ZERO_CELSIUS
from units.storage.bulk import as_datetime64, fetch

IN_SERVICE = timedelta(days=30)
"""Hindsight may start only a unit that ran on the day or this long before; others may be in repair."""
_NOTICEABLE = {"readings": 0.005, "conditions": 0.01}
_MEANS = [*FIGURES, "t_air_c", "fuel_m3_h"]
_FACTORS = ("head_factor", "efficiency_factor", "flow_factor", "fuel_factor")


class Days:
    """A station's hourly means over some days. An hour is `OK` or `STOPPED` only if all its rows are."""

    def __init__(self, station: StoredStation, first: date, last: date) -> None:
        self._stamps = _month_stamps(station.row)  # before the hours are read
        self._station, (start, end) = station, _bounds(station.row, first, last)
        self._days = [last - timedelta(back) for back in range((last - first).days + 1)]
        self._codes = {unit.row.pk: unit.row.code for unit in station.units}
        rows = HourlySummary.objects.filter(
            unit_id__in=list(self._codes), time__gte=start - IN_SERVICE, time__lt=end
        )
        table = as_columns(
            fetch(rows.order_by("time", "unit_id"), ["unit_id", "time", *COUNTS.values(), *_MEANS])
        )
        count = sum(table[column] for column in COUNTS.values())
        wholly = [
            sum(table[COUNTS[status]] for status in own) == count for own in (TRUSTED, [Status.STOPPED])
        ]
        self._table = table | {"status": np.select(wholly, [Status.OK, Status.STOPPED], Status.INADEQUATE)}
        document = station.spec.model_dump(mode="json", exclude={"code", "name"})
        self._digest = hashlib.sha256(json.dumps([VERSION, document], sort_keys=True).encode()).hexdigest()

    def basis(self, day: date) -> Json | None:
        """What the day's result rests on, in short. None if no unit is known to have run."""
        rows = self._rows(*_bounds(self._station.row, day, day))
        runs = (rows["status"] == Status.OK) & (rows["flow_mmscmd"] > 0)
        if not runs.any():
            return None
        rows |= {name: rows[name] + ZERO_CELSIUS for name in ("t_in_c", "t_air_c")}
        conditions = self._station.conditions(self._noon(day)).values()
        hours = [
            rows["status"].tolist(),
            rows["unit_id"].argsort(kind="stable").tolist(),
            self._out_of_service(day),
        ]
        sums = [
            np.bincount(
                np.unique(rows["unit_id"][runs], return_inverse=True)[1], np.nan_to_num(rows[name][runs])
            )
            for name in _MEANS
        ]
        return {
            "digest": hashlib.sha256(json.dumps([self._digest, hours]).encode()).hexdigest(),
            "readings": numbers(sums, 5),
            "conditions": numbers([getattr(own, name) for own in conditions for name in _FACTORS], 5),
        }

    def review(self) -> list[date]:
        """Returns those to compare, the newest first. Results that hold are stamped, and baseless ones go."""
        rows = self._station.row.hindsight.filter(day__in=self._days)
        stored, changed, holding = dict(rows.values_list("day", "basis")), [], dict[str, list[date]]()
        for day in self._days:
            if (basis := self.basis(day)) and has_changed(stored.get(day), basis):
                changed.append(day)
            elif basis:
                holding.setdefault(self._stamp(day), []).append(day)
            elif day in stored:
                rows.filter(day=day).delete()
        for stamp, days in holding.items():
            rows.filter(day__in=days).exclude(stamp=stamp).update(stamp=stamp)
        return changed

    def compare(self, day: date) -> None:
        """Store what hindsight makes of the day."""
        if (basis := self.basis(day)) is None:
            return
        table = pd.DataFrame(self._rows(*_bounds(self._station.row, day, day)))
        table = table.assign(logged_speed=table["speed_rpm"], unit=table["unit_id"].map(self._codes))
        hours = [_hour(rows, list(self._codes.values())) for _time, rows in table.groupby("time")]
        setup = Setup(
            load_inputs(self._station, self._noon(day)), Terms(unavailable=self._out_of_service(day))
        )
        prices = setup.prices if setup.objective == "cost" else None
        fields = {
            "basis": basis,
            "stamp": self._stamp(day),
            "objective": setup.objective,
            "currency": prices.currency if prices else "",
            "has_example_prices": prices is EXAMPLE_PRICES,
            **look_back(setup, hours),
        }
        HindsightDay.objects.update_or_create(station=self._station.row, day=day, defaults=fields)

    def _stamp(self, day: date) -> str:
        return self._stamps.get(day.replace(day=1), "")

    def _rows(self, start: datetime, end: datetime) -> Columns:
        return take(
            self._table, slice(*self._table["time"].searchsorted([as_datetime64(start), as_datetime64(end)]))
        )

    def _noon(self, day: date) -> datetime:
        start, end = _bounds(self._station.row, day, day)
        return start + (end - start) / 2

    def _out_of_service(self, day: date) -> list[str]:
        start, end = _bounds(self._station.row, day, day)
        lately = self._rows(start - IN_SERVICE, end)
        ran = np.unique(lately["unit_id"][lately["flow_mmscmd"] > 0])
        return [code for unit_id, code in self._codes.items() if unit_id not in ran]


def has_changed(stored: Json | None, basis: Json) -> bool:
    """Both sides of a comparison are on one model, so a small change in it hardly moves the saving."""
    return (
        not stored
        or stored["digest"] != basis["digest"]
        or not all(
            np.allclose(stored[name], basis[name], rtol=most, atol=0) for name, most in _NOTICEABLE.items()
        )
    )


def _month_stamps(station: Station) -> dict[date, str]:
    """A text that changes whenever the month's estimates are made again or taken back."""
    months = UnitMonth.objects.filter(unit__station=station).order_by().values_list("month")
    return {month: f"{count} {time}" for month, count, time in months.annotate(Count("pk"), Max("computed"))}


def unchecked_periods(station: Station, before: date) -> list[tuple[date, date]]:
    """The stored days, month by month, whose estimates may have changed since they were checked."""
    stamps, months = _month_stamps(station), dict[date, list[date]]()
    for day, stamp in station.hindsight.filter(day__lt=before).values_list("day", "stamp"):
        if stamp != stamps.get(month := day.replace(day=1)):
            months.setdefault(month, []).append(day)
    return [(days[0], days[-1]) for days in months.values()]


def last_day(station: Station) -> date | None:
    """Of the station's estimates."""
    newest = (estimate.time for estimate in latest_estimates(station.units.all()).values())
    return max((own.astimezone(station.zone).date() for own in newest), default=None)


def has_flows(station: Station, first: date, last: date) -> bool:
    start, end = _bounds(station, first, last)
    hours = HourlySummary.objects.filter(unit__station=station, time__gte=start, time__lt=end)
    return hours.filter(Q(rows_ok__gt=0) | Q(rows_outside_limits__gt=0)).exists()


def _bounds(station: Station, first: date, last: date) -> list[datetime]:
    return [
        datetime.combine(day, time(), station.zone).astimezone(UTC) for day in (first, last + timedelta(1))
    ]


def _hour(rows: pd.DataFrame, codes: list[str]) -> Hour:
    running = running_regime(rows)
    assert running
    silent = [code for code in codes if code not in set(rows["unit"])]
    fuel = rows.loc[rows["unit"].isin([unit.code for unit in running.units]), "fuel_m3_h"]
    metered = float(fuel.sum()) if (fuel > 0).all() else None
    return Hour(running.model_copy(update={"doubtful": running.doubtful + silent}), metered)
