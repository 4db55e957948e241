"""The line-ups of shops in parallel, cheapest first: a best-first search that min-plus tables keep short."""

import heapq
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce
from itertools import count, product
from typing import NamedTuple

import numpy as np

from optimizer.solver.plan import Place
from optimizer.solver.problem import Shop
from optimizer.solver.search.arrangements import Fitted, arrange, equal_units, listed
from optimizer.solver.search.lift import Span
from optimizer.solver.search.series import SeriesShop
from optimizer.solver.search.tables import NOTHING, Costing, Grid, combine, padded, split_back
from units.files.piping_spec import MOST_STAGES
from units.physics.arrays import Floats


class Placement(NamedTuple):
    """Units that carry a flow in one stage, alone or with others."""

    place: Place
    span: Span
    units: list[Fitted]
    flow: float


class Candidate(NamedTuple):
    """No regime of this line-up near these pressures costs less than `bound`."""

    bound: float
    placements: list[Placement]


@dataclass(frozen=True)
class _Choice:
    """Options with a table each. One that `follows` an equal choice takes no earlier option than that did."""

    tables: Sequence[Floats] | Floats
    place: Callable[[int, float], list[Placement]]
    follows: bool = False

    @cached_property
    def least(self) -> Floats:
        last = max(map(len, self.tables)) - 1
        return np.min([padded(table, last) for table in self.tables], axis=0)


class Parallel:
    """One section between two headers. Each shop works in one stage, or as one of its `SeriesShop`s."""

    def __init__(
        self, costing: Costing, section: int, shops: list[Shop], span: Span, grid: Grid, series_nodes: int
    ) -> None:
        self._costing, self._section, self._span, self._grid = costing, section, span, grid
        self._shops = shops
        self._single = [self._single_stage(shop) for shop in shops]
        self._series = [
            [
                SeriesShop(costing, ways, span, grid, series_nodes, is_alone=len(shops) == 1)
                for stages in range(2, MOST_STAGES + 1)
                if (ways := arrange(shop, stages)) and span.p_out > span.p_in
            ]
            for shop in shops
        ]

    def least(self) -> float:
        return float(padded(self._combined(self._shop_tables()), self._grid.last)[-1])

    def refine(self, ceiling: float, budget: int) -> None:
        for index, modes in enumerate(self._series):
            if modes:
                others = self._combined([t for i, t in enumerate(self._shop_tables()) if i != index])
                for mode in modes:
                    mode.refine(others, ceiling, budget * (mode.stages - 1))

    def candidates(self) -> Iterator[Candidate]:
        modes = [
            [single, *([self._in_series(shop, mode)] for mode in series)]
            for shop, single, series in zip(self._shops, self._single, self._series, strict=True)
        ]
        searches = (self._best_first([c for mode in chosen for c in mode]) for chosen in product(*modes))
        return heapq.merge(*searches, key=lambda candidate: candidate.bound)

    def _combined(self, tables: list[Floats]) -> Floats:
        return reduce(lambda first, second: combine(first, second, self._grid.last), tables, NOTHING)

    @cached_property
    def _single_tables(self) -> list[Floats]:
        return [
            self._combined([c.least if len(c.tables) else np.full(1, np.inf) for c in choices])
            for choices in self._single
        ]

    def _shop_tables(self) -> list[Floats]:
        return [
            np.min([padded(t, self._grid.last) for t in (single, *(mode.least() for mode in series))], axis=0)
            for single, series in zip(self._single_tables, self._series, strict=True)
        ]

    def _single_stage(self, shop: Shop) -> list[_Choice]:
        def choice(groups: list[list[Fitted]], may_stand: bool, follows: bool = False) -> _Choice:
            groups = [*groups, []] if may_stand else groups
            tables = [
                self._combined([self._costing.table(wheel, self._span, self._grid) for _code, wheel in group])
                for group in groups
            ]
            place = Place(self._section, shop.code, 0)
            return _Choice(
                tables,
                lambda i, flow: [Placement(place, self._span, groups[i], flow)] if groups[i] else [],
                follows,
            )

        if shop.configurations:
            return [choice([stages[0] for stages in listed(shop, 1)], not shop.must_run)]
        return [
            choice([[(unit.code, wheel)] for wheel in unit.wheels], not unit.must_run, follows=i > 0)
            for units in equal_units(shop)
            for i, unit in enumerate(units)
        ]

    def _in_series(self, shop: Shop, mode: SeriesShop) -> _Choice:
        options, tables = mode.options()

        def place(option: int, flow: float) -> list[Placement]:
            stages = enumerate(mode.stages_of(options[option], flow))
            return [Placement(Place(self._section, shop.code, i), *stage, flow) for i, stage in stages]

        return _Choice(tables, place)

    def _best_first(self, choices: list[_Choice]) -> Iterator[Candidate]:
        """A partial line-up's bound takes the best of every later choice, so it is met by some completion."""
        if not all(len(choice.tables) for choice in choices):
            return
        last, after = self._grid.last, [NOTHING]
        for choice in choices[:0:-1]:
            after.append(combine(after[-1], choice.least, last))
        after.reverse()
        order = count()
        waiting: list[tuple[float, int, int, tuple[int, ...], list[Floats]]] = [
            (-np.inf, 0, 0, (), [NOTHING])
        ]
        while waiting:
            bound, _depth, _order, chosen, sums = heapq.heappop(waiting)
            depth = len(chosen)
            if depth == len(choices):
                tables = [choice.tables[i] for choice, i in zip(choices, chosen, strict=True)]
                parts = zip(choices, chosen, split_back(sums, tables, last), strict=True)
                yield Candidate(
                    bound, [p for c, i, node in parts for p in c.place(i, node * self._grid.step)]
                )
                continue
            if len(sums) == depth:
                sums = [*sums, combine(sums[-1], choices[depth - 1].tables[chosen[-1]], last)]
            choice = choices[depth]
            for option, own, grown in self._children(choice, chosen, sums, after[depth]):
                if own < np.inf:
                    # A child as cheap as its parent, but for rounding, is taken first.
                    own = bound if own <= bound + 1e-12 * abs(own) else own
                    heapq.heappush(waiting, (own, -depth - 1, next(order), (*chosen, option), grown))

    def _children(
        self, choice: _Choice, chosen: tuple[int, ...], sums: list[Floats], after: Floats
    ) -> Iterator[tuple[int, float, list[Floats]]]:
        """Each option with its bound and the sums so far; of many options, the newest sum must wait."""
        last = self._grid.last
        if isinstance(choice.tables, np.ndarray):
            rest = padded(combine(sums[-1], after, last), last)[::-1]
            bounds = (choice.tables + rest[: choice.tables.shape[1]]).min(axis=1)
            yield from ((option, bound, sums) for option, bound in enumerate(bounds.tolist()))
            return
        rest = padded(after, last)[::-1]
        for option in range(chosen[-1] if choice.follows else 0, len(choice.tables)):
            grown = combine(sums[-1], choice.tables[option], last)
            yield option, float((grown + rest[: grown.size]).min()), [*sums, grown]
