"""A unit's map as two GMDH polynomials, and the part of it that the data cover as speed lines."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np
import pandas as pd

from analytics.methods.fitting.gmdh import Criterion, Selection, select
from units.physics.arrays import Floats, spans

Target: TypeAlias = Literal["head", "pressure_ratio"]

_LINES, _POINTS = 7, 9
_ONE_SPEED = 0.015  # speeds within this of each other are one
_NARROWEST = 0.02  # of its flow: a shorter speed line is none
_FEWEST_NEAR = 5
_FEWEST_DAYS = 20  # with fewer, rows count singly


@dataclass(frozen=True)
class FittedMap:
    """Head is fitted as reduced to nominal speed, against reduced flow and speed: the fan laws are free.

    Pressure ratio is fitted as the paper does, against reduced flow and the speed reduced to `zrt`.
    `exponent` then gives the head: H = zrt·(ε^σ − 1)/σ, with σ = exponent/η.
    """

    target: Target
    nominal_speed: float
    zrt: float
    exponent: float
    has_one_speed: bool
    main: Selection
    efficiency: Selection

    def points(self, rows: pd.DataFrame) -> tuple[Floats, Floats]:
        """The variables and the main target of these `observations`."""
        x, y = _points(rows, self.target, self.nominal_speed, self.zrt)
        return x[:, : 2 - self.has_one_speed], y

    def at(self, inlet_flow: Floats, speed: Floats) -> tuple[Floats, Floats]:
        """Head and efficiency."""
        relative = speed / self.nominal_speed
        x = np.column_stack([inlet_flow / relative, relative])[:, : 2 - self.has_one_speed]
        value, efficiency = self.main.polynomial(x), self.efficiency.polynomial(x)
        if self.target == "head":
            return value * relative**2, efficiency
        return _head(value, self.zrt, self.exponent / efficiency), efficiency


def fit_map(
    rows: pd.DataFrame, nominal_speed: float, target: Target, criterion: Criterion, degree: int
) -> FittedMap:
    """`rows` are `observations`."""
    zrt, ratio, head, efficiency = (
        rows[name].to_numpy() for name in ("zrt", "pressure_ratio", "head", "efficiency")
    )
    usual = float(np.median(zrt))
    x, y = _points(rows, target, nominal_speed, usual)
    has_one_speed = bool(np.ptp(np.quantile(x[:, 1], [0.02, 0.98])) < _ONE_SPEED * np.median(x[:, 1]))
    x = x[:, : 2 - has_one_speed]
    days = rows.index.to_numpy().astype("datetime64[D]").astype(int)
    blocks = days if np.unique(days).size >= _FEWEST_DAYS else None
    exponent = 0.24
    for _ in range(8):  # Newton's method on the median, with ∂ln H/∂σ ≈ ln ε/2
        misses = np.log(head / _head(ratio, zrt, exponent / efficiency))
        exponent += float(np.median(misses * 2 * efficiency / np.log(ratio)))
    main, second = (select(x, values, criterion, degree, blocks) for values in (y, efficiency))
    return FittedMap(target, nominal_speed, usual, exponent, has_one_speed, main, second)


def covered_lines(rows: pd.DataFrame) -> list[tuple[float, Floats]]:
    """Speeds, each with inlet flows from the least to the greatest that the data have near it."""
    speed, flow = rows["speed"].to_numpy(), (rows["inlet_flow"] / rows["speed"]).to_numpy()
    slowest, fastest = np.quantile(speed, [0.01, 0.99])
    if fastest - slowest < _ONE_SPEED * fastest:
        speeds, reach = np.array([np.median(speed)]), np.inf
    else:
        speeds, reach = np.linspace(slowest, fastest, _LINES), (fastest - slowest) / (_LINES - 1)
    near = [flow[np.abs(speed - own) <= reach] for own in speeds]
    ends = np.array([np.quantile(own, [0.01, 0.99]) if own.size >= _FEWEST_NEAR else (1, 1) for own in near])
    stretches = spans(ends[:, 1] > (1 + _NARROWEST) * ends[:, 0])
    first, end = max(stretches, key=lambda own: sum(map(len, near[slice(*own)])), default=(0, 0))
    return [
        (float(n), n * np.linspace(own[0], own[1], _POINTS))
        for n, own in zip(speeds[first:end], ends[first:end], strict=True)
    ]


def _points(rows: pd.DataFrame, target: Target, nominal_speed: float, zrt: float) -> tuple[Floats, Floats]:
    relative = rows["speed"].to_numpy() / nominal_speed
    flow = rows["inlet_flow"].to_numpy() / relative
    if target == "head":
        return np.column_stack([flow, relative]), rows["head"].to_numpy() / relative**2
    return np.column_stack([flow, relative * np.sqrt(zrt / rows["zrt"])]), rows["pressure_ratio"].to_numpy()


def _head(ratio: Floats, zrt: Floats | float, sigma: Floats) -> Floats:
    return zrt * np.expm1(sigma * np.log(np.maximum(ratio, 1e-9))) / sigma
