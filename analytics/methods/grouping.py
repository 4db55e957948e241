"""Statistics of groups of rows, without the milliseconds that pandas takes to start on each.

`labels` number the groups from 0. NaN is skipped, and is the result for a group with nothing else.
"""

import numpy as np

from units.physics.arrays import Floats, Ints


def label_rows(*keys: np.ndarray) -> Ints:
    """In the order of the keys, the first of which counts most."""
    order = np.lexsort(keys[::-1])
    is_new = np.any([key[order][1:] != key[order][:-1] for key in keys], axis=0)
    labels = np.zeros(order.size, np.intp)
    labels[order[1:]] = np.cumsum(is_new)
    return labels


def means(values: Floats, labels: Ints) -> Floats:
    is_known = ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        return np.bincount(labels, np.where(is_known, values, 0)) / np.bincount(labels, is_known)


def medians(values: Floats, labels: Ints) -> Floats:
    sizes, known = np.bincount(labels), np.bincount(labels, ~np.isnan(values)).astype(int)
    order = np.argsort(values)  # NaN comes last
    ordered, first = values[order[np.argsort(labels[order], kind="stable")]], sizes.cumsum() - sizes
    return (ordered[first + np.maximum(known - 1, 0) // 2] + ordered[first + known // 2]) / 2


def ranks(values: Floats, labels: Ints) -> Ints:
    """Each row's place in its group, from 0; equal values keep their order."""
    order, sizes, places = np.lexsort([values, labels]), np.bincount(labels), np.empty(labels.size, np.intp)
    places[order] = np.arange(labels.size) - (sizes.cumsum() - sizes)[labels[order]]
    return places


def quantile(values: Floats, share: float = 0.5) -> float:
    """Of one group, with linear interpolation."""
    known = np.sort(values[~np.isnan(values)])
    return float(np.interp(share * (known.size - 1), np.arange(known.size), known)) if known.size else np.nan


def rolling_quantile(values: Floats, window: int, share: float = 0.5) -> Floats:
    """Over an odd number of rows around each, and fewer at the ends."""
    from scipy.ndimage import rank_filter

    half, place = window // 2, share * (window - 1)
    if values.size <= 2 * window or np.isnan(values).any() or place % 1:
        return _by_sorting(values, np.arange(values.size), half, share)
    result, ends = rank_filter(values, int(place), window), np.r_[:half, values.size - half : values.size]
    result[ends] = _by_sorting(values, ends, half, share)
    return np.asarray(result)


def _by_sorting(values: Floats, rows: Ints, half: int, share: float) -> Floats:
    blank = np.full(half, np.nan)
    windows = np.sort(np.concatenate([blank, values, blank])[rows[:, None] + np.arange(2 * half + 1)])
    place = share * np.maximum((~np.isnan(windows)).sum(axis=1) - 1, 0)
    low, high = (windows[np.arange(rows.size), near(place).astype(int)] for near in (np.floor, np.ceil))
    return np.asarray(low + (high - low) * (place % 1))
