"""What hindsight's stored days add up to."""

from collections.abc import Iterable

from django.db.models import OuterRef, QuerySet, Subquery

from optimizer.models import HindsightDay, saving_share
from optimizer.solver.studies.hindsight import COUNTS, SUMS
from units.files.results import Json
from units.models import Station


def comparable(days: Iterable[HindsightDay]) -> list[HindsightDay]:
    """Those that were compared in the newest one's measure: a change of drives or prices may change it."""
    compared = [day for day in days if day.hours]
    measures = [(day.objective, day.currency, day.has_example_prices) for day in compared]
    return [day for day, measure in zip(compared, measures, strict=True) if measure == measures[-1]]


def total(days: list[HindsightDay]) -> Json:
    """Of some comparable days. A sum is unknown if any day's is."""
    values = {name: [getattr(day, name) for day in days] for name in (*COUNTS, *SUMS)}
    sums: Json = {name: None if None in own else sum(own) for name, own in values.items()}
    fuels = sums["fuel_used_m3"], sums["fuel_optimum_m3"]
    return {
        "objective": days[0].objective,
        "currency": days[0].currency or None,
        "days": len(days),
        **sums,
        "share": saving_share(sums["used"], sums["optimum"]),
        "fuel_saved_m3": None if None in fuels or not any(fuels) else fuels[0] - fuels[1],
    }


def newest_days(stations: QuerySet[Station]) -> dict[int, HindsightDay]:
    """The last one that was compared, by the station's id."""
    own = HindsightDay.objects.filter(station=OuterRef("pk"), hours__gt=0).order_by("-day")
    ids = stations.annotate(day=Subquery(own.values("pk")[:1])).values("day")
    return {day.station_id: day for day in HindsightDay.objects.filter(pk__in=ids).defer("basis")}
