"""Interpolation that cannot overshoot uneven, noisy points.

It equals SciPy's PchipInterpolator, whose import alone takes as long as estimating 200,000 rows.
"""

import numpy as np

from units.physics.arrays import Floats


def monotone_cubic(x: Floats, y: Floats, at: Floats) -> Floats:
    """Cubic Hermite pieces through points of rising `x`, with the slopes of Fritsch and Butland."""
    width = np.diff(x)
    chord = np.diff(y) / width
    slope = np.full(x.size, chord[0])
    if x.size > 2:
        left, right = 2 * width[1:] + width[:-1], width[1:] + 2 * width[:-1]
        product = chord[:-1] * chord[1:]
        slope[1:-1] = np.divide(
            (left + right) * product,
            left * chord[1:] + right * chord[:-1],
            out=0 * product,
            where=product > 0,
        )
        slope[0], slope[-1] = _end_slope(width, chord), _end_slope(width[::-1], chord[::-1])
    piece = np.clip(x.searchsorted(at) - 1, 0, x.size - 2)
    share = (at - x[piece]) / width[piece]
    bulge = (slope[piece] - chord[piece]) * (1 - share) - (slope[piece + 1] - chord[piece]) * share
    return y[piece] + width[piece] * share * (chord[piece] + (1 - share) * bulge)


def _end_slope(width: Floats, chord: Floats) -> float:
    """A parabola's, kept between zero and three times the first chord's."""
    slope = chord[0] + width[0] * (chord[0] - chord[1]) / (width[0] + width[1])
    return float(np.median([0, slope, 3 * chord[0]]))
