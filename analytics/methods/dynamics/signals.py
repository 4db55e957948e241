"""What a meter and a historian do to a quick signal: noise, lost and held values, damping."""

import numpy as np

from units.physics.arrays import Floats

_LONGEST_HOLD, _FEWEST_UPDATES = 30, 12  # rows; beyond them it may be the quantity itself that steps


def filled(times: Floats, values: Floats) -> Floats:
    """A few lost values are interpolated; a series with more is unknown."""
    known = np.isfinite(values)
    return np.interp(times, times[known], values[known]) if known.mean() > 0.9 else np.nan * times


def span_and_noise(values: Floats) -> tuple[float, float]:
    """The range of a series and the sd of its noise, as shares of its mean."""
    noise = 1.4826 * np.median(np.abs(np.diff(values, 2))) / np.sqrt(6)
    smooth = np.median(np.lib.stride_tricks.sliding_window_view(values, 7), axis=1)
    mean = abs(values.mean()) or 1
    return float(np.ptp(smooth) / mean), float(noise / mean)


def hold_rows(values: Floats) -> int:
    """For how many rows a value is repeated, where it is renewed to a beat of its own; otherwise 1."""
    gaps = np.diff(np.flatnonzero(np.abs(np.diff(values)) > 0))
    if gaps.size < _FEWEST_UPDATES:
        return 1
    beat = int(np.bincount(gaps).argmax())
    return beat if beat <= _LONGEST_HOLD and np.mean(gaps % beat == 0) > 0.9 else 1


def without_holds(times: Floats, values: Floats) -> Floats:
    if (beat := hold_rows(values)) == 1:
        return values
    fresh = slice((np.argmax(np.abs(np.diff(values)) > 0) + 1) % beat, None, beat)
    return np.interp(times, times[fresh], values[fresh])


def undamped(times: Floats, values: Floats, damping: float) -> Floats:
    """The input of a first-order filter with this time constant."""
    return np.asarray(values + damping * np.gradient(values, times))
