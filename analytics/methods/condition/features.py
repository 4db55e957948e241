"""The integral features of wear: 1 − S/S0, with S the area under a month's fitted curve.

Intervals come from leaving out blocks of days in turn, because readings are autocorrelated.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from units.physics.arrays import Floats

CURVES = {
    "efficiency": ("reduced_flow", "efficiency"),
    "power": ("mass_flow", "power"),
    "reduced_power": ("reduced_flow", "reduced_power"),
}
"""Each feature's abscissa and ordinate among the columns of the points."""

FEWEST_POINTS, FEWEST_DAYS = 18, 5
_BLOCKS = 8
_LEAST_OVERLAP = 0.1  # of the narrower of the two ranges
_FEWEST_INSIDE = 4


# How far a machine's efficiency curve may differ from its passport's, in ∂ln η/∂ln q and in half the
# second derivative. Flows taken from head share their noise with efficiency, and can tell nothing of that.
_LEEWAY = {True: (0.15, 0.7), False: (1e-5, 1e-5)}


@dataclass(frozen=True)
class Shape:
    """The passport's values at the points: the slope and bend that a fit keeps where its flows are few."""

    values: Floats
    leeway: tuple[float, float]


@dataclass(frozen=True)
class Curve:
    """A robust quadratic in (x − centre)/scale. Of `fits`, the first has all points; others lack a block."""

    x: Floats
    centre: float
    scale: float
    fits: Floats
    memory_factor: float

    @classmethod
    def fit(cls, x: Floats, y: Floats, day: Floats, shape: Shape | None = None) -> "Curve":
        centre = float(np.median(x))
        scale = max(float(np.std(x)), 1e-3 * centre)
        # Wear within the month is a term of its own, or it would count as noise. The curve is the mean day's.
        design = np.column_stack([np.vander((x - centre) / scale, 3, increasing=True), day - day.mean()])
        usual, stiffness = np.zeros(4), np.zeros(4)
        if shape:
            usual = _least_squares(design, shape.values, np.ones((1, x.size)), stiffness)[0] * [1, 1, 1, 0]
            usual *= np.median(y / shape.values)
            stiffness[1:3] = (usual[0] * np.array(shape.leeway) * (scale / centre) ** np.array([1, 2])) ** -2
        y, spread = y - design @ usual, 0.01 * float(np.median(y))
        least_spread = 1e-4 * spread
        days, rank = np.unique(day, return_inverse=True)
        count = min(_BLOCKS, days.size)
        kept = rank * count // days.size != np.arange(-1, count)[:, None]
        weights = kept * 1.0
        for _ in range(6):
            fits = _least_squares(design, y, weights, stiffness * spread**2)
            residuals = y - fits @ design.T
            spread = max(float(np.median(np.abs(residuals[0]))) / 0.6745, least_spread)
            weights = kept * np.maximum(1 - (residuals / (6 * spread)) ** 2, 0) ** 2  # Tukey's biweight
        daily = np.bincount(rank, weights[0] * residuals[0]) / np.bincount(rank)
        return cls(x[weights[0] > 0], centre, scale, (fits + usual)[:, :3], _memory_factor(daily, count))

    @property
    def range(self) -> tuple[float, float]:
        """Without the outermost points, at which the fit is least certain."""
        low, high = np.quantile(self.x, [0.01, 0.99])
        return float(low), float(high)

    def __call__(self, x: Floats) -> Floats:
        """A row of values for each fit."""
        return self.fits @ np.vander((x - self.centre) / self.scale, 3, increasing=True).T

    def mean_over(self, low: float, high: float) -> tuple[float, float]:
        """The mean value, by Simpson's rule, which is exact; and its relative variance by the jackknife."""
        means = self(np.array([low, (low + high) / 2, high])) @ [1 / 6, 4 / 6, 1 / 6]
        return float(means[0]), float(
            self.memory_factor * (means.size - 2) * np.var(means[1:]) / means[0] ** 2
        )


def _memory_factor(daily: Floats, blocks: int) -> float:
    """How much variance the blocks miss, if daily residuals are a first-order autoregression."""
    count = daily.size
    found = daily[1:] @ daily[:-1] / (daily @ daily + 1e-300)
    rho = float(np.clip(found + (1 + 4 * found) / count, 0, 0.8))  # a short series shows less than there is

    def inflation(days: float) -> float:
        return float((1 + rho) / (1 - rho) - 2 * rho * (1 - rho**days) / (days * (1 - rho) ** 2))

    ratio = inflation(count) / inflation(count / blocks)
    return ratio * (blocks - 1) / (blocks - ratio)


def _least_squares(design: Floats, y: Floats, weights: Floats, stiffness: Floats) -> Floats:
    normal = (weights[:, None] * design.T) @ design + np.diag(stiffness + 1e-10)
    return np.linalg.solve(normal, ((weights * y) @ design)[..., None])[..., 0]


def fit_curves(points: pd.DataFrame) -> dict[str, Curve] | None:
    """None if the points are too few. They need a column `day`."""
    if len(points):  # a meter's dip is far from the month's other points, where a fit cannot outvote it
        astray = (points["head_residual"] - points["head_residual"].median()).abs()
        points = points[astray <= max(6 * astray.median(), 0.03)]
    if len(points) < FEWEST_POINTS or points["day"].nunique() < FEWEST_DAYS:
        return None
    day = points["day"].to_numpy()
    passport = (points["efficiency"] / np.exp(points["efficiency_residual"])).to_numpy()
    shapes = {"efficiency": Shape(passport, _LEEWAY[bool(points["metered"].iloc[0])])}
    return {
        name: Curve.fit(points[x].to_numpy(), points[y].to_numpy(), day, shapes.get(name))
        for name, (x, y) in CURVES.items()
    }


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
