"""A station's month: volumes, hours, fuel, CO2, wear, findings and savings."""

import re
from datetime import UTC, date, datetime, timedelta

from django.db.models import Max
from django.utils.translation import gettext as _

from analytics.methods.month_totals import LONGEST_HOLD, unit_totals
from analytics.methods.sensors.findings import describe_findings
from analytics.models import Diagnosis, Estimate
from analytics.storage.context import StoredUnit
from analytics.storage.findings import load_findings
from optimizer.storage.savings import comparable, total
from units.errors import InputError
from units.files.results import Json
from units.models import Station, UnitMonth
from units.storage.bulk import as_datetime64, fetch_period

_ESTIMATES = ["time", "status", "calibrated", "flow_mmscmd", "flow_sd_mmscmd", "head_kj_kg", "efficiency"]
_FEATURES = (
    "efficiency_feature",
    "efficiency_feature_high",
    "power_feature",
    "power_feature_high",
    "reduced_power_feature",
    "reduced_power_feature_high",
    "baseline",
    "flow_source",
)
_ADDED = (
    "running_h",
    "unknown_flow_h",
    "volume_million_m3",
    "volume_half_width",
    "fuel_m3",
    "fuel_unknown_h",
    "co2_t",
)


def month_report(station: Station, month: str | None = None) -> Json:
    """`month` is YYYY-MM; by default the newest with readings."""
    months = UnitMonth.objects.filter(unit__station=station)
    month = month or f"{months.aggregate(last=Max('month'))['last'] or date.today():%Y-%m}"
    if not re.fullmatch(r"(19[7-9]|20[0-9])[0-9]-(0[1-9]|1[0-2])", month):
        raise InputError("month: " + _("a month is written as 2024-03"))
    first = date.fromisoformat(f"{month}-01")
    following = (first + timedelta(31)).replace(day=1)
    start, end = (
        datetime(day.year, day.month, 1, tzinfo=station.zone).astimezone(UTC) for day in (first, following)
    )
    stored, units, findings = StoredUnit.of_station(station), list[Json](), list[Json]()
    for unit in stored:
        history = unit.history(since := start - LONGEST_HOLD, end)
        estimates = fetch_period(Estimate, unit.row.pk, _ESTIMATES, since, end)
        in_force = load_findings(unit.row.findings.all(), since, end)
        units.append(
            {"unit": unit.row.code}
            | unit_totals(history, in_force, estimates, as_datetime64(start), as_datetime64(end))
            | _features(unit, month)
        )
        own = describe_findings(history, load_findings(unit.row.findings.all(), start, end))
        findings += [{"unit": unit.row.code} | finding for finding in own]
    totals = {
        name: sum(known) if (known := [unit[name] for unit in units if unit[name] is not None]) else None
        for name in _ADDED
    }
    if station.sections[1:] or not all(shop.is_parallel for shop in station.shops.all()):
        totals |= {"volume_million_m3": None, "volume_half_width": None}  # gas in series would count twice
    return {
        "station": station.code,
        "month": month,
        "hours": (end - start) / timedelta(hours=1),
        "simulated": station.simulated,
        "stale": months.filter(month=first, stale_from__isnull=False).exists(),
        "totals": totals,
        "units": units,
        "findings": findings,
        "savings": _savings(station, first, following),
    }


def _features(unit: StoredUnit, month: str) -> Json:
    months = Diagnosis.objects.filter(unit=unit.row).values_list("report__months", flat=True).first() or []
    own: Json = next((own for own in months if own["month"] == month), {})
    return {name: own.get(name) for name in _FEATURES}


def _savings(station: Station, first: date, following: date) -> Json | None:
    days = comparable(station.hindsight.filter(day__gte=first, day__lt=following).defer("basis"))
    return total(days) if days else None
