"""Cells of the pressures between stages, halved where the optimum may still lie."""

from collections.abc import Callable
from itertools import combinations_with_replacement, pairwise, product
from typing import Generic, TypeAlias, TypeVar

import numpy as np

from optimizer.solver.search.lift import LEAST_RATIO
from units.physics.arrays import Floats
from units.physics.discharge import compressed_to
from units.physics.gas import Gas

Cell: TypeAlias = tuple[tuple[float, float], ...]
"""The least and greatest ln p of each header between two stages."""

T = TypeVar("T")
_NARROWEST = 1e-4
_AT_ONCE = 12


class Cells(Generic[T]):
    """Cells that cover all rising pressures from `low` to `high`, each with what `study` made of it."""

    def __init__(
        self, low: float, high: float, headers: int, parts: int, study: Callable[[list[Cell]], list[T]]
    ) -> None:
        pieces = pairwise(np.linspace(low, high, parts + 1).tolist())
        cells = list(combinations_with_replacement(pieces, headers))
        self._study = study
        self.results = dict(zip(cells, study(cells), strict=True))

    def refine(self, bound: Callable[[T], float], ceiling: float, budget: int) -> None:
        """Halve the cells of the lowest bounds under the ceiling, until `budget` more have been studied."""
        bounds = {cell: bound(result) for cell, result in self.results.items()}
        while budget > 0:
            open_cells = [c for c in bounds if bounds[c] < ceiling and c and c[0][1] - c[0][0] > _NARROWEST]
            if not open_cells:
                return
            chosen = sorted(open_cells, key=bounds.__getitem__)[: min(_AT_ONCE, budget // 6 + 1)]
            halves = [half for cell in chosen for half in _halves(cell)]
            for cell in chosen:
                del bounds[cell], self.results[cell]
            for cell, result in zip(halves, self._study(halves), strict=True):
                self.results[cell], bounds[cell] = result, bound(result)
            budget -= len(halves)


def _halves(cell: Cell) -> list[Cell]:
    sides = [((low, (low + high) / 2), ((low + high) / 2, high)) for low, high in cell]
    return [half for half in product(*sides) if all(a[0] < b[1] for a, b in pairwise(half))]


def middles(cells: list[Cell]) -> tuple[Floats, Floats]:
    """Each header's middle pressure and its play, with a row for each header and a column for each cell."""
    low, high = np.array(cells).reshape(len(cells), -1, 2).transpose(2, 1, 0)
    return np.exp((low + high) / 2), (high - low) / 2


def coldest(gas: Gas, p_in: Floats, t_in: Floats, p_out: Floats, best_efficiency: float) -> Floats:
    """The least temperature at which gas can reach a pressure. Colder gas is cheaper to compress."""
    p_in, t_in, p_out = np.broadcast_arrays(p_in, t_in, p_out)
    reached = np.maximum(p_out, LEAST_RATIO * p_in)
    discharge = compressed_to(gas, gas.state(p_in, t_in), reached, np.full(p_in.size, best_efficiency))
    return np.where(reached > p_out, t_in, discharge.temperature)
