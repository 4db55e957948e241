"""The edge of what a station can do: the nearest duties within reach, and its envelope."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from optimizer.solver.problem import Problem
from optimizer.solver.regime import Regime
from optimizer.solver.search.optimum import ANY, cheapest_regime
from optimizer.solver.search.refinement import stretch
from optimizer.solver.search.tables import Costing
from units.physics.arrays import Floats

_LADDER = np.concatenate([0.85 ** np.arange(10), 0.2 * 0.7 ** np.arange(5), [1e-3]])
_NEAR = np.array([0.99, 0.85, 0.7, 0.5, 0.3, 0.15])  # of the greatest flow at the pressure before


def _any_regime(problem: Problem, **duty: float) -> Regime | None:
    return cheapest_regime(problem.with_duty(**duty), ANY)


def _beyond_reach(problem: Problem) -> float:
    """A standard flow that is more than all units together can carry."""
    costing = Costing(problem)
    sizes = (max(map(costing.size, unit.wheels)) for unit in problem.units.values())
    return sum(sizes) / problem.standard_density


def _farthest(problem: Problem, flows: Iterable[float], direction: int) -> Regime | None:
    """From the first of these flows that is possible, go in a direction as far as any line-up can."""
    regime = next(filter(None, (_any_regime(problem, flow=flow) for flow in flows)), None)
    for _ in range(10):
        if regime is None:
            return None
        regime = stretch(problem, regime, direction)
        further = _any_regime(problem, flow=regime.flow / problem.standard_density * (1 + 0.003 * direction))
        if further is None:
            break
        regime = further
    return regime


def nearest_flow(problem: Problem) -> Regime | None:
    """For a duty out of reach: the regime at its pressures whose flow is nearest."""
    flow, most = problem.duty.flow, _beyond_reach(problem)
    found = [_farthest(problem, min(0.97 * flow, most) * _LADDER, 1) if flow else None]
    if any(wheel.recycle_max < math.inf for unit in problem.units.values() for wheel in unit.wheels):
        found.append(_farthest(problem, [f for f in most * _LADDER[::-1] if f > flow], -1))
    return min(filter(None, found), key=lambda regime: abs(regime.flow - problem.mass_flow), default=None)


def nearest_pressure(problem: Problem) -> Regime | None:
    """For a duty out of reach: the regime of its flow and suction whose discharge pressure is nearest."""
    duty, top = problem.duty, _highest_pressure(problem)
    trials = np.geomspace(duty.p_in, top, 17)[1:] if top > duty.p_in else np.array([])
    for p_out in trials[np.argsort(np.abs(trials - duty.p_out))].tolist():
        if regime := _any_regime(problem, p_out=p_out):
            impossible = min(duty.p_out, top)
            while abs(impossible / p_out - 1) > 3e-4:
                middle = (p_out + impossible) / 2
                if found := _any_regime(problem, p_out=middle):
                    regime, p_out = found, middle
                else:
                    impossible = middle
            return regime
    return None


def _highest_pressure(problem: Problem) -> float:
    """No regime gives more: the best head in every stage, at the suction's temperature."""
    duty, wheels = problem.duty, [wheel for unit in problem.units.values() for wheel in unit.wheels]
    suction = problem.gas.state(np.array([duty.p_in]), np.array([duty.t_in]))
    stages = sum(max(min(shop.max_stages, len(shop.units)) for shop in s.shops) for s in problem.sections)
    head = stages * max(wheel.whole_map.head.max() for wheel in wheels)
    ratio = math.exp(min(head * suction.density[0] / duty.p_in, 2.5))
    return min(duty.p_in * ratio, max(wheel.limits.p_out_max for wheel in wheels), problem.gas.pressure_limit)


@dataclass(frozen=True)
class EnvelopeRow:
    """Mass flows. Below `least_unrecycled` some gas must be recycled."""

    p_out: float
    least_unrecycled: float | None
    most: float


def envelope(problem: Problem) -> list[EnvelopeRow]:
    """At the duty's suction, from a small rise of pressure to the highest that can be given.

    In series every trial is costly, so there are fewer rows, and none has a least flow.
    """
    low, top, most = 1.02 * problem.duty.p_in, _highest_pressure(problem), _beyond_reach(problem)
    trials = np.linspace(low, top, 7 if problem.has_series else 12).tolist() if top > low else []
    rows: list[EnvelopeRow] = []

    def add_row(p_out: float) -> bool:
        flows = rows[-1].most / problem.standard_density * _NEAR if rows else most * _LADDER
        row = _row(problem.with_duty(p_out=p_out), flows)
        rows.extend([row] if row else [])
        return row is not None

    for p_out in trials:
        if not add_row(p_out) and rows:
            for _ in range(3):
                middle = (rows[-1].p_out + p_out) / 2
                p_out = p_out if add_row(middle) else middle
            break
    return rows


def _row(problem: Problem, flows: Floats) -> EnvelopeRow | None:
    greatest, least = _farthest(problem, flows, 1), None
    if greatest is None:
        return None
    if not problem.has_series:
        rising = 0.999 * greatest.flow / problem.standard_density * _LADDER[-2::-1]
        least = _farthest(problem.with_wheels(recycle_max=0), rising, -1)
    return EnvelopeRow(problem.duty.p_out, least.flow if least else None, greatest.flow)
