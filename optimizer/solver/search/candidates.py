"""A whole station's line-ups by their lower bounds: sections in series, any of which may be bypassed."""

import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, islice

import numpy as np

from optimizer.solver.plan import LineUp, Plan, Stage
from optimizer.solver.problem import Problem, Section
from optimizer.solver.regime import section_inlet
from optimizer.solver.search.cells import Cell, Cells, coldest, middles
from optimizer.solver.search.lift import Span
from optimizer.solver.search.line_ups import Candidate, Parallel, Placement
from optimizer.solver.search.tables import Costing, Grid


@dataclass(frozen=True)
class Resolution:
    """Flow nodes for each running unit and for a shop in series, and how many cells may be studied."""

    nodes_per_unit: int
    cells: int
    series_nodes: int = 48


class _Ranked:
    """A section's candidates, made as they are asked for."""

    def __init__(self, parallel: Parallel) -> None:
        self.parallel, self._made = parallel, list[Candidate]()
        self._rest: Iterator[Candidate] | None = None
        self.least = parallel.least()

    def get(self, rank: int) -> Candidate | None:
        self._rest = self._rest or self.parallel.candidates()
        self._made += islice(self._rest, max(rank + 1 - len(self._made), 0))
        return self._made[rank] if rank < len(self._made) else None


def candidates(
    problem: Problem, costing: Costing, resolution: Resolution, ceiling: float = math.inf
) -> Iterator[Candidate]:
    """`ceiling` is the cost of a known regime: what cannot beat it is not looked at closely."""
    usable = [i for i, section in enumerate(problem.sections) if any(shop.units for shop in section.shops)]
    needed = {i for i in usable if any(shop.must_run for shop in problem.sections[i].shops)}
    searches = [
        _Chain(problem, costing, resolution, running).candidates(ceiling)
        for count in range(1, len(usable) + 1)
        for running in combinations(usable, count)
        if needed <= set(running)
    ]
    return heapq.merge(*searches, key=lambda candidate: candidate.bound)


class _Chain:
    """The sections that run, one after another."""

    def __init__(self, problem: Problem, costing: Costing, resolution: Resolution, running: tuple[int, ...]):
        self._problem, self._costing, self._resolution, self._running = problem, costing, resolution, running
        self._ranked: dict[tuple[int, Span], _Ranked] = {}

    def candidates(self, ceiling: float) -> Iterator[Candidate]:
        duty, headers = self._problem.duty, len(self._running) - 1
        losses = [self._problem.sections[i].pressure_loss for i in self._running]
        if sum(losses) > duty.p_in / 2:
            return
        if not headers:
            parallel = self._parallel(self._running[0], self._spans(())[0])
            parallel.refine(ceiling, self._resolution.cells)
            yield from parallel.candidates()
            return
        low, high = math.log(duty.p_in - sum(losses[:-1])), math.log(duty.p_out + sum(losses[1:]))
        cells = Cells(low, high, headers, 8 if headers == 1 else 4, lambda some: list(map(self._study, some)))
        cells.refine(
            lambda chain: sum(r.least for r in chain), ceiling, self._resolution.cells // 4 * headers
        )
        yield from _in_order(list(cells.results.values()))

    def _study(self, cell: Cell) -> list[_Ranked]:
        keys = list(zip(self._running, self._spans(cell), strict=True))
        for key in keys:
            if key not in self._ranked:
                parallel = self._parallel(*key)
                parallel.refine(math.inf, self._resolution.cells // 16)
                self._ranked[key] = _Ranked(parallel)
        return [self._ranked[key] for key in keys]

    def _spans(self, cell: Cell) -> list[Span]:
        gas, duty = self._problem.gas, self._problem.duty
        pressures, plays = ([row[0] for row in part.tolist()] for part in middles([cell]))
        ends, spans = [(duty.p_in, 0.0), *zip(pressures, plays, strict=True), (duty.p_out, 0.0)], []
        temperature = np.array([duty.t_in])
        for index, (pressure, play), (p_out, play_out) in zip(self._running, ends, ends[1:], strict=False):
            section = self._problem.sections[index]
            p_in, t_in = section_inlet(gas, section, np.array([pressure]), temperature)
            spans.append(Span(p_in.item(), t_in.item(), p_out, play * pressure / p_in.item(), play_out))
            if play_out:
                lowest = np.array([p_out * math.exp(-play_out)])
                temperature = coldest(gas, p_in * math.exp(play), t_in, lowest, _best_efficiency(section))
        return spans

    def _parallel(self, index: int, span: Span) -> Parallel:
        costing, shops = self._costing, [shop for shop in self._problem.sections[index].shops if shop.units]
        sizes = [costing.size(unit.wheels[0]) for shop in shops for unit in shop.units]
        running = min(max(1.3 * costing.flow / np.mean(sizes), 2), len(sizes) + 1)
        nodes = self._resolution.nodes_per_unit * running
        is_costly = len(self._running) > 1 or any(shop.max_stages > 1 for shop in shops)
        grid = Grid.over(
            costing.flow,
            int(min(nodes, 6 * self._resolution.series_nodes if is_costly else 7000)),
            costing.largest,
        )
        return Parallel(costing, index, shops, span, grid, self._resolution.series_nodes)


def _best_efficiency(section: Section) -> float:
    wheels = (wheel for shop in section.shops for unit in shop.units for wheel in unit.wheels)
    return float(max(wheel.whole_map.efficiency.max() for wheel in wheels))


def _in_order(chains: list[list[_Ranked]]) -> Iterator[Candidate]:
    """A candidate of every section, in any one cell, by rising sums of their bounds."""
    waiting = [(sum(r.least for r in chain), i, (0,) * len(chain)) for i, chain in enumerate(chains)]
    heapq.heapify(waiting)
    while waiting and waiting[0][0] < math.inf:
        bound, cell, ranks = heapq.heappop(waiting)
        parts = [ranked.get(rank) for ranked, rank in zip(chains[cell], ranks, strict=True)]
        yield Candidate(bound, [placement for part in parts if part for placement in part.placements])
        for i, (part, rank) in enumerate(zip(parts, ranks, strict=True)):
            if part and (following := chains[cell][i].get(rank + 1)):
                later = (*ranks[:i], rank + 1, *ranks[i + 1 :])
                heapq.heappush(waiting, (bound + following.bound - part.bound, cell, later))
            if rank:  # so that each set of ranks has one parent
                break


def line_up_of(candidate: Candidate) -> LineUp:
    placements = candidate.placements
    return frozenset((code, w.passport_code, p.place.number) for p in placements for code, w in p.units)


def starting_plan(problem: Problem, costing: Costing, candidate: Candidate) -> Plan:
    order = {code: i for i, code in enumerate(problem.units)}
    by_place: dict[object, list[Placement]] = {}
    for placement in candidate.placements:
        by_place.setdefault(placement.place, []).append(placement)
    stages = []
    for placements in by_place.values():
        settings = [setting for p in placements for setting in costing.share(p.units, p.span, p.flow)]
        settings.sort(key=lambda setting: order[setting.unit])
        stages.append(Stage(placements[0].place, *placements[0].span[:3], tuple(settings)))
    return tuple(stages)
