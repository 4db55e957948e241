"""Calendar months, and their parts between maintenance events, each compared with its baseline."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice

import numpy as np

from analytics.methods.condition.curve_fits import fit_curves
from analytics.methods.condition.features import CURVES, Curve, Feature, compare, overlap, papers_interval
from analytics.methods.history import History
from analytics.methods.sensors.findings import EFFICIENCY_SHIFT, Finding
from units.files.times import local_clock
from units.physics.arrays import Columns, Times, groups, take
from units.text import gettext_noop

SOURCES = ("meter", "passport")
_FULL_MONTH = 14  # days
_SHAPE_ERROR = 0.15  # in ∂ln η/∂ln q, where the shape is the passport's
_WIDEST = 0.04  # a feature that is known no better than this says nothing about wear
REASONS = {
    "few_points": gettext_noop("Too few trusted, steady readings."),
    "no_baseline": gettext_noop("There is no baseline month with enough readings."),
    "scattered": gettext_noop("The readings scatter too much to tell."),
    "no_overlap": gettext_noop("The unit ran at other flows than in the baseline month."),
}


@dataclass(eq=False)
class Period:
    """`features` lacks a feature that cannot be had, and `reason` tells why efficiency's cannot."""

    month: str
    points: Columns
    curves: dict[str, dict[str, Curve]] = field(default_factory=dict)
    """By each source of flow that has points enough."""
    baseline: "Period | None" = None
    source: str | None = None
    features: dict[str, Feature] = field(default_factory=dict)
    reason: str | None = None

    @cached_property
    def by_source(self) -> dict[str, Columns]:
        return {
            source: take(self.points, self.points["metered"] == (source == "meter")) for source in SOURCES
        }

    @property
    def epoch(self) -> int:
        return int(self.points["epoch"].max(initial=-1))

    @cached_property
    def middle(self) -> float:
        """In days since 1970, on the station's clock."""
        return float(self.by_source[self.source or "passport"]["day"].mean()) + 0.5


def trend_breaks(history: History, findings: list[Finding]) -> list[tuple[np.datetime64, str]]:
    """The time and kind of each maintenance event that changes a machine, and of each unexplained shift."""
    shifts = [(f.first + (f.last - f.first) // 2, f.kind) for f in findings if f.kind == EFFICIENCY_SHIFT]
    return sorted(shifts + history.renewals)


def split_history(
    history: History, points: Columns, months: list[str], events: list[tuple[np.datetime64, str]]
) -> tuple[list[Period], list[list[Period]]]:
    """Every month; and for each stretch between `events`, the parts of months in it.

    An overhaul or a new passport starts a new baseline, unless one was chosen. Of a month that holds
    such a start, only the days after it make the month.
    """
    times = points["time"]
    clock = local_clock(times, history.station.zone)
    starts: Times = np.sort([*(time for time, kind in events if kind == "overhaul"), *history.version_starts])
    points = points | {
        "day": clock.astype("datetime64[D]").astype(float),
        "epoch": starts.searchsorted(times, "right"),
        "stretch": np.array([time for time, _kind in events], "datetime64[us]").searchsorted(times, "right"),
    }
    calendar = np.maximum.accumulate(clock.astype("datetime64[M]"))  # a clock may go back at midnight
    whole, parts, stretches = [], [], [list[Period]() for _ in range(len(events) + 1)]
    for month in months:
        first, end = calendar.searchsorted(np.datetime64(month) + np.arange(2))
        own = take(points, slice(first, end))
        last_epoch = int(own["epoch"].searchsorted(own["epoch"].max(initial=-1)))
        whole.append(period := Period(month, take(own, slice(last_epoch, None))))
        for _label, rows in groups(own["stretch"] + own["epoch"]):  # neither ever falls
            if rows[0] != last_epoch or rows[-1] != end - first - 1:
                parts.append(part := Period(month, take(own, rows)))
            else:
                part = period
            stretches[own["stretch"][rows[0]]].append(part)
    keys = [(period, source) for period in whole + parts for source in SOURCES]
    for (period, source), curves in zip(keys, fit_curves([p.by_source[s] for p, s in keys]), strict=True):
        period.curves |= {source: curves} if curves else {}

    candidates = defaultdict[int, list[Period]](list)
    for period in (period for period in whole if period.curves):
        candidates[period.epoch].append(period)
    baselines = {epoch: _first_good(good) for epoch, good in candidates.items()}
    chosen = next((period for period in whole if period.month == history.unit.baseline_month), None)
    for period in whole + parts:
        period.baseline = chosen if history.unit.baseline_month else baselines.get(period.epoch)
    for period in whole + parts:
        _compare(history, period, whole if history.unit.feature_interval == "paper" else None)
    return whole, [[part for part in stretch if "efficiency" in part.features] for stretch in stretches]


def _first_good(months: list[Period]) -> Period:
    """Everything is measured against it, so a stub of a month gives way to a fuller one just after."""
    months = list(islice(filter(_is_sharp, months), 3)) or months[:3]
    return next((month for month in months if np.unique(month.points["day"]).size >= _FULL_MONTH), months[0])


def _is_sharp(month: Period) -> bool:
    """Whether a month like it could be compared with it."""
    curves = (own["efficiency"] for own in month.curves.values())
    return any(compare(replace(curve), curve, curve.range).half_width <= _WIDEST for curve in curves)


def _compare(history: History, period: Period, all_months: list[Period] | None) -> None:
    """By metered flow if both periods have it. With `all_months`, over the paper's interval."""
    baseline = period.baseline
    if not period.curves or baseline is None or not baseline.curves:
        period.reason = "no_baseline" if period.curves else "few_points"
        return
    period.reason = "no_overlap"
    for source in (source for source in SOURCES if source in period.curves and source in baseline.curves):
        for name in CURVES:
            curve, base = period.curves[source][name], baseline.curves[source][name]
            if all_months is None:
                interval = overlap(curve, base)
            else:
                peers = [m for m in all_months if m.baseline is baseline and source in m.curves]
                interval = papers_interval([base, *(month.curves[source][name] for month in peers)])
            if interval:
                period.features[name] = compare(curve, base, interval)
        feature = period.features.get("efficiency")
        if feature and feature.half_width <= _WIDEST:
            period.source, period.reason = source, None
            if source == "passport":
                _allow_for_passport(history, period)
            return
        period.features.clear()
        period.reason = "scattered" if feature else period.reason


def _allow_for_passport(history: History, period: Period) -> None:
    """Head lost to wear passes for more flow, and so moves the points along the efficiency curve.

    The interval allows for a loss of head as large as that of efficiency, and for a curve that is not
    quite the passport's. Power goes with flow, and takes the whole of its error.
    """
    assert period.baseline
    feature = period.features["efficiency"]
    passport = history.machines[history.version_at(period.points["time"][-1:])[0]].passport
    flows = np.array([each.curves["passport"]["efficiency"].centre for each in (period.baseline, period)])
    ends = passport.at(flows.mean() * np.array([0.97, 1.03]), np.array(passport.nominal_speed))
    by_efficiency, by_head = (abs(np.log(values[1] / values[0])) for values in (ends.efficiency, ends.head))
    ambiguity = min(float(by_efficiency / max(by_head, 1e-9)) + 0.1, 0.6)
    by_shape = _SHAPE_ERROR * abs(float(np.log(flows[1] / flows[0])))
    half_width = float(np.hypot(feature.half_width, by_shape)) + ambiguity / (1 - ambiguity) * abs(
        feature.value
    )
    flow_error = (abs(feature.value) + half_width) * 0.06 / max(float(by_head), 0.006)
    for name, other in period.features.items():
        period.features[name] = replace(other, half_width=other.half_width + flow_error)
    period.features["efficiency"] = replace(feature, half_width=half_width, ambiguity=ambiguity)
