"""Robust quadratics through the points of many periods at once, each also without every block of days."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from analytics.methods.condition.features import CURVES, Curve
from analytics.methods.grouping import quantile
from units.physics.arrays import Bools, Columns, Floats, Ints

FEWEST_POINTS, FEWEST_DAYS = 18, 5
_BLOCKS = 8
_AT_ONCE = 8  # periods: their arrays stay in the processor's cache

# How far a machine's efficiency curve may differ from its passport's, in ∂ln η/∂ln q and in half the
# second derivative. Flows taken from head share their noise with efficiency, and can tell nothing of that.
_LEEWAY = {True: (0.15, 0.7), False: (1e-5, 1e-5)}


@dataclass(frozen=True)
class _Sample:
    """A period's points that are fitted. `x` and `y` have a row for each of the `CURVES`.

    `passport` is its efficiency at the points: the slope and bend that a fit keeps where its flows are few.
    """

    x: Floats
    y: Floats
    day: Floats
    day_rank: Ints
    passport: Floats
    leeway: tuple[float, float]

    @classmethod
    def of(cls, points: Columns) -> "_Sample | None":
        if points["day"].size < FEWEST_POINTS:
            return None
        # A meter's dip is far from the month's other points, where a fit cannot outvote it.
        astray = np.abs(points["head_residual"] - quantile(points["head_residual"]))
        rows = np.flatnonzero(astray <= max(6 * quantile(astray), 0.03))
        days, rank = np.unique(points["day"][rows], return_inverse=True)
        if rows.size < FEWEST_POINTS or days.size < FEWEST_DAYS:
            return None
        x, y = (
            np.array([points[name][rows] for name in axis]) for axis in zip(*CURVES.values(), strict=True)
        )
        passport = points["efficiency"][rows] / np.exp(points["efficiency_residual"][rows])
        return cls(x, y, days[rank], rank, passport, _LEEWAY[bool(points["metered"][0])])

    @property
    def blocks(self) -> int:
        return min(_BLOCKS, int(self.day_rank.max()) + 1)

    @property
    def block(self) -> Ints:
        return self.day_rank * self.blocks // (self.day_rank.max() + 1)


def fit_curves(periods: Sequence[Columns]) -> list[dict[str, Curve] | None]:
    """For each period's points, which need a column `day`; None where they are too few."""
    samples = [_Sample.of(points) for points in periods]
    usable = [sample for sample in samples if sample]
    fitted = (
        own for first in range(0, len(usable), _AT_ONCE) for own in _fit(usable[first : first + _AT_ONCE])
    )
    return [next(fitted) if sample else None for sample in samples]


def _fit(samples: list[_Sample]) -> list[dict[str, Curve]]:
    """The axes are period, curve, fit and point. Short periods are filled with points of no weight."""
    sizes = np.array([sample.day.size for sample in samples])
    is_real = (np.arange(sizes.max()) < sizes[:, None])[:, None, None]
    x, y, day, block, passport = (
        _filled([np.atleast_2d(getattr(sample, name)) for sample in samples], sizes)
        for name in ("x", "y", "day", "block", "passport")
    )
    centre = _median(x, is_real)
    scale = np.maximum(np.std(x, axis=-1, keepdims=True, where=is_real), 1e-3 * centre)
    # Wear within the month is a term of its own, or it would count as noise. The curve is the mean day's.
    at, since = (x - centre) / scale, day - np.mean(day, axis=-1, keepdims=True, where=is_real)
    design = np.concatenate(np.broadcast_arrays(1, at, at**2, since), axis=2) * is_real
    usual, stiffness = np.zeros((2, *centre.shape[:3], 4))
    first = np.s_[:, :1]  # efficiency
    shape = _Design(design[first]).solve(passport, is_real * 1.0, stiffness[first]) * [1, 1, 1, 0]
    usual[first] = shape * _median(y[first] / np.where(is_real, passport, 1), is_real)
    leeway = np.array([sample.leeway for sample in samples])[:, None, None]
    stiffness[:, :1, :, 1:3] = (usual[:, :1, :, :1] * leeway * (scale / centre)[first] ** [1, 2]) ** -2

    y, spread = y - usual @ design, 0.01 * _median(y, is_real)
    least_spread, kept = 1e-4 * spread, is_real & (block != np.arange(-1, _BLOCKS)[:, None])
    weights, problem = kept * 1.0, _Design(design)
    for _ in range(6):
        fits = problem.solve(y, weights, stiffness * spread**2)
        residuals = y - fits @ design
        spread = np.maximum(_median(np.abs(residuals[:, :, :1]), is_real) / 0.6745, least_spread)
        weights = kept * np.maximum(1 - (residuals / (6 * spread)) ** 2, 0) ** 2  # Tukey's biweight

    def curve(sample: _Sample, own: tuple[int, int]) -> Curve:
        weight, residual = (values[own][0, : sample.day.size] for values in (weights, residuals))
        daily = np.bincount(sample.day_rank, weight * residual) / np.bincount(sample.day_rank)
        place, blocks = (centre[own].item(), scale[own].item()), sample.blocks
        own_fits = (fits[own] + usual[own])[: blocks + 1, :3]
        return Curve(sample.x[own[1]][weight > 0], *place, own_fits, _memory_factor(daily, blocks))

    return [{name: curve(own, (i, k)) for k, name in enumerate(CURVES)} for i, own in enumerate(samples)]


class _Design:
    """Weighted least squares on the same terms, for many sets of weights."""

    def __init__(self, terms: Floats) -> None:
        self._terms = terms.swapaxes(2, 3)
        self._products = (
            (terms[:, :, None] * terms[:, :, :, None]).reshape(*terms.shape[:2], 16, -1).swapaxes(2, 3)
        )

    def solve(self, y: Floats, weights: Floats, stiffness: Floats) -> Floats:
        normal = weights @ self._products
        normal[..., ::5] += stiffness + 1e-10
        right = weights @ (self._terms * y.swapaxes(2, 3))
        return np.linalg.solve(normal.reshape(*right.shape, 4), right[..., None])[..., 0]


def _filled(tables: list[Floats], sizes: Ints) -> Floats:
    filled = np.zeros((len(tables), len(tables[0]), 1, sizes.max()))
    for own, table in zip(filled, tables, strict=True):
        own[:, 0, : table.shape[1]] = table
    return filled


def _median(values: Floats, is_real: Bools) -> Floats:
    ordered, count = np.sort(np.where(is_real, values, np.inf)), is_real.sum(axis=-1, keepdims=True)
    return (
        np.take_along_axis(ordered, (count - 1) // 2, -1) + np.take_along_axis(ordered, count // 2, -1)
    ) / 2


def _memory_factor(daily: Floats, blocks: int) -> float:
    """How much variance the blocks miss, if daily residuals are a first-order autoregression."""
    count = daily.size
    found = float(daily[1:] @ daily[:-1] / (daily @ daily + 1e-300))
    rho = min(max(found + (1 + 4 * found) / count, 0), 0.8)  # a short series shows less than there is

    def inflation(days: float) -> float:
        return float((1 + rho) / (1 - rho) - 2 * rho * (1 - rho**days) / (days * (1 - rho) ** 2))

    ratio = inflation(count) / inflation(count / blocks)
    return ratio * (blocks - 1) / (blocks - ratio)
