"""The rotor's inertia or time constant from a logged transient, by fitting a simulated speed to the log.

With e = ω²/2, both are `size` in  size·e′ = a·fuel + b − load − stiffness·(e − logged e).  For inertia, the
load is the shaft power that the passport gives at the logged speed and flow, and the stiffness is its slope.
For a time constant they are the logged e, and 1. The drive's a and b are fitted: its rating is not needed.
"""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import least_squares
from scipy.special import stdtrit

from units.physics.arrays import Floats

_CLEARLY = 6.0  # a fit is worse than another beyond this many variances of a miss, each counted once
_QUICKEST_ROTOR, _LONGEST_LAG = 1.0, 15.0  # s
_SLACK = 1.1  # on the cost: the meters' noise passes a light rotor more freely, and makes it look worse
_WIDER = 1.25  # the memory of the misses is underrated on a short log
_PROFILE = 0.06  # the step of ln size


@dataclass(frozen=True)
class Identified:
    """`low` and `high` bound every size that fits. `explained` is the share of the speed's variance.

    A fit is clearly worse than this one if its `cost` is above `cost_limit`.
    """

    size: float
    low: float
    high: float
    time_constant: float
    fuel_slope: float
    lag: float
    speed: Floats
    explained: float
    cost: float
    cost_limit: float


class _Fit:
    """The parameters are ln size, the fuel log's shift in time, and the drive's lag."""

    def __init__(self, times: Floats, speed: Floats, fuel: Floats, load: Floats, stiffness: Floats) -> None:
        self.times, self.energy, self.stiffness = times, speed**2 / 2, stiffness
        self.fuel, self.forcing = fuel - fuel.mean(), stiffness * self.energy - load
        self.step = float(np.median(np.diff(times)))

    def columns(self, parameters: Floats) -> Floats:
        """The responses to the known forcing, to the fuel, to a constant, and to the first state."""
        fuel = np.interp(self.times - parameters[1], self.times, self.fuel)
        if parameters[2] > 1e-9:
            fuel = fuel[0] + _follow(self.times, 1 / parameters[2] + 0 * fuel, fuel[:, None] - fuel[0])[:, 0]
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

    def cost(self, parameters: Floats) -> float:
        return float(np.sum(self.solve(parameters)[0] ** 2))

    def best(self, starts: list[tuple[float, float]], free: list[int]) -> Floats:
        """From the best of these pairs of ln size and lag, with only the `free` parameters moved."""
        parameters = min((np.array([size, 0, lag]) for size, lag in starts), key=self.cost)
        bounds = np.array([parameters[0] + np.array([-3, 3]), [-self.step, self.step], [0, _LONGEST_LAG]])

        def misses(own: Floats) -> Floats:
            parameters[free] = own
            return 1e3 * self.solve(parameters)[0]

        parameters[free] = least_squares(misses, parameters[free], bounds=bounds[free].T, ftol=1e-4).x
        return parameters

    def cost_limit(self, parameters: Floats) -> float:
        """Misses that linger count as fewer."""
        misses = self.solve(parameters)[0]
        products = _convolve(misses, misses[::-1])[misses.size - 1 :]
        memory = 2 * products[: np.argmax(products <= 0)].sum() / products[0] - 1
        return float(products[0] * (1 + _CLEARLY / max(misses.size / memory - 6, 2)))


def identify(
    times: Floats,
    speed: Floats,
    fuel: Floats,
    load: Floats,
    stiffness: Floats,
    lag: float | None = None,
    is_thorough: bool = True,
) -> Identified:
    """A drive's `lag` that is not given is fitted, and left at nought unless the log shows one.

    A slow drive before a light rotor can look like the reverse. So if `is_thorough`, each size is tried with
    its own best lag, and the interval holds all that are not clearly worse.
    """
    fit, usual = _Fit(times, speed, fuel, load, stiffness), np.log(stiffness.mean())
    sizes = usual + np.linspace(np.log(fit.step / 4), np.log(np.ptp(times)), 25)
    parameters, rivals = fit.best([(size, lag or 0) for size in sizes], [0, 1]), []
    if lag is None:
        quickest = usual + np.log(min(_QUICKEST_ROTOR, fit.step))
        sizes = np.arange(
            parameters[0] + 0.2, min(quickest, parameters[0]), -_PROFILE * (1 if is_thorough else 5)
        )
        rivals = [fit.best([(size, own) for own in (0.3, 1, 2, 4, 8)], [1, 2]) for size in sizes]
        size, _shift, its_lag = min(rivals, key=fit.cost)
        with_lag = fit.best([(size, its_lag)], [0, 1, 2])
        if fit.cost(parameters) > fit.cost_limit(with_lag):
            parameters = with_lag
    (misses, weights), limit = fit.solve(parameters), _SLACK * fit.cost_limit(parameters)
    size, time_constant = np.exp(parameters[0]), np.exp(parameters[0] - usual)
    moved = 3 if lag is None and parameters[2] else 2
    spread = min(_WIDER * _half_width(fit, parameters, moved, time_constant / fit.step), 20)
    ends = [parameters[0] - spread, parameters[0] + spread]
    ends += [own[0] + side * _PROFILE / 2 for own in rivals if fit.cost(own) <= limit for side in (-1, 1)]
    return Identified(
        *(size, np.exp(min(ends)), np.exp(max(ends)), time_constant, weights[0]),
        lag=float(parameters[2]),
        speed=np.sqrt(2 * np.maximum(fit.energy + misses * fit.energy.mean(), 0)),
        explained=1 - np.mean(misses**2) / np.var(fit.energy / fit.energy.mean()),
        cost=fit.cost(parameters),
        cost_limit=limit,
    )


def _half_width(fit: _Fit, parameters: Floats, moved: int, rows_per_time_constant: float) -> float:
    """Of ln size. The misses linger, since noise on the fuel and the flow passes through the rotor."""
    misses, nudges = fit.solve(parameters)[0], 1e-4 * np.eye(3)[:moved]
    slopes = np.column_stack([(fit.solve(parameters + nudge)[0] - misses) / 1e-4 for nudge in nudges])
    influence, count = np.linalg.pinv(slopes)[0], misses.size
    width = int(min(6 * rows_per_time_constant + 3, count / 3))
    lags = np.arange(-width, width + 1)
    covariance = _convolve(misses, misses[::-1])[count - 1 + lags] / count * (1 - np.abs(lags) / (width + 1))
    variance = influence @ _convolve(influence, covariance, "same")
    stretches = max(count / max(2 * rows_per_time_constant, 1) - moved - 3, 1)
    return float(stdtrit(stretches, 0.975) * np.sqrt(variance * (1 + (moved + 3) / stretches)))


def _follow(times: Floats, rates: Floats, targets: Floats) -> Floats:
    """x′ = rate·(target − x) from 0, for each column; exact where targets are straight between rows."""
    steps = (np.diff(times) * (rates[1:] + rates[:-1]) / 2)[:, None]
    kept, mean_kept = np.exp(-steps), -np.expm1(-steps) / steps
    pushes = targets[1:] * (1 - mean_kept) + targets[:-1] * (mean_kept - kept)
    bands = np.array([np.ones(times.size), np.append(-kept[:, 0], 0)])
    return np.asarray(solve_banded((1, 0), bands, np.vstack([0 * targets[:1], pushes])))


def _convolve(first: Floats, second: Floats, mode: str = "full") -> Floats:
    from scipy.signal import fftconvolve  # it would add a second to every server's start

    return np.asarray(fftconvolve(first, second, mode))
