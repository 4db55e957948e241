"""The paper's way without passports: polynomials fitted to past regimes, and where they may be used."""

from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from scipy.optimize import linprog

from units.physics.arrays import Bools, Floats

FEWEST_HOURS = 30
_FOLDS = 5
_NEIGHBOURS, _NEAR = 3, 0.25  # so many past hours must lie within this share of the range of each variable
_WILD = 5  # robust sds from the fit


@dataclass(frozen=True)
class Polynomial:
    """`error` is the root mean square on hours that the fit had not seen; `error_95` holds 95% of them."""

    centre: Floats
    scale: Floats
    degree: int
    coefficients: Floats
    error: float
    error_95: float

    def __call__(self, x: Floats) -> Floats:
        return _terms((x - self.centre) / self.scale, self.degree) @ self.coefficients


def fit(x: Floats, y: Floats, resolution: Floats) -> Polynomial:
    """Of degree 1 or 2, whichever predicts better. Rows are in the order of time, and held out in blocks.

    A variable is scaled by no less than its `resolution`, so that one which hardly moved explains nothing.
    """
    centre, scale = x.mean(axis=0), np.maximum(x.std(axis=0), resolution)
    fold, fits = np.arange(y.size) * _FOLDS // y.size, []
    for degree in (1, 2):
        terms, errors = _terms((x - centre) / scale, degree), np.empty(y.size)
        for held_out in (fold == i for i in range(_FOLDS)):
            errors[held_out] = terms[held_out] @ _solve(terms[~held_out], y[~held_out]) - y[held_out]
        spread = float(np.sqrt(np.mean(errors**2))), float(np.quantile(np.abs(errors), 0.95))
        fits.append(Polynomial(centre, scale, degree, _solve(terms, y), *spread))
    return min(fits, key=lambda polynomial: polynomial.error_95)


def covers(past: Floats, point: Floats, resolution: Floats) -> bool:
    """Whether the point is, within the resolution, in the convex hull of the past and near some of it."""
    offsets = (past - point) / resolution
    reach = np.maximum(_NEAR * np.ptp(offsets, axis=0), 2)
    if (np.abs(offsets) <= reach).all(axis=1).sum() < _NEIGHBOURS:
        return False
    sides = np.vstack([offsets.T, -offsets.T])
    weights = linprog(np.zeros(len(past)), sides, np.ones(len(sides)), np.ones((1, len(past))), [1])
    return bool(weights.success)


def _terms(x: Floats, degree: int) -> Floats:
    columns = range(x.shape[-1])
    powers = [list(c) for n in range(degree + 1) for c in combinations_with_replacement(columns, n)]
    return np.stack([x[..., own].prod(axis=-1) for own in powers], axis=-1)


def _solve(terms: Floats, y: Floats) -> Floats:
    """Least squares with a slight ridge, once more without the wild rows."""

    def on(rows: Bools) -> Floats:
        ridge = np.diag([0, *[1e-3] * (terms.shape[1] - 1)])
        return np.linalg.solve(terms[rows].T @ terms[rows] + ridge, terms[rows].T @ y[rows])

    misses = np.abs(terms @ on(np.ones(y.size, bool)) - y)
    return on(misses <= _WILD * 1.4826 * np.median(misses) + 1e-9)
