"""The integral features of wear: 1 − S/S0, with S the area under a month's fitted curve.

Intervals come from leaving out blocks of days in turn, because readings are autocorrelated.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from analytics.methods.grouping import quantile
from units.physics.arrays import Floats

CURVES = {
    "efficiency": ("reduced_flow", "efficiency"),
    "power": ("mass_flow", "power"),
    "reduced_power": ("reduced_flow", "reduced_power"),
}
"""Each feature's abscissa and ordinate among the columns of the points."""

_LEAST_OVERLAP = 0.1  # of the narrower of the two ranges
_FEWEST_INSIDE = 4
_POWERS = np.arange(3)[:, None]


@dataclass(frozen=True, eq=False)
class Curve:
    """A robust quadratic in (x − centre)/scale. Of `fits`, the first has all points; others lack a block."""

    x: Floats
    centre: float
    scale: float
    fits: Floats
    memory_factor: float

    @cached_property
    def range(self) -> tuple[float, float]:
        """Without the outermost points, at which the fit is least certain."""
        return quantile(self.x, 0.01), quantile(self.x, 0.99)

    def __call__(self, x: Floats) -> Floats:
        """A row of values for each fit."""
        return self.fits @ ((x - self.centre) / self.scale) ** _POWERS

    def mean_over(self, low: float, high: float) -> tuple[float, float]:
        """The mean value, by Simpson's rule, which is exact; and its relative variance by the jackknife."""
        means = self(np.array([low, (low + high) / 2, high])) @ [1 / 6, 4 / 6, 1 / 6]
        away = means[1:] - means[1:].sum() / (blocks := means.size - 1)
        variance = (blocks - 1) / blocks * (away @ away)
        return float(means[0]), float(self.memory_factor * variance / means[0] ** 2)


@dataclass(frozen=True)
class Feature:
    """`half_width` is the 95% interval's. `own_sd` and `baseline_sd` are the two curves' shares of the error.

    `ambiguity` is the share of the value that is in doubt because the flow came through the passport.
    """

    value: float
    half_width: float
    own_sd: float
    baseline_sd: float
    interval: tuple[float, float]
    ambiguity: float = 0.0


def overlap(curve: Curve, baseline: Curve) -> tuple[float, float] | None:
    """The flows that both have seen, if they are enough to compare on."""
    (low, high), (base_low, base_high) = curve.range, baseline.range
    start, end = max(low, base_low), min(high, base_high)
    inside = min(((each.x >= start) & (each.x <= end)).sum() for each in (curve, baseline))
    is_enough = (
        end - start >= _LEAST_OVERLAP * min(high - low, base_high - base_low) and inside >= _FEWEST_INSIDE
    )
    return (start, end) if is_enough else None


def papers_interval(curves: list[Curve]) -> tuple[float, float]:
    """From the largest monthly minimum, as wide as the narrowest month. It may leave a month's data."""
    start = max(float(curve.x.min()) for curve in curves)
    return start, start + min(float(np.ptp(curve.x)) for curve in curves)


def compare(curve: Curve, baseline: Curve, interval: tuple[float, float]) -> Feature:
    from scipy.special import stdtrit

    if curve is baseline:
        return Feature(0.0, 0.0, np.sqrt(curve.mean_over(*interval)[1]), 0.0, interval)
    (mean, own), (base_mean, base) = curve.mean_over(*interval), baseline.mean_over(*interval)
    ratio, variance = mean / base_mean, own + base + 1e-18
    freedom = variance**2 / (own**2 / (len(curve.fits) - 2) + base**2 / (len(baseline.fits) - 2) + 1e-37)
    half_width = float(stdtrit(freedom, 0.975)) * abs(ratio) * np.sqrt(variance)
    return Feature(1 - ratio, half_width, np.sqrt(own), np.sqrt(base), interval)
