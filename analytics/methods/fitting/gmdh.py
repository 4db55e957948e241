"""The group method of data handling: a polynomial's terms are chosen on data that did not fit them."""

from dataclasses import dataclass
from itertools import combinations, product
from typing import Literal, TypeAlias

import numpy as np

from units.physics.arrays import Bools, Floats, Ints

Criterion: TypeAlias = Literal["regularity", "bias"]

SHARES: dict[str, tuple[float, float, float]] = {"regularity": (0.7, 0.2, 0.1), "bias": (0.5, 0.4, 0.1)}
"""Of the training set A, the checking set B and the examination set C."""
FEWEST_ROWS = 20
_PARTITIONS = 12
_KEPT = 3


@dataclass(frozen=True)
class Polynomial:
    """Of variables scaled to [0, 1]; the result is so too. `powers` has a row for each term."""

    x_range: Floats
    y_range: Floats
    powers: Ints
    coefficients: Floats

    def __call__(self, x: Floats) -> Floats:
        """`x` has a column for each variable."""
        values = _terms(_scaled(x, self.x_range), self.powers) @ self.coefficients
        return self.y_range[0] + values * np.ptp(self.y_range)


@dataclass(frozen=True)
class Finalist:
    """`errors` are root mean squares in y's unit: on A and B as fitted on A, and on C as fitted on both."""

    powers: Ints
    criterion: float
    errors: tuple[float, float, float]


@dataclass(frozen=True)
class Selection:
    """`polynomial` has the chosen finalist's terms, fitted on all rows. `sets` is 0, 1 or 2 for A, B or C."""

    polynomial: Polynomial
    finalists: list[Finalist]
    chosen: int
    sets: Ints
    candidates: int


def select(
    x: Floats, y: Floats, criterion: Criterion = "regularity", degree: int = 4, blocks: Ints | None = None
) -> Selection:
    """Try every set of monomials of one or two variables, each with the constant.

    The last tenth of the rows is the examination. Rows of one block, such as a day, share their errors, so
    they are never parted between A and B, and count as one piece of evidence.
    """
    x_range, y_range = np.array([x.min(axis=0), x.max(axis=0)]), np.array([y.min(), y.max()])
    powers = np.array([p for p in product(range(degree + 1), repeat=x.shape[1]) if sum(p) <= degree])
    powers = powers[np.argsort(powers.sum(axis=1), kind="stable")]
    terms, target = _terms(_scaled(x, x_range), powers), _scaled(y, y_range)
    is_exam = np.arange(y.size) >= y.size - max(round(SHARES[criterion][2] * y.size), 2)
    blocks = np.unique((np.arange(y.size) if blocks is None else blocks)[~is_exam], return_inverse=True)[1]
    partitions = _partitions(blocks, SHARES[criterion])
    largest = min(
        len(powers),
        int(min(min(own.sum(), (~own).sum() if criterion == "bias" else 99) for own in partitions)) // 2,
    )
    subsets = [
        np.array([(0, *rest) for rest in combinations(range(1, len(powers)), n)]) for n in range(largest)
    ]
    scores = np.hstack([_score(terms[~is_exam], target[~is_exam], own, partitions) for own in subsets])
    flat = [subset for own in subsets for subset in own]
    ranked = _rank(scores, np.array(list(map(len, flat))), blocks.max() + 1, criterion)[:_KEPT]

    sets = np.full(y.size, 2)
    sets[~is_exam] = ~partitions[0]
    finalists, exams = [], list[Floats]()
    for index in ranked:
        own = terms[:, flat[index]]
        on_a, on_both = (own @ _solve(own[rows], target[rows]) - target for rows in (sets == 0, ~is_exam))
        exams.append(on_both[is_exam] ** 2)
        squares = (on_a[sets == 0] ** 2).mean(), (on_a[sets == 1] ** 2).mean(), exams[-1].mean()
        a, b, c = (float(np.sqrt(square) * np.ptp(y_range)) for square in squares)
        finalists.append(
            Finalist(powers[flat[index]], float(scores[int(criterion == "bias"), index]), (a, b, c))
        )
    chosen = _examine(exams)
    columns = flat[ranked[chosen]]
    polynomial = Polynomial(x_range, y_range, powers[columns], _solve(terms[:, columns], target))
    return Selection(polynomial, finalists, chosen, sets, len(flat))


def _scaled(values: Floats, ends: Floats) -> Floats:
    return (values - ends[0]) / np.where(ends[1] > ends[0], ends[1] - ends[0], 1)


def _terms(scaled: Floats, powers: Ints) -> Floats:
    return np.prod(scaled[..., None, :] ** powers, axis=-1)


def _solve(terms: Floats, target: Floats) -> Floats:
    return np.linalg.lstsq(terms, target)[0]


def _partitions(blocks: Ints, shares: tuple[float, float, float]) -> list[Bools]:
    """Which rows are in A. One draw alone would let one of thousands of candidates win by luck."""
    rng, count = np.random.default_rng(0), blocks.max() + 1
    in_a = min(round(count * shares[0] / (shares[0] + shares[1])), count - 1)
    return [rng.permutation(count)[blocks] < in_a for _ in range(_PARTITIONS)]


def _score(terms: Floats, target: Floats, subsets: Ints, partitions: list[Bools]) -> Floats:
    """Each subset's regularity, Σ_B (y − ŷ_A)²/Σ_B y², and its bias, Σ (ŷ_A − ŷ_B)²/Σ y², on average."""
    square = subsets[:, :, None], subsets[:, None, :]
    ridge, scores = 1e-11 * len(terms) * np.eye(subsets.shape[1]), np.zeros((2, len(subsets)))
    for in_a in partitions:
        grams = [(terms[rows].T @ terms[rows])[square] for rows in (in_a, ~in_a)]
        moments = [(target[rows] @ terms[rows])[subsets] for rows in (in_a, ~in_a)]
        on_a, on_b = (
            np.linalg.solve(g + ridge, m[..., None])[..., 0] for g, m in zip(grams, moments, strict=True)
        )
        total = target[~in_a] @ target[~in_a]
        missed = total - 2 * (on_a * moments[1]).sum(axis=1) + np.einsum("si,sij,sj->s", on_a, grams[1], on_a)
        apart = np.einsum("si,sij,sj->s", on_a - on_b, grams[0] + grams[1], on_a - on_b)
        scores += missed / (total or 1), apart / (target @ target or 1)
    return np.maximum(scores / len(partitions), 1e-12)


def _rank(scores: Floats, sizes: Ints, evidence: int, criterion: Criterion) -> Ints:
    """A term must earn its place, by as much as Schwarz's criterion asks.

    Bias alone is least for the constant, which fits nothing; so it ranks only those that are about as
    regular as the best.
    """
    merit = evidence * np.log(scores[0]) + sizes * np.log(evidence)
    if criterion == "regularity":
        return np.argsort(merit, kind="stable")
    return np.lexsort((scores[1], merit > max(merit.min() + np.log(evidence), np.sort(merit)[:_KEPT][-1])))


def _examine(squares: list[Floats]) -> int:
    """The first finalist, unless another is better on the examination set by more than chance."""
    gains = squares[0] - np.array(squares)
    is_clear = gains.mean(axis=1) > 2.5 * gains.std(axis=1, ddof=1) / np.sqrt(gains.shape[1])
    return int(np.argmax(np.where(is_clear & (gains.mean(axis=1) > 1e-12), gains.mean(axis=1), 0)))
