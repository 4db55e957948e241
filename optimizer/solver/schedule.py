"""Which units run in each period, with the cost of starts and least times of running and rest.

Equal units are counted, not named, so that they can take turns. A mixed-integer programme chooses a line-up
for each period from a pool, by the search's lower bounds; those it chooses are then solved exactly.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice, pairwise, product
from typing import TypeAlias

import numpy as np

from optimizer.solver.commitment import Counts, Fleet, Rules, UnitState, commit
from optimizer.solver.problem import Duty, Problem
from optimizer.solver.regime import Regime
from optimizer.solver.search.arrangements import equal_units
from optimizer.solver.search.candidates import Resolution, candidates, line_up_of
from optimizer.solver.search.optimum import QUICK, SAMPLING, Search, cheapest, is_idle
from optimizer.solver.search.tables import Costing
from units.physics.arrays import Floats

Progress: TypeAlias = Callable[[float], None]

_RESOLUTION = Resolution(100, 12)
_POOL, _POOL_IN_SERIES = 48, 12
_ROUNDS = 6


@dataclass(frozen=True)
class Period:
    duty: Duty
    seconds: float


@dataclass(frozen=True)
class Schedule:
    """No schedule costs less than `floor`: each period's own optimum, with starts for free."""

    regimes: list[Regime]
    running: list[frozenset[str]]
    floor: float
    line_ups: int
    has_all_line_ups: bool


class OutOfReach(Exception):
    """`periods` cannot be met by any line-up. If there are none, it is the rules that cannot be kept."""

    def __init__(self, periods: list[int]) -> None:
        super().__init__(periods)
        self.periods = periods


class _Costs:
    """One duty's cost with each set of running units."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._costing = Costing(problem)
        self._exact: dict[frozenset[str], Regime | None] = {}
        self.best = cheapest(problem, QUICK)

    def favourites(self) -> Iterator[frozenset[str]]:
        if self.best:
            yield frozenset(point.setting.unit for point in self.best.regime.points)
        if not is_idle(self._problem):
            for candidate in islice(candidates(self._problem, self._costing, _RESOLUTION), 6):
                yield frozenset(code for code, _wheel, _number in line_up_of(candidate))

    def bound(self, codes: frozenset[str]) -> float:
        problem = self._problem.with_running(codes)
        needed = {code for code, unit in self._problem.units.items() if unit.must_run}
        if problem.duty.p_out <= problem.duty.p_in:
            return math.inf if codes else 0
        if not needed <= codes:
            return math.inf
        if is_idle(problem):
            return 0
        if sum(self._costing.size(unit.wheels[0]) for unit in problem.units.values()) <= problem.mass_flow:
            return math.inf
        return next((c.bound for c in candidates(problem, self._costing, _RESOLUTION)), math.inf)

    def regime(self, codes: frozenset[str]) -> Regime | None:
        if codes not in self._exact:
            problem = self._problem.with_running(codes)
            found = Search(problem, self._costing).run(QUICK) if codes else cheapest(problem)
            self._exact[codes] = found.regime if found else None
        return self._exact[codes]


def plan_schedule(
    problem: Problem,
    periods: list[Period],
    rules: Mapping[str, Rules],
    states: Mapping[str, UnitState],
    progress: Progress = lambda share: None,
) -> Schedule:
    """Of the problem's own duty nothing is used. `rules` and `states` have every unit."""
    duties, by_duty = list(dict.fromkeys(period.duty for period in periods)), {}
    for i, duty in enumerate(duties):
        by_duty[duty] = _Costs(problem.with_duty(**vars(duty)))
        progress(0.3 * i / len(duties))
    optima = [by_duty[period.duty].best for period in periods]
    if None in optima:
        raise OutOfReach([i for i, optimum in enumerate(optima) if optimum is None])
    fleet = Fleet(_classes(problem, rules), rules, states)
    pool, is_whole = _pool(problem, fleet, [by_duty[period.duty] for period in periods])
    bounds = np.empty((len(duties), len(pool)))
    for i, duty in enumerate(duties):
        bounds[i] = [by_duty[duty].bound(fleet.first_units(counts)) for counts in pool]
        progress(0.3 + 0.5 * i / len(duties))
    seconds, rows = np.array([p.seconds for p in periods]), [duties.index(period.duty) for period in periods]
    regimes, running = _settle(fleet, pool, bounds, rows, seconds, [by_duty[duty] for duty in duties])
    floor = float(seconds @ [optimum.floor for optimum in optima if optimum])
    return Schedule(regimes, running, floor, len(pool), is_whole)


def _settle(
    fleet: Fleet, pool: list[Counts], costs: Floats, rows: list[int], seconds: Floats, duties: list[_Costs]
) -> tuple[list[Regime], list[frozenset[str]]]:
    """Choose, solve what was chosen, and choose again if that proved dearer than its bound, or impossible."""
    for round_number in range(10 * _ROUNDS):
        chosen = commit(fleet, pool, costs[rows] * seconds[:, None], seconds)
        if chosen is None:
            break
        running = fleet.take_turns([pool[i] for i in chosen], seconds)
        expected = costs[rows, chosen] @ seconds
        regimes = [duties[row].regime(codes) for row, codes in zip(rows, running, strict=True)]
        costs[rows, chosen] = [regime.cost if regime else math.inf for regime in regimes]
        is_settled = costs[rows, chosen] @ seconds <= expected * (1 + 2 * SAMPLING) or round_number >= _ROUNDS
        if all(regimes) and is_settled:
            return list(filter(None, regimes)), running
    raise OutOfReach([])


def _classes(problem: Problem, rules: Mapping[str, Rules]) -> list[list[str]]:
    classes: dict[object, list[str]] = {}
    for shop in problem.shops:
        for equals in equal_units(shop):
            for unit in equals:
                key = unit.code if shop.configurations else (equals[0].code, rules[unit.code])
                classes.setdefault(key, []).append(unit.code)
    return list(classes.values())


def _pool(problem: Problem, fleet: Fleet, periods: list[_Costs]) -> tuple[list[Counts], bool]:
    """Every line-up, if they are few; or else each period's best, with common runners-up and bridges."""
    most = _POOL_IN_SERIES if problem.has_series else _POOL
    if math.prod(len(codes) + 1 for codes in fleet.classes) <= max(most, 32):
        return list(product(*(range(len(codes) + 1) for codes in fleet.classes))), True
    by_duty = {
        costs: [fleet.count(codes) for codes in costs.favourites()] for costs in dict.fromkeys(periods)
    }
    initial = fleet.count({code for code, state in fleet.states.items() if state.is_running})
    best = [initial, *(by_duty[costs][0] for costs in periods)]
    everything = tuple(np.max(best, axis=0).tolist())
    others = Counter(counts for costs in periods for counts in by_duty[costs][1:])
    for earlier, later in pairwise(best):  # to add units without stopping any
        others[tuple(map(max, earlier, later))] += len(periods)
    pool = dict.fromkeys([*best, everything])
    extra = [counts for counts, _times in others.most_common() if counts not in pool]
    return [*pool, *extra[: max(most - len(pool), most // 2)]], False
