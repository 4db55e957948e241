"""What the optimum is set beside: other line-ups, the usual practice, and other splits between two shops."""

from collections import Counter
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np

from optimizer.solver.plan import LineUp, Stage
from optimizer.solver.problem import Aggregate, Problem, Unit, Weights
from optimizer.solver.regime import Regime, run_forward
from optimizer.solver.search.candidates import Resolution, candidates, line_up_of, starting_plan
from optimizer.solver.search.lift import Span
from optimizer.solver.search.optimum import ANY, QUICK, Search, cheapest_regime
from optimizer.solver.search.refinement import refine
from optimizer.solver.search.tables import Costing
from units.physics.arrays import Floats

_RESOLUTION = Resolution(150, 60, 64)
_SPLITS = 20


def next_best(problem: Problem, best: Regime, nearest: int = 3, most: int = 7) -> list[Regime]:
    """The `nearest` line-ups, then the best of each other mix: swaps of like units would fill any list."""
    shops = {unit.code: shop.code for shop in problem.shops for unit in shop.units}

    def mix(line_up: LineUp) -> frozenset[object]:
        return frozenset(Counter((shops[code], wheel, number) for code, wheel, number in line_up).items())

    search, found, failures = Search(problem), {best.line_up: best}, 0
    for candidate in islice(candidates(problem, search.costing, _RESOLUTION), 400):
        line_up = line_up_of(candidate)
        if line_up in found or (len(found) > nearest and mix(line_up) in map(mix, found)):
            continue
        if regime := search.solve(candidate):
            found[line_up] = regime
        failures += regime is None
        if len(found) > most or failures > 60:
            break
    return sorted(list(found.values())[1:], key=lambda regime: regime.cost)


def usual_practice(problem: Problem, best: Regime) -> Regime | None:
    """The fewest units, each at the same share of what it can carry, on the wheels that are fitted.

    Of the line-ups of so few units the cheapest is taken, so the saving against it is not overstated. A unit
    that can change its speed is throttled only if there is no other way.
    """

    def fitted(unit: Unit, throttles: bool) -> Unit:
        wheel = unit.wheels[0]
        return replace(
            unit, wheels=(wheel if throttles or wheel.is_fixed_speed else replace(wheel, throttle_max=0),)
        )

    by_count = replace(problem, weights=replace(problem.weights, per_unit=100 * best.cost))
    found = _equally_loaded(by_count.with_units(lambda unit: fitted(unit, False))) or _equally_loaded(
        by_count.with_units(lambda unit: fitted(unit, True))
    )
    return found and run_forward(problem, found.plan)


def _equally_loaded(problem: Problem) -> Regime | None:
    costing, found = Costing(problem), list[Regime]()
    for candidate in islice(candidates(problem, costing, _RESOLUTION), 30):
        if len(found) == 4 or any(candidate.bound >= regime.cost for regime in found):
            break
        loads = {
            code: float(costing.reach(wheel, placement.span).flow.max(initial=1))
            for placement in candidate.placements
            for code, wheel in placement.units
        }
        found += filter(None, [refine(problem, starting_plan(problem, costing, candidate), loads)])
    return min(found, key=lambda regime: regime.cost, default=None)


@dataclass(frozen=True)
class Split:
    """`share` of the flow goes through the second shop. A regime is None where its shop cannot do that."""

    share: float
    regimes: tuple[Regime | None, ...]
    is_optimum: bool = False


def splits(problem: Problem, best: Regime) -> list[Split]:
    """The paper's sweep, if the station is two shops in parallel. One row is the optimum's split."""
    if (
        len(problem.sections) != 1
        or [bool(shop.units) for shop in problem.shops] != [True, True]
        or not problem.duty.flow
    ):
        return []
    efforts = ANY if problem.has_series else QUICK
    alone = [replace(problem, sections=(replace(problem.sections[0], shops=(s,)),)) for s in problem.shops]

    def regime_of(shop: Problem, share: float) -> Regime | None:
        return cheapest_regime(shop.with_duty(flow=share * problem.duty.flow), efforts)

    plans = [tuple(stage for stage in best.plan if stage.place.shop == shop.code) for shop in problem.shops]
    own = plans[1][0].flow / best.flow if plans[1] else 0.0
    rows = [
        Split(share, (regime_of(alone[0], 1 - share), regime_of(alone[1], share)))
        for share in np.linspace(0, 1, _SPLITS + 1).tolist()
        if abs(share - own) > 0.002
    ]
    rows.append(Split(own, tuple(run_forward(problem, plan) for plan in plans), is_optimum=True))
    return sorted(rows, key=lambda row: row.share)


@dataclass(frozen=True)
class SpeedCurve:
    """One type of unit between two pressures, unthrottled and within its limits, from surge to choke."""

    unit: str
    aggregate: Aggregate
    span: Span
    speed: Floats
    flow: Floats
    shaft_power: Floats


def speed_curves(problem: Problem, best: Regime) -> list[SpeedCurve]:
    """For each type in each stage that it runs in; for a type that stands, at the station's pressures."""
    duty, examples = problem.duty, dict[object, tuple[str, Aggregate, Span]]()
    for stage in best.plan:
        for setting in stage.settings:
            key = (setting.aggregate.passport_code, stage.place.section, stage.place.number)
            examples.setdefault(key, (setting.unit, setting.aggregate, _span_of(stage)))
    running = {aggregate.passport_code for _code, aggregate, _span in examples.values()}
    for unit in problem.units.values():
        for wheel in unit.wheels:
            if wheel.passport_code not in running:
                examples.setdefault(
                    wheel.passport_code, (unit.code, wheel, Span(duty.p_in, duty.t_in, duty.p_out))
                )
    costing, curves = Costing(replace(problem, weights=Weights(shaft=1))), []
    for code, aggregate, span in examples.values():
        reach = costing.reach(replace(aggregate, throttle_max=0), span)
        flow, rows = np.unique(reach.flow.ravel().round(1), return_index=True)
        if flow.size:
            curves.append(
                SpeedCurve(code, aggregate, span, reach.speed.ravel()[rows], flow, reach.cost.ravel()[rows])
            )
    return curves


def _span_of(stage: Stage) -> Span:
    return Span(stage.p_in, stage.t_in, stage.p_out)
