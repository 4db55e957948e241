"""The rotor's inertia or time constant from a logged transient, by fitting a simulated speed to the log.

With e = ω²/2, both are `size` in  size·e′ = a·fuel + b − load − stiffness·(e − logged e).  For inertia, the
load is the shaft power that the passport gives at the logged speed and flow, and the stiffness is its slope.
For a time constant they are the logged e, and 1. The drive's a and b are fitted: its rating is not needed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import least_squares
from scipy.signal import fftconvolve
from scipy.stats import t as student

from units.physics.arrays import Floats

_LAG_GAIN = 0.9  # a lag of the drive is kept if it leaves no more than this of the squared misses


@dataclass(frozen=True)
class Identified:
    """`low` and `high` bound the 95% interval of `size`. `explained` is the share of the speed's variance."""

    size: float
    low: float
    high: float
    time_constant: float
    fuel_slope: float
    lag: float
    speed: Floats
    explained: float


class _Fit:
    """The parameters are ln size, the fuel log's shift in time, and perhaps ln of the drive's lag."""

    def __init__(self, times: Floats, speed: Floats, fuel: Floats, load: Floats, stiffness: Floats) -> None:
        self.times, self.energy, self.fuel, self.stiffness = (
            times,
            speed**2 / 2,
            fuel - fuel.mean(),
            stiffness,
        )
        self.forcing = stiffness * self.energy - load

    def columns(self, parameters: Floats) -> Floats:
        """The responses to the known forcing, to the fuel, to a constant, and to the first state."""
        fuel = np.interp(self.times - parameters[1], self.times, self.fuel)
        if parameters.size > 2:
            fuel = (
                fuel[0]
                + _follow(self.times, np.exp(-parameters[2]) + 0 * fuel, fuel[:, None] - fuel[0])[:, 0]
            )
        targets = np.column_stack([self.forcing, fuel, 1 + 0 * fuel]) / self.stiffness[:, None]
        rates = self.stiffness / np.exp(parameters[0])
        decay = np.exp(-np.append(0, np.cumsum(np.diff(self.times) * (rates[1:] + rates[:-1]) / 2)))
        return np.column_stack([_follow(self.times, rates, targets), decay])

    def solve(self, parameters: Floats) -> tuple[Floats, Floats]:
        """The misses, and the best coefficients of the last three columns."""
        columns = self.columns(parameters)
        scale = np.linalg.norm(columns[:, 1:], axis=0) + 1e-300
        weights = np.linalg.lstsq(columns[:, 1:] / scale, self.energy - columns[:, 0])[0] / scale
        return (columns[:, 0] + columns[:, 1:] @ weights - self.energy) / self.energy.mean(), weights

    def best(
        self, starts: list[list[float]], bounds: tuple[list[float], list[float]]
    ) -> tuple[Floats, float]:
        start = min(starts, key=lambda own: float(np.sum(self.solve(np.array(own))[0] ** 2)))
        result = least_squares(lambda own: 1e3 * self.solve(own)[0], start, bounds=bounds)
        return result.x, float(result.cost)


def identify(times: Floats, speed: Floats, fuel: Floats, load: Floats, stiffness: Floats) -> Identified:
    fit, step, span = (
        _Fit(times, speed, fuel, load, stiffness),
        float(np.median(np.diff(times))),
        np.ptp(times),
    )
    usual = np.log(stiffness.mean())
    sizes = usual + np.linspace(np.log(step / 4), np.log(span), 25)
    low, high = [sizes[0] - 1, -step], [sizes[-1] + 1, step]
    parameters, cost = fit.best([[size, 0] for size in sizes], (low, high))
    lags = parameters[0] - usual + np.log([0.1, 0.2, 0.4])
    starts = [[parameters[0] - 0.2, 0, lag] for lag in lags]
    with_lag, its_cost = fit.best(starts, ([low[0] - 1, low[1], lags[0] - 2], [*high, lags[-1] + 1]))
    if its_cost < _LAG_GAIN * cost:
        parameters = with_lag
        if (
            parameters[2] > parameters[0] - usual
        ):  # two lags in a row can be swapped; the rotor's is the longer
            parameters = np.array([parameters[2] + usual, parameters[1], parameters[0] - usual])
    misses, weights = fit.solve(parameters)
    size, time_constant = np.exp(parameters[0]), np.exp(parameters[0] - usual)
    spread = np.exp(min(_half_width(fit, parameters, time_constant / step), 20))
    return Identified(
        *(size, size / spread, size * spread, time_constant, weights[0]),
        lag=float(np.exp(parameters[2])) if parameters.size > 2 else 0,
        speed=np.sqrt(2 * np.maximum(fit.energy + misses * fit.energy.mean(), 0)),
        explained=1 - np.mean(misses**2) / np.var(fit.energy / fit.energy.mean()),
    )


def _half_width(fit: _Fit, parameters: Floats, rows_per_time_constant: float) -> float:
    """Of ln size. The misses linger, since noise on the fuel and the flow passes through the rotor."""
    misses, nudges = fit.solve(parameters)[0], 1e-4 * np.eye(parameters.size)
    slopes = np.column_stack([(fit.solve(parameters + nudge)[0] - misses) / 1e-4 for nudge in nudges])
    influence, count = np.linalg.pinv(slopes)[0], misses.size
    width = int(min(6 * rows_per_time_constant + 3, count / 3))
    lags = np.arange(-width, width + 1)
    covariance = (
        fftconvolve(misses, misses[::-1])[count - 1 + lags] / count * (1 - np.abs(lags) / (width + 1))
    )
    variance = influence @ fftconvolve(influence, covariance, "same")
    stretches = max(count / max(2 * rows_per_time_constant, 1) - parameters.size - 3, 1)
    return float(student.ppf(0.975, stretches) * np.sqrt(variance * (1 + (parameters.size + 3) / stretches)))


def _follow(times: Floats, rates: Floats, targets: Floats) -> Floats:
    """x′ = rate·(target − x) from 0, for each column; exact where targets are straight between rows."""
    steps = (np.diff(times) * (rates[1:] + rates[:-1]) / 2)[:, None]
    kept, mean_kept = np.exp(-steps), -np.expm1(-steps) / steps
    pushes = targets[1:] * (1 - mean_kept) + targets[:-1] * (mean_kept - kept)
    bands = np.array([np.ones(times.size), np.append(-kept[:, 0], 0)])
    return np.asarray(solve_banded((1, 0), bands, np.vstack([0 * targets[:1], pushes])))
