"""A unit's history over a period, in about as many points as a screen can show."""

import math
from dataclasses import dataclass
from datetime import datetime, timedelta

import pandas as pd
from django.db.models import Avg, DateTimeField, Func, Max, Min, Sum, Value

from analytics.methods.summaries import AGGREGATES, row_summaries
from analytics.methods.tables import EXTRA_COLUMNS, NUMBER_COLUMNS
from analytics.models import Estimate, HourlySummary
from units.models import Reading, Unit
from units.storage.bulk import fetch, fetch_sample
from units.storage.series import load_readings

MOST_ROWS, MOST_BINS, MOST_POINTS = 4500, 800, 1000
_HOUR = timedelta(hours=1)
_SQL = {"sum": Sum, "mean": Avg, "min": Min, "max": Max}
_COLUMNS = ["time", "status", "reasons", "subjects", "passport_version_id", *NUMBER_COLUMNS, *EXTRA_COLUMNS]


@dataclass(frozen=True)
class Trend:
    """With a `step`, each summary covers one, and `estimates` are an even sample."""

    summaries: pd.DataFrame
    step: timedelta | None
    estimates: pd.DataFrame


def history_span(unit: Unit) -> tuple[datetime, datetime] | None:
    """The times of the unit's first and last readings."""
    times = Reading.objects.filter(unit=unit).order_by("time").values_list("time", flat=True)
    first, last = times.first(), times.last()
    return (first, last) if first and last else None


def load_trend(unit: Unit, start: datetime, end: datetime) -> Trend:
    estimates = Estimate.objects.filter(unit=unit, time__gte=start, time__lt=end).order_by("time")
    if estimates[: MOST_ROWS + 1].count() <= MOST_ROWS:
        rows = fetch(estimates, _COLUMNS)
        readings = rows[["time"]].merge(load_readings(unit, start, end), on="time", how="left")
        return Trend(pd.DataFrame(row_summaries(readings, rows)), None, rows)

    step = _HOUR * math.ceil((end - start) / _HOUR / MOST_BINS)
    hours = HourlySummary.objects.filter(unit=unit, time__gt=start - _HOUR, time__lt=end)
    bins = (
        hours.values(
            bin=Func(
                Value(step),
                "time",
                Value(start - _HOUR / 2),
                function="date_bin",
                output_field=DateTimeField(),
            )
        )
        .annotate(at=Min("time"), **{f"_{column}": _SQL[how](column) for column, how in AGGREGATES.items()})
        .order_by("bin")
    )
    summaries = fetch(bins, ["at", *(f"_{column}" for column in AGGREGATES)])
    summaries.columns = pd.Index(["time", *AGGREGATES])
    return Trend(summaries, step, fetch_sample(Estimate, unit.pk, _COLUMNS, start, end, MOST_POINTS))
