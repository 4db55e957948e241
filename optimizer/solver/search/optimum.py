"""The cheapest regime: line-ups are solved in the order of their bounds, until none can be cheaper."""

import math
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from optimizer.solver.plan import LineUp, Plan
from optimizer.solver.problem import Problem
from optimizer.solver.regime import Regime, run_forward
from optimizer.solver.search.candidates import Resolution, candidates, line_up_of, starting_plan
from optimizer.solver.search.line_ups import Candidate
from optimizer.solver.search.refinement import refine
from optimizer.solver.search.tables import Costing
from units.physics.arrays import Floats

SAMPLING = 2e-4
"""What the tables may overstate a cost by, through their straight pieces and their fits of the gas."""
_CLOSE_ENOUGH = 3e-4
_RIVAL = 0.02  # a line-up within this of the best is solved again from other pressures
_FAR = 0.12  # of ln(p_out/p_in): a start this far from the others may lead to another minimum


@dataclass(frozen=True)
class Effort:
    """`solves` is how many line-ups of up to six units a pass may solve; of larger ones, fewer."""

    resolution: Resolution
    solves: int


ANY = (Effort(Resolution(60, 12, 32), 1),)
QUICK = (Effort(Resolution(100, 24), 6),)
THOROUGH = (Effort(Resolution(100, 24), 3), Effort(Resolution(400, 320, 128), 60))


@dataclass(frozen=True)
class Optimum:
    """No regime costs less than `floor`."""

    regime: Regime
    floor: float

    @property
    def gap(self) -> float:
        """The share of the cost that the grids may have lost."""
        return max(1 - self.floor / self.regime.cost, 0) if self.regime.cost else 0


def is_idle(problem: Problem) -> bool:
    """Whether nothing need run: there is no flow, or the gas passes by itself."""
    duty, must_run = problem.duty, any(shop.must_run for shop in problem.shops)
    return duty.p_out <= duty.p_in or not (duty.flow or must_run)


def cheapest(problem: Problem, efforts: tuple[Effort, ...] = THOROUGH) -> Optimum | None:
    """None if the duty is out of reach."""
    if is_idle(problem):
        return Optimum(run_forward(problem, ()), 0)
    return Search(problem).run(efforts) if problem.units else None


def cheapest_regime(problem: Problem, efforts: tuple[Effort, ...] = THOROUGH) -> Regime | None:
    found = cheapest(problem, efforts)
    return found.regime if found else None


@dataclass
class _Tried:
    """A line-up's best regime, and the interstage pressures that its solves began and ended at."""

    regime: Regime | None = None
    visited: list[Floats] = field(default_factory=list)


class Search:
    """`costing` may be that of the same duty with more units, whose tables are then used again."""

    def __init__(self, problem: Problem, costing: Costing | None = None) -> None:
        self.problem, self.costing = problem, costing or Costing(problem)
        self._tried: dict[LineUp, _Tried] = {}
        self._best: Regime | None = None

    def run(self, efforts: tuple[Effort, ...]) -> Optimum | None:
        floor = -math.inf
        for effort in efforts:
            if self._best:
                self.costing = self.costing.priced_for(
                    [point.setting.aggregate for point in self._best.points]
                )
            floor = max(floor, self._pass(effort))
            if floor >= self._ceiling:
                break
        if self._best is None:
            return None
        return Optimum(self._best, max(min(floor, self._best.cost) * (1 - SAMPLING), 0))

    def solve(self, candidate: Candidate) -> Regime | None:
        """The best regime known of the candidate's line-up, solving it if that may find a better one."""
        tried = self._tried.setdefault(line_up_of(candidate), _Tried())
        start = np.log(list({p.place: p.span.p_out for p in candidate.placements}.values()))
        if self._is_worth_solving(tried, start):
            plan = starting_plan(self.problem, self.costing, candidate)
            is_known = tried.regime and _is_near(plan, tried.regime.plan)
            regime = tried.regime if is_known else refine(self.problem, plan)
            tried.visited.append(start)
            if regime:
                tried.visited.append(np.log([stage.p_out for stage in regime.plan]))
                tried.regime = _cheaper(tried.regime, regime)
                self._best = _cheaper(self._best, regime)
        return tried.regime

    @property
    def _ceiling(self) -> float:
        return self._best.cost * (1 - _CLOSE_ENOUGH) if self._best else math.inf

    def _pass(self, effort: Effort) -> float:
        """Returns the least bound of a line-up that was not found impossible."""
        floor, left = math.inf, float(effort.solves)
        for tried in self._tried.values():  # a finer grid may lead a line-up to another of its minima
            tried.visited.clear()
        stream = candidates(self.problem, self.costing, effort.resolution, self._ceiling)
        for candidate in islice(stream, 200 + 40 * effort.solves):
            # While nothing is found, line-ups that only the grids allow may take a larger share.
            if candidate.bound >= self._ceiling or left <= (0 if self._best else -8 - 2 * effort.solves):
                return min(floor, candidate.bound)
            tried = self._tried.get(line_up_of(candidate), _Tried())
            before = len(tried.visited)
            if self.solve(candidate):
                floor = min(floor, candidate.bound)
            if len(self._tried[line_up_of(candidate)].visited) > before:
                left -= max(sum(len(p.units) for p in candidate.placements) / 6, 1) ** 2
        following = next(stream, None)
        return min(floor, following.bound) if following else floor

    def _is_worth_solving(self, tried: _Tried, start: Floats) -> bool:
        if tried.regime and tried.regime.cost > self._ceiling * (1 + _RIVAL):
            return False
        far = _FAR * math.log(self.problem.duty.p_out / self.problem.duty.p_in)
        return all(np.abs(start - other).max() > far for other in tried.visited)


def _is_near(start: Plan, solved: Plan) -> bool:
    """Whether a solve from `start` would only find `solved` again."""
    first, second = (
        np.array([(s.speed, s.flow + s.recycle, stage.p_out) for stage in plan for s in stage.settings])
        for plan in (start, solved)
    )
    return bool((np.abs(first / second - 1) < (0.005, 0.01, 0.002)).all())


def _cheaper(known: Regime | None, new: Regime) -> Regime:
    """The known one, unless the new one is cheaper by more than rounding."""
    return known if known and known.cost <= new.cost * (1 + 1e-7) else new
