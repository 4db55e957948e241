"""A unit's condition as the JSON of `gpa diagnose` and of the API, in the clean form's units.

A reason is a code here; `with_words` adds its sentence in the reader's language.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from analytics.methods.condition import periods
from analytics.methods.condition.calibration import FACTORS
from analytics.methods.condition.diagnosis import Calibrated
from analytics.methods.condition.features import CURVES, Curve
from analytics.methods.condition.life import FEWEST_PERIODS, HORIZON_DAYS, Trend
from analytics.methods.condition.periods import Period, split_history, trend_breaks
from analytics.methods.grouping import quantile
from analytics.methods.history import History
from analytics.methods.sensors.findings import EFFICIENCY_SHIFT
from units.files.results import Json, number
from units.files.times import format_times, local_clock
from units.physics.constants import KJ, M3_MIN, MW
from units.physics.drive import ElectricDrive, GasTurbine
from units.text import gettext as _
from units.text import gettext_noop

REASONS = periods.REASONS | {
    "short": gettext_noop("A trend needs four months with a feature since the last maintenance or shift."),
    "no_trend": gettext_noop("Wear shows no significant rise."),
    "no_limit": gettext_noop("The station's file sets no limit of wear (limits.efficiency_feature)."),
    "distant": gettext_noop("At this rate the limit is more than 20 years away."),
}
_SCALES = {"reduced_flow": M3_MIN, "efficiency": 1, "mass_flow": 1, "power": MW, "reduced_power": KJ}
_METER_LAG = 100  # days; a trend keeps to metered months unless the meter has been out for longer
_SHOWN = np.linspace(0, 1, 7)
_YEAR, _DAY_S = 365.25, 86_400


@dataclass(frozen=True)
class _Stretch:
    """The periods between two maintenance events that share the last one's baseline, and their trend."""

    periods: list[Period]
    trend: Trend | None

    @classmethod
    def of(cls, parts: list[Period]) -> "_Stretch":
        parts = [part for part in parts if part.baseline is parts[-1].baseline]
        metered = [part for part in parts if part.source == "meter"]
        if len(metered) >= FEWEST_PERIODS and parts[-1].middle - metered[-1].middle < _METER_LAG:
            parts = metered
        if len(parts) < FEWEST_PERIODS:
            return cls(parts, None)
        features = [part.features["efficiency"] for part in parts]
        value, own_sd, baseline_sd = np.array([(f.value, f.own_sd, f.baseline_sd) for f in features]).T
        days = np.array([part.middle for part in parts])
        return cls(parts, Trend.fit(days, value, own_sd, float(np.median(baseline_sd))))

    @property
    def ambiguity(self) -> float:
        return float(np.mean([period.features["efficiency"].ambiguity for period in self.periods]))

    def wear_at(self, day: float) -> tuple[float, float]:
        """By the trend, or else the nearest period's feature; with the 95% half-width."""
        if self.trend:
            value = self.trend.at(day)
            return value, self.trend.half_width_at(day) + self.ambiguity / (1 - self.ambiguity) * abs(value)
        feature = min(self.periods, key=lambda period: abs(period.middle - day)).features["efficiency"]
        return feature.value, feature.half_width

    @property
    def days(self) -> tuple[float, float]:
        return self.periods[0].points["day"].min(), self.periods[-1].points["day"].max()


def condition_report(history: History, result: Calibrated, months: list[str]) -> Json:
    """`months` are all in which the unit has readings, as YYYY-MM."""
    # Work that is planned, or has no reading after it yet, does not end the present trend.
    times = result.points["time"]
    breaks = [(time, kind) for time, kind in trend_breaks(history, result.findings) if (times >= time).any()]
    whole, parts = split_history(history, result.points, months, breaks)
    stretches = [_Stretch.of(stretch) for stretch in parts]
    present = stretches[-1]
    dates, reason = _limit_date(present, history.station.limits.efficiency_feature)
    return {
        "months": [_month(period) for period in whole],
        "wear": _wear(history, present),
        "after_shift": bool(breaks) and breaks[-1][1] == EFFICIENCY_SHIFT,
        "limit": history.station.limits.efficiency_feature,
        "limit_date": dates,
        "no_date_reason": reason,
        "trends": [_trend(stretch.trend, *stretch.days) for stretch in stretches if stretch.trend],
        "maintenance": _maintenance(history, breaks, stretches),
        "calibration": _calibration(history, result),
    }


def with_words(report: Json) -> Json:
    def sentence(code: str | None) -> str | None:
        return code and _(REASONS[code])

    months = [month | {"reason_text": sentence(month["reason"])} for month in report["months"]]
    return report | {"months": months, "no_date_reason_text": sentence(report["no_date_reason"])}


def _number(value: float) -> float | None:
    return number(value, 6)


def _date(day: float) -> str:
    return str(np.datetime64(int(np.clip(day, 0, 100_000)), "D"))


def _month(period: Period) -> Json:
    rows = {source: int(period.by_source[source]["rows"].sum()) for source in periods.SOURCES}
    result: Json = {
        "month": period.month,
        "points": rows[period.source] if period.source else max(rows.values()),
        "flow_source": period.source,
        "baseline": period.baseline and period.baseline.month,
        "reason": period.reason,
    }
    for name in CURVES:
        feature = period.features.get(name)
        for suffix, side in (("", 0), ("_low", -1), ("_high", 1)):
            result[f"{name}_feature{suffix}"] = feature and _number(feature.value + side * feature.half_width)
    for column in ("drive_efficiency", "fuel_ratio"):
        by_source = (_number(quantile(own[column])) for own in period.by_source.values())
        result[column] = next((median for median in by_source if median is not None), None)
    return result | {"curves": {name: _curves(period, name) for name in period.features}}


def _curves(period: Period, name: str) -> Json:
    """The period's fitted curve and its baseline's, each over its own flows, and the interval compared."""
    assert period.baseline
    assert period.source
    x_scale, y_scale = (_SCALES[column] for column in CURVES[name])
    result: Json = {"interval": [_number(end / x_scale) for end in period.features[name].interval]}
    for key, owner in (("month", period), ("baseline", period.baseline)):
        result[key] = _shown(owner.curves[period.source][name], x_scale, y_scale)
    return result


@lru_cache(maxsize=16)  # a baseline's are shown with every month
def _shown(curve: Curve, x_scale: float, y_scale: float) -> list[list[float | None]]:
    x = curve.range[0] + (curve.range[1] - curve.range[0]) * _SHOWN
    pairs = zip((x / x_scale).tolist(), (curve(x)[0] / y_scale).tolist(), strict=True)
    return [[number(a, 6), number(b, 6)] for a, b in pairs]


def _trend(trend: Trend, first: float, last: float) -> Json:
    return {
        "from": _date(first),
        "to": _date(last),
        "wear_from": _number(trend.at(first)),
        "wear_to": _number(trend.at(last)),
        "per_year": _number(trend.slope * _YEAR),
        "per_year_half_width": _number(trend.slope_half_width * _YEAR),
        "significant": bool(trend.is_rising),
    }


def _limit_date(present: _Stretch, limit: float | None) -> tuple[Json | None, str | None]:
    trend = present.trend
    if trend is None:
        return None, "short"
    if not trend.is_rising:
        return None, "no_trend"
    if limit is None:
        return None, "no_limit"
    doubt = present.ambiguity
    days = [trend.crossing(limit * share)[end] for end, share in enumerate((1 - doubt, 1, 1 + doubt))]
    if days[1] > present.days[1] + HORIZON_DAYS:
        return None, "distant"
    return dict(zip(("earliest", "expected", "latest"), map(_date, days), strict=True)), None


def _wear(history: History, present: _Stretch) -> Json | None:
    if not present.periods:
        return None
    last, day = present.periods[-1], present.days[1]
    value, half_width = present.wear_at(day)
    assert last.baseline
    return {
        "date": _date(day),
        "value": _number(value),
        "half_width": _number(half_width),
        "baseline": last.baseline.month,
        "flow_source": "meter" if all(period.source == "meter" for period in present.periods) else "passport",
        **_cost(history, last, value, half_width),
    }


def _cost(history: History, period: Period, share: float, half_width: float) -> Json:
    """What this share of the period's power takes in a day of running, and the half-width of that."""
    points, drive = period.by_source[period.source or "passport"], history.machines[-1].drive
    power = float(np.average(points["power"], weights=points["rows"]))
    per_share = {"power_mw": power / MW, "fuel_m3_day": np.nan, "electricity_mwh_day": np.nan}
    if isinstance(drive, GasTurbine):
        per_share["fuel_m3_day"] = drive.input_for(power) * _DAY_S / quantile(points["heating_value"])
    elif isinstance(drive, ElectricDrive):
        per_share["electricity_mwh_day"] = drive.input_for(power) / MW * 24
    cost = {name: _number(share * value) for name, value in per_share.items()}
    return cost | {f"{name}_half_width": _number(half_width * value) for name, value in per_share.items()}


def _maintenance(
    history: History, breaks: list[tuple[np.datetime64, str]], stretches: list[_Stretch]
) -> list[Json]:
    """What each event won back: the wear just before it, less the wear just after, on one baseline."""
    entries = []
    for (time, kind), before, after in zip(breaks, stretches, stretches[1:], strict=False):
        if kind == EFFICIENCY_SHIFT:
            continue
        entry: Json = {
            "time": format_times(np.array([time]), history.station.zone)[0],
            "kind": kind,
            "regained": None,
        }
        if before.periods and after.periods and before.periods[-1].baseline is after.periods[0].baseline:
            day = float(
                local_clock(np.array([time]), history.station.zone).astype("datetime64[D]").astype(float)[0]
            )
            (old, old_width), (new, new_width) = before.wear_at(day), after.wear_at(day)
            half_width = float(np.hypot(old_width, new_width))
            cost = _cost(history, before.periods[-1], old - new, half_width)
            entry["regained"] = {"value": _number(old - new), "half_width": _number(half_width), **cost}
        entries.append(entry)
    return entries


def _calibration(history: History, result: Calibrated) -> Json | None:
    """The newest day with a measured flow, for the passport version of the newest readings or flow test."""
    versions = [*history.version_at(result.points["time"][-1:]), *result.calibration.columns["version"][-1:]]
    nodes = result.calibration.of_version(max(versions, default=-1))
    if nodes is None or not (measured := np.flatnonzero(nodes["rows"])).size:
        return None
    ends = nodes["time"][measured[[0, -1]]].astype("datetime64[s]")
    first, last = format_times(ends, history.station.zone)
    newest = {name: _number(nodes[name][measured[-1]]) for name in (*FACTORS, "head_sd", "efficiency_sd")}
    return {"from": first, "to": last, "rows": int(nodes["rows"].sum()), **newest}
