"""A station's stored hours, and what hindsight makes of each day."""

import hashlib
import json
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta

import numpy as np
import pandas as pd
from django.db.models import Avg, DateTimeField, Func, Q, Value

from analytics.methods.summaries import COUNTS
from analytics.methods.verdict import Status
from analytics.models import HourlySummary
from analytics.storage.situation import StoredStation
from optimizer.models import HindsightDay
from optimizer.solver.studies.hindsight import VERSION, Hour, look_back
from optimizer.solver.studies.requests import Terms
from optimizer.solver.studies.setup import Setup
from optimizer.solver.studies.snapshots import FIGURES, TRUSTED, running_regime
from optimizer.storage.inputs import load_inputs
from units.models import Reading, Station
from units.storage.bulk import fetch

IN_SERVICE = timedelta(days=30)
"""Hindsight may start only a unit that ran on the day or this long before; others may be in repair."""


@dataclass(frozen=True)
class Day:
    date: date
    setup: Setup
    hours: list[Hour]

    @property
    def fingerprint(self) -> str:
        """A change of condition counts from 0.1% on."""
        inputs = self.setup.inputs.model_dump(mode="json")
        conditions = json.loads(
            json.dumps(inputs.pop("conditions")), parse_float=lambda x: f"{float(x):.3f}"[:5]
        )
        hours = [(hour.running.document(), hour.metered_fuel) for hour in self.hours]
        parts = VERSION, inputs, conditions, self.setup.terms.unavailable, hours
        return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()


def last_day(station: Station) -> date | None:
    """Of the station's estimates."""
    hours = (HourlySummary.objects.filter(unit=unit).order_by("time").last() for unit in station.units.all())
    return max((hour.time.astimezone(station.zone).date() for hour in hours if hour), default=None)


def has_flows(station: Station, first: date, last: date) -> bool:
    start, end = _bounds(station, first, last)
    hours = HourlySummary.objects.filter(unit__station=station, time__gte=start, time__lt=end)
    return hours.filter(Q(rows_ok__gt=0) | Q(rows_outside_limits__gt=0)).exists()


def _bounds(station: Station, first: date, last: date) -> list[datetime]:
    return [
        datetime.combine(day, time(), station.zone).astimezone(UTC) for day in (first, last + timedelta(1))
    ]


def load_day(station: StoredStation, day: date) -> Day | None:
    """None if no unit is known to have run."""
    start, end = _bounds(station.row, day, day)
    codes = {unit.row.pk: unit.row.code for unit in station.units}
    hours = [_hour(rows, list(codes.values())) for _time, rows in _table(codes, start, end).groupby("time")]
    if not any(hour.running.units for hour in hours):
        return None
    lately = HourlySummary.objects.filter(time__gte=start - IN_SERVICE, time__lt=end, flow_mmscmd__gt=0)
    out = [code for unit_id, code in codes.items() if not lately.filter(unit_id=unit_id).exists()]
    return Day(day, Setup(load_inputs(station, start + (end - start) / 2), Terms(unavailable=out)), hours)


def store_day(station: Station, day: Day) -> None:
    fields = {
        "fingerprint": day.fingerprint,
        "objective": day.setup.objective,
        **look_back(day.setup, day.hours),
    }
    HindsightDay.objects.update_or_create(station=station, day=day.date, defaults=fields)


def _table(codes: dict[int, str], start: datetime, end: datetime) -> pd.DataFrame:
    """Hourly means. An hour is `OK` or `STOPPED` only if all its rows are."""
    period = {"unit_id__in": list(codes), "time__gte": start, "time__lt": end}
    summaries = HourlySummary.objects.filter(**period).order_by("time", "unit_id")
    table = fetch(summaries, ["unit_id", "time", *COUNTS.values(), *FIGURES])
    hour = Func(
        Value(timedelta(hours=1)), "time", Value(start), function="date_bin", output_field=DateTimeField()
    )
    means = (
        Reading.objects.filter(**period)
        .values("unit_id", at=hour)
        .annotate(air=Avg("t_air_c"), fuel=Avg("fuel_m3_h"))
    )
    logged = fetch(means.order_by(), ["unit_id", "at", "air", "fuel"]).rename(
        columns={"at": "time", "air": "t_air_c"}
    )
    rows = table[list(COUNTS.values())].sum(axis=1)
    wholly = [
        table[[COUNTS[status] for status in own]].sum(axis=1) == rows for own in (TRUSTED, [Status.STOPPED])
    ]
    status = np.select(wholly, [Status.OK, Status.STOPPED], Status.INADEQUATE)
    return table.assign(
        status=status, logged_speed=table["speed_rpm"], unit=table["unit_id"].map(codes)
    ).merge(logged, "left", ["unit_id", "time"])


def _hour(rows: pd.DataFrame, codes: list[str]) -> Hour:
    running = running_regime(rows)
    assert running
    silent = [code for code in codes if code not in set(rows["unit"])]
    fuel = rows.loc[rows["unit"].isin([unit.code for unit in running.units]), "fuel"]
    metered = float(fuel.sum()) if (fuel > 0).all() else None
    return Hour(running.model_copy(update={"doubtful": running.doubtful + silent}), metered)
