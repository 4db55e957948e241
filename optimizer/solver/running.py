"""The regime that ran at some time, put on the same model as the optimum so that the two can be compared."""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.solver.by_hand import NoBalance, balance
from optimizer.solver.plan import Place, Setting, Stage
from optimizer.solver.problem import Problem
from optimizer.solver.regime import Regime

_SAME_HEADER = 0.04  # pressures as near as this are one header's
_SAME_FLOW = 0.2  # estimates of one flow through two stages may differ by this much


@dataclass(frozen=True)
class Observed:
    """A running unit's estimated standard flow, and its readings."""

    unit: str
    flow: float
    p_in: float
    p_out: float
    t_in: float
    speed: float


def as_it_ran(problem: Problem, observed: list[Observed]) -> tuple[Problem, Regime] | None:
    """The duty that these units met, and their regime at their flows; None if they met no common duty.

    Of the problem's own duty only the air is kept.
    """
    by_code = {one.unit: one for one in observed if one.unit in problem.units and one.p_out > one.p_in}
    sections = [
        [
            (
                Place(index, shop.code, 0),
                in_stages([by_code[u.code] for u in shop.units if u.code in by_code]),
            )
            for shop in section.shops
            if any(unit.code in by_code for unit in shop.units)
        ]
        for index, section in enumerate(problem.sections)
    ]
    plan, flow = list[Stage](), 0.0
    for shops in filter(None, sections):
        entering = [one for _place, stages in shops for one in stages[0]]
        leaving = [one for _place, stages in shops for one in stages[-1]]
        p_in, p_out = _suction_header(entering), float(np.median([one.p_out for one in leaving]))
        t_in = float(np.average([one.t_in for one in entering], weights=[one.flow for one in entering]))
        own_flow = sum(one.flow for one in entering)
        if not plan:
            flow = own_flow
            loss = problem.sections[shops[0][0].section].pressure_loss
            problem = problem.with_duty(flow=flow, p_in=p_in + loss, t_in=t_in)
        elif abs(math.log(p_in / plan[-1].p_out)) > 2 * _SAME_HEADER:
            return None
        problem = problem.with_duty(p_out=p_out)
        for place, stages in shops:
            carried, suction = sum(one.flow for one in stages[0]) * flow / own_flow, p_in
            for number, stage in enumerate(stages):
                discharge = p_out if stage is stages[-1] else float(np.median([one.p_out for one in stage]))
                scale = carried / sum(one.flow for one in stage)
                is_apart = any(abs(one.p_out / discharge - 1) > _SAME_HEADER for one in stage)
                if is_apart or abs(scale - 1) > _SAME_FLOW:
                    return None
                settings = tuple(_setting(problem, one, scale, suction) for one in stage)
                plan.append(Stage(place._replace(number=number), suction, stage[0].t_in, discharge, settings))
                suction = discharge
    try:
        return (problem, balance(problem, tuple(plan), by_code)) if plan else None
    except NoBalance:
        return None


def in_stages(units: list[Observed]) -> list[list[Observed]]:
    """A unit is in the next stage if its suction is nearer to a stage's discharge than to its suction."""
    stages: list[list[Observed]] = []
    for one in sorted(units, key=lambda one: one.p_in):
        if not stages or (
            one.p_in > (stages[-1][-1].p_in + min(o.p_out for o in stages[-1])) / 2
            and (one.p_out > (1 + _SAME_HEADER) * stages[-1][-1].p_out)
        ):
            stages.append([])
        stages[-1].append(one)
    return stages


def _suction_header(units: list[Observed]) -> float:
    highest = max(one.p_in for one in units)
    return float(np.median([one.p_in for one in units if one.p_in > (1 - _SAME_HEADER) * highest]))


def _setting(problem: Problem, one: Observed, scale: float, header: float) -> Setting:
    throttle = header - one.p_in if one.p_in < (1 - _SAME_HEADER) * header else 0
    flow = scale * one.flow * problem.standard_density
    return Setting(one.unit, problem.units[one.unit].wheels[0], one.speed, flow, throttle=throttle)
