"""The cheapest regime for one duty, or why there is none; then the evidence."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace

from optimizer.solver.nearest import nearest_flow, nearest_pressure
from optimizer.solver.problem import Problem
from optimizer.solver.regime import Regime
from optimizer.solver.search.optimum import ANY, QUICK, cheapest, cheapest_regime
from optimizer.solver.studies import evidence
from optimizer.solver.studies.figures import binding, by_limit, describe, mmscmd
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.requests import OptimumRequest
from optimizer.solver.studies.setup import Setup
from units.files.results import Json, number, phrase
from units.physics.constants import MMSCMD, MPA


def find_optimum(
    inputs: Inputs, request: OptimumRequest, progress: Callable[[float], None]
) -> Iterator[Json]:
    """The answer as soon as it is known, and once more with its `explanation`."""
    setup = Setup(inputs, request)
    problem = setup.problem(request.duty(inputs.station.p_atm_kpa), wheels=not request.keep_wheels)
    optimum = cheapest(problem)
    best = optimum.regime if optimum else None
    result = {"feasible": bool(best), **setup.heading([problem.duty])}
    result |= {"bound": optimum and number(optimum.gap, 2), **describe(setup, problem, best)}
    if best:
        result["note_phrases"] += _notes(setup, problem, best)
    else:
        result |= out_of_reach(setup, problem)
    yield result
    if request.explain:
        yield result | {"explanation": evidence.explain(setup, problem, best, progress)}


def out_of_reach(setup: Setup, problem: Problem) -> Json:
    """The reason, and the `nearest` duties that can be met: by flow, and by discharge pressure."""
    duty = problem.duty
    if not problem.units:
        return {"reason_phrases": [phrase("no_units")], "nearest": []}
    limit = max(unit.wheels[0].limits.p_out_max for unit in problem.units.values())
    by_flow = nearest_flow(problem) if duty.p_out <= limit else None
    by_pressure, nearest = nearest_pressure(problem), []
    if by_flow:
        flow = _rounded_inwards(mmscmd(problem, by_flow.flow), duty.flow / MMSCMD, 2)
        nearest.append(_nearest(setup, problem.with_duty(flow=flow * MMSCMD), by_flow, "flow_mmscmd"))
    if by_pressure:
        p_out = _rounded_inwards(by_pressure.plan[-1].p_out / MPA, duty.p_out / MPA, 3)
        nearest.append(_nearest(setup, problem.with_duty(p_out=p_out * MPA), by_pressure, "p_out_mpa"))

    if duty.p_out > limit:
        reasons = [phrase("pressure_limit", limit=limit / MPA)]
    elif by_flow:
        is_most = by_flow.flow < problem.mass_flow and not _can_carry_more(problem)
        reasons = [phrase("too_much_flow" if is_most else "flow_in_gap", flow=nearest[0]["flow_mmscmd"])]
    elif by_pressure:
        code = "too_much_pressure" if by_pressure.plan[-1].p_out < duty.p_out else "pressure_in_gap"
        reasons = [phrase(code, p_out=nearest[0]["p_out_mpa"])]
    else:
        reasons = [_why_nothing(problem)]
    edge = by_flow or by_pressure
    if edge and duty.p_out <= limit and (limits := by_limit(edge.points, binding)):
        reasons.append(phrase("limited_by", limits=limits))
    forced = [code for code, unit in problem.units.items() if unit.must_run]
    if forced and cheapest(problem.with_units(lambda unit: replace(unit, must_run=False)), ANY):
        reasons.append(phrase("must_run", units=", ".join(forced)))
    return {"reason_phrases": reasons, "nearest": nearest}


def _why_nothing(problem: Problem) -> Json:
    wheels = [wheel for unit in problem.units.values() for wheel in unit.wheels]
    if all(problem.duty.t_in >= wheel.limits.t_out_max for wheel in wheels):
        return phrase("too_warm")
    has_map = any((wheel.whole_map.position[:, 0] < 1).any() for wheel in wheels)
    return phrase("nothing_near" if has_map else "no_map")


def _can_carry_more(problem: Problem) -> bool:
    """Whether it is only the limit on recycle that is in the way."""
    return cheapest(problem.with_wheels(recycle_max=math.inf), ANY) is not None


def _rounded_inwards(value: float, away_from: float, decimals: int) -> float:
    """So that the figure, as it is printed, can be asked for."""
    scaled = round(value * 10**decimals, 3)
    return (math.floor(scaled) if value < away_from else math.ceil(scaled)) / 10**decimals


def _nearest(setup: Setup, problem: Problem, edge: Regime, changed: str) -> Json:
    found = cheapest_regime(problem, QUICK) if problem.duty.flow else None
    return {"changed": changed, **describe(setup, problem, found or edge)}


def _notes(setup: Setup, problem: Problem, best: Regime) -> list[Json]:
    if not best.points:
        notes = [phrase("bypass" if problem.duty.p_out <= problem.duty.p_in else "no_flow")]
        return notes + [phrase("must_run_ignored")] * bool(setup.terms.must_run)
    units = setup.inputs.station.units
    changed = [code for code, wheel, _number in sorted(best.line_up) if wheel != units[code].passport]
    return [phrase("new_wheels", units=", ".join(changed))] if changed else []
