"""Polynomial stand-ins for a costly function of pressure and temperature."""

from collections import deque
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
_CHUNK = 4096

WORTH_FITTING = 4 * (_NODES.size**2 + _CHECKS.size**2)
"""With fewer states than this, a fit that may fail costs more than it saves."""


@dataclass(frozen=True)
class Surrogate:
    """A Chebyshev interpolant over a box of pressure and temperature.

    For each degree in pressure, `widths` tells how many degrees in temperature matter.
    """

    centre: Floats
    half_width: Floats
    widths: list[int]
    coefficients: Floats

    @classmethod
    def fit(cls, exact: Properties, pressure: Floats, temperature: Floats, tolerance: Floats) -> "Surrogate":
        """Interpolate over the least box that holds the given states."""
        low = np.array([pressure.min(), temperature.min()])
        high = np.array([pressure.max(), temperature.max()])
        centre, half_width = (low + high) / 2, np.maximum((high - low) / 2, 1e-6 * high)
        values = exact(*_grid(centre, half_width, _NODES)).reshape(-1, _NODES.size, _NODES.size)
        coefficients = _FROM_NODES @ values @ _FROM_NODES.T
        matters = ~(np.abs(coefficients) <= tolerance[:, None, None] / 200).all(axis=0)
        kept = np.maximum.accumulate(matters[:, ::-1], axis=1)[:, ::-1]
        return cls(centre, half_width, kept.sum(axis=1).tolist(), coefficients[:, kept])

    def covers(self, pressure: Floats, temperature: Floats) -> bool:
        corners = np.array([[pressure.min(), temperature.min()], [pressure.max(), temperature.max()]])
        return bool((np.abs(corners - self.centre) <= self.half_width * (1 + 1e-9)).all())

    def error(self, exact: Properties) -> Floats:
        """The largest error of each property at states that the fit has not seen."""
        states = _grid(self.centre, self.half_width, _CHECKS)
        return np.abs(self(*states) - exact(*states)).max(axis=1)

    def __call__(self, pressure: Floats, temperature: Floats) -> Floats:
        values = np.empty((len(self.coefficients), pressure.size))
        terms = np.empty((self.coefficients.shape[1], min(_CHUNK, pressure.size)))
        for start in range(0, pressure.size, _CHUNK):
            rows = slice(start, start + _CHUNK)
            by_p = chebyshev.chebvander((pressure[rows] - self.centre[0]) / self.half_width[0], DEGREE).T
            by_t = chebyshev.chebvander((temperature[rows] - self.centre[1]) / self.half_width[1], DEGREE).T
            used, count = terms[:, : by_p.shape[1]], 0
            for of_p, width in zip(by_p, self.widths, strict=True):
                np.multiply(of_p, by_t[:width], out=used[count : count + width])
                count += width
            np.matmul(self.coefficients, used, out=values[:, rows])
        return values


def _grid(centre: Floats, half_width: Floats, points: Floats) -> tuple[Floats, Floats]:
    pressure, temperature = centre[:, None] + half_width[:, None] * points
    return np.repeat(pressure, points.size), np.tile(temperature, points.size)


def approximate(
    exact: Properties,
    pressure: Floats,
    temperature: Floats,
    tolerance: Floats,
    known: deque[Surrogate] | None = None,
) -> Floats:
    """`exact` at every state within `tolerance`, by the cheaper of a fit and direct calls.

    A box that no polynomial fits (a wide one, or one with a wild reading in it) is halved. The
    number of fits is bounded, so that the worst case costs a quarter more than direct calls.
    `known` gathers the fits of this same function, and one that covers all the states is used again.
    """
    if known and pressure.size >= WORTH_FITTING:
        for surrogate in known:
            if surrogate.covers(pressure, temperature):
                return surrogate(pressure, temperature)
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
        surrogate = Surrogate.fit(exact, p, t, tolerance)
        if (surrogate.error(exact) <= tolerance).all():
            if rows.size == pressure.size:
                if known is not None:
                    known.append(surrogate)
                return surrogate(p, t)
            values[:, rows] = surrogate(p, t)
            continue
        # A gas changes about as much over 1 MPa as over 10 K.
        axis = p if np.ptp(p) > 1e5 * np.ptp(t) else t
        lower = axis <= (axis.min() + axis.max()) / 2
        pending += sorted([rows[lower], rows[~lower]], key=len)
    return values
