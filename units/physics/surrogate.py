"""Polynomial stand-ins for a costly function of pressure and temperature."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.polynomial import chebyshev

from units.physics.arrays import Floats

Properties: TypeAlias = Callable[[Floats, Floats], Floats]
"""Pressures and temperatures to a table with a row for each property and a column for each state."""

DEGREE = 7
_NODES = chebyshev.chebpts1(DEGREE + 1)
_FROM_NODES = np.linalg.inv(chebyshev.chebvander(_NODES, DEGREE))
# Extremes of the first neglected term, the box's edges among them: the error is largest there.
_CHECKS = chebyshev.chebpts2(DEGREE + 2)[[0, 2, 4, 6, 8]]
_CHUNK = 2048

WORTH_FITTING = 4 * (_NODES.size**2 + _CHECKS.size**2)
"""With fewer states than this, a fit that may fail costs more than it saves."""


@dataclass(frozen=True)
class Surrogate:
    """A Chebyshev interpolant over a box of pressure and temperature."""

    centre: Floats
    half_width: Floats
    coefficients: Floats

    @classmethod
    def fit(cls, exact: Properties, pressure: Floats, temperature: Floats) -> "Surrogate":
        """Interpolate over the least box that holds the given states."""
        low = np.array([pressure.min(), temperature.min()])
        high = np.array([pressure.max(), temperature.max()])
        centre, half_width = (low + high) / 2, np.maximum((high - low) / 2, 1e-6 * high)
        values = exact(*_grid(centre, half_width, _NODES)).reshape(-1, _NODES.size, _NODES.size)
        return cls(centre, half_width, _FROM_NODES @ values @ _FROM_NODES.T)

    def error(self, exact: Properties) -> Floats:
        """The largest error of each property at states that the fit has not seen."""
        states = _grid(self.centre, self.half_width, _CHECKS)
        return np.abs(self(*states) - exact(*states)).max(axis=1)

    def __call__(self, pressure: Floats, temperature: Floats) -> Floats:
        values = np.empty((len(self.coefficients), pressure.size))
        for start in range(0, pressure.size, _CHUNK):
            rows = slice(start, start + _CHUNK)
            by_p = chebyshev.chebvander((pressure[rows] - self.centre[0]) / self.half_width[0], DEGREE)
            by_t = chebyshev.chebvander((temperature[rows] - self.centre[1]) / self.half_width[1], DEGREE)
            values[:, rows] = np.einsum("kin,in->kn", self.coefficients @ by_t.T, by_p.T)
        return values


def _grid(centre: Floats, half_width: Floats, points: Floats) -> tuple[Floats, Floats]:
    pressure, temperature = centre[:, None] + half_width[:, None] * points
    return np.repeat(pressure, points.size), np.tile(temperature, points.size)


def approximate(exact: Properties, pressure: Floats, temperature: Floats, tolerance: Floats) -> Floats:
    """`exact` at every state within `tolerance`, by the cheaper of a fit and direct calls.

    A box that no polynomial fits (a wide one, or one with a wild reading in it) is halved. The
    number of fits is bounded, so that the worst case costs a quarter more than direct calls.
    """
    values = np.empty((tolerance.size, pressure.size))
    fits_left = pressure.size // WORTH_FITTING
    pending = [np.arange(pressure.size)]
    while pending:
        rows = pending.pop()
        p, t = pressure[rows], temperature[rows]
        if rows.size < WORTH_FITTING or not fits_left:
            values[:, rows] = exact(p, t)
            continue
        fits_left -= 1
        surrogate = Surrogate.fit(exact, p, t)
        if (surrogate.error(exact) <= tolerance).all():
            values[:, rows] = surrogate(p, t)
            continue
        # A gas changes about as much over 1 MPa as over 10 K.
        axis = p if np.ptp(p) > 1e5 * np.ptp(t) else t
        lower = axis <= (axis.min() + axis.max()) / 2
        pending += sorted([rows[lower], rows[~lower]], key=len)
    return values
