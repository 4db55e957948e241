"""The most likely true readings and flow: Newton's method on all rows at once."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.methods.flow.balances import DEVIATIONS, Balances, Problem, dot
from analytics.methods.flow.profile import Z_95, Profile, scan, search_range
from analytics.methods.screening import Running
from analytics.methods.verdict import subject_bits
from units.physics.arrays import Bools, Floats, Ints, take
from units.physics.machine import PROCESS, Readings

DEVIATION_LIMIT = 2.5
"""How many tolerances a machine may differ from its passport by, and still be described by it."""

_MAX_STEPS = 40
_STENCIL = np.array([[-1.0], [0.0], [1.0]])
_STENCIL_WIDTH = 0.002
_CHI2_99 = {1: 6.635, 2: 9.210, 3: 11.345}


@dataclass(frozen=True)
class Reconciled:
    """`relative_sd` is the mass flow's. `suspects` are subject bits, found only with a meter."""

    readings: Readings
    position: Floats
    inlet_flow: Floats
    mass_flow: Floats
    head: Floats
    efficiency: Floats
    relative_sd: Floats
    objective: Floats
    solved: Bools
    adequate: Bools
    two_solutions: Bools
    suspects: Ints


def reconcile(problem: Problem) -> Reconciled:
    corrections = np.zeros((len(problem.variables), problem.running.rows.size))
    balances = Balances(problem, corrections, None)
    profile = scan(balances)
    position, efficiency, converged = _iterate(balances, profile.best, corrections)
    balances = Balances(problem, corrections, efficiency)
    line = _SpeedLine(balances, position)

    objective = np.einsum("vn,vn->n", corrections, corrections)
    adequate = _is_adequate(problem, corrections)
    first, last = search_range(problem.running.machine.passport)
    relative_sd, two_solutions = _uncertainty(balances, line, position, profile)
    inlet_flow = line.inlet_flow * problem.running.machine.condition.flow_factor
    return Reconciled(
        readings={name: balances.readings[name] for name in PROCESS},
        position=position,
        inlet_flow=inlet_flow,
        mass_flow=inlet_flow * balances.suction.density,
        head=balances.compression.head,
        efficiency=balances.compression.efficiency,
        # Readings that contradict each other are worse than their stated errors: scale by how much.
        relative_sd=relative_sd * np.where(adequate, 1, np.sqrt(np.fmax(objective / problem.redundancy, 1))),
        objective=objective,
        solved=converged & np.isfinite(relative_sd) & (adequate | ((position > first) & (position < last))),
        adequate=adequate,
        two_solutions=two_solutions,
        suspects=_suspects(balances, line) * ~adequate,
    )


def reconcile_by_head(running: Running) -> Reconciled:
    """The flow that the head alone gives: no meter is used, and efficiency is left free."""
    machine = replace(running.machine, condition=replace(running.machine.condition, efficiency_sd=1.0))
    return reconcile(Problem(replace(running, machine=machine), ()))


class _SpeedLine:
    """The whitened residuals near a position, with their first two derivatives by it."""

    def __init__(self, balances: Balances, position: Floats) -> None:
        point = balances.problem.running.machine.passport.along(
            position + _STENCIL_WIDTH * _STENCIL,
            balances.readings["speed"],
            balances.compression.isentropic_exponent,
        )
        before, self.residual, after = np.array(balances.residuals(point)).swapaxes(0, 1)
        self.slope = (after - before) / (2 * _STENCIL_WIDTH)
        self.bend = (after + before - 2 * self.residual) / _STENCIL_WIDTH**2
        self.information = dot(self.slope, self.slope) + 1e-9
        self.inlet_flow, self.efficiency = point.inlet_flow[1], point.efficiency[1]
        self.flow_slope = (point.inlet_flow[2] / self.inlet_flow - 1) / _STENCIL_WIDTH


def _iterate(balances: Balances, start: Floats, corrections: Floats) -> tuple[Floats, Floats, Bools]:
    """Move `corrections` to the optimum. Returns position, the passport's efficiency there, and success.

    The isentropic exponent is held within a step and updated between steps, as in the paper.
    Each row stops on its own, so that its result does not depend on its neighbours.
    """
    problem = balances.problem
    first, last = search_range(problem.running.machine.passport)
    position, efficiency = start.copy(), np.full(start.size, np.nan)
    converged = np.zeros(start.size, bool)
    active, radius, previous = np.arange(start.size), np.full(start.size, 0.1), np.zeros(start.size)
    current = corrections.copy()
    for count in range(_MAX_STEPS):
        here = position[active]
        line = _SpeedLine(balances, here)
        curvature = np.maximum(line.information + dot(line.residual, line.bend), 0.2 * line.information)
        step = -dot(line.slope, line.residual) / curvature
        if count > 2:  # a row that still swings to and fro is on a ripple of a digitised curve
            radius = np.where(step * previous < 0, np.abs(previous) / 2, np.minimum(1.5 * radius, 0.1))
        step = np.clip(here + np.clip(step, -radius, radius), first, last) - here
        moved = -np.einsum("evn,en->vn", balances.gradient, line.residual + line.slope * step)
        change = np.maximum(np.abs(moved - current).max(axis=0), 20 * np.abs(step))
        position[active], corrections[:, active] = here + step, moved
        efficiency[active] = line.efficiency * problem.running.machine.condition.efficiency_factor
        converged[active] = change < 2e-3
        going = change >= 2e-3  # a row that has turned to NaN is neither
        if not going.any():
            break
        if not going.all():
            problem, active = take(problem, np.flatnonzero(going)), active[going]
        radius, previous = radius[going], step[going]
        current = moved.compress(going, axis=1)
        balances = Balances(problem, current, efficiency[active])
    return position, efficiency, converged


def _is_adequate(problem: Problem, corrections: Floats) -> Bools:
    running, sd = problem.running, problem.sd()
    adequate = np.ones(running.rows.size, bool)
    for name, size in zip(problem.variables, np.abs(corrections), strict=True):
        if name in DEVIATIONS:
            adequate &= size <= DEVIATION_LIMIT
        else:
            adequate &= size * sd[name] <= running.machine.instruments[name].max_error_at(
                running.readings[name]
            )
    return adequate


def _uncertainty(
    balances: Balances, line: _SpeedLine, position: Floats, profile: Profile
) -> tuple[Floats, Bools]:
    """The relative sd of mass flow, and whether it had to be widened for a second solution."""
    half_width = (profile.high - profile.low) / 2
    two_solutions = (profile.rival != profile.best) & (np.abs(profile.rival - position) > half_width)
    to_far_end = np.maximum(profile.high - position, position - profile.low)
    position_sd = np.where(two_solutions, to_far_end, half_width) / Z_95
    beyond_map = np.maximum(np.maximum(-position, position - 1), 0)
    position_variance = position_sd**2 + (beyond_map / 2) ** 2

    # Mass flow is Q(position, speed)·ρ1: its errors through the readings share terms with the position's.
    direct = balances.in_sd({**balances.density_slopes, "speed": 1 / balances.readings["speed"]})
    shared = np.einsum("evn,vn->en", balances.gradient, direct)
    by_position = line.flow_slope - dot(line.slope, shared)
    variance = dot(direct, direct) - dot(shared, shared) + by_position**2 * position_variance
    return np.sqrt(variance), two_solutions


def _suspects(balances: Balances, line: _SpeedLine) -> Ints:
    """The variables of which each, set free alone, would leave the rest in agreement."""
    problem = balances.problem
    if problem.redundancy < 2:  # then any of them would
        return np.zeros(problem.running.rows.size, np.int64)
    directions = dict(zip(problem.variables, balances.gradient.swapaxes(0, 1), strict=True))
    for name, unit in zip(DEVIATIONS, np.eye(len(balances.offset)), strict=False):
        directions[name] = np.array(balances.whiten(unit[:, None]))  # suspect even with no tolerance
    objective = dot(line.residual, line.residual)
    explains = {}
    for name, direction in directions.items():
        free = direction - line.slope * dot(line.slope, direction) / line.information
        remaining = objective - dot(free, line.residual) ** 2 / dot(free, free)
        explains[name] = remaining < _CHI2_99[problem.redundancy - 1]
    return subject_bits(explains)
