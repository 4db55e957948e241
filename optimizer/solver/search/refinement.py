"""The cheapest regime of one line-up, free of any grid, from a plan that is near it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.optimize import minimize

from optimizer.solver.equations import FLOW, KELVINS, SHARE, SPEED, THROTTLE, WARMTH, Equations, slopes
from optimizer.solver.plan import Plan, Stage
from optimizer.solver.problem import Problem
from optimizer.solver.regime import TOLERANCE, Regime, run_forward
from optimizer.solver.search.lift import DEEPEST
from units.physics.arrays import Floats

_PENALTY = 30
_INSIDE = 2e-6  # how far within a limit a regime stays, so that its printed digits do too


def refine(problem: Problem, plan: Plan, loads: dict[str, float] | None = None) -> Regime | None:
    """None if no regime is found. With `loads`, units in parallel share their flow in those proportions."""
    equations = Equations(problem, plan)
    regime = _Programme(equations, loads).solve()
    if regime and abs(regime.flow - problem.mass_flow) <= TOLERANCE * equations.flow_scale:
        return regime
    return None


def stretch(problem: Problem, regime: Regime, direction: int) -> Regime:
    """The line-up at its greatest flow, or with a `direction` of -1 at its least."""
    start = problem.with_duty(flow=regime.flow / problem.standard_density)
    found = _Programme(Equations(start, regime.plan), direction=direction).solve()
    return found if found and direction * (found.flow - regime.flow) > 0 else regime


class _Programme:
    """`Equations` with their limits and an objective, for SLSQP."""

    def __init__(self, equations: Equations, loads: dict[str, float] | None = None, direction: int = 0):
        self._equations, self._direction, self._problem = equations, direction, equations.problem
        aggregates, problem = equations.aggregates, equations.problem
        self._start = equations.start()
        self._low, self._high = self._bounds()
        self._start = np.clip(self._start, self._low, self._high)
        self._free = self._low < self._high
        self._power = np.array(
            [a.available_power(problem.duty, a.passport.nominal_speed) for a in aggregates]
        )
        self._by_speed = [i for i, own in enumerate(aggregates) if own.drive and own.drive.power_curve]
        self._recycle = (
            np.array([aggregate.recycle_max for aggregate in aggregates]) * problem.standard_density
        )
        self._load_gaps = self._equal_loads(loads) if loads else np.zeros((len(aggregates), 0))
        self._kept: tuple[bytes, list[Floats]] | None = None

    def solve(self) -> Regime | None:
        if (self._low > self._high).any() or not self._power.all():
            return None
        x = self._start[self._free]
        with np.errstate(all="ignore"):
            for _ in range(3):  # SLSQP may stall on a kink; a new start clears its memory of curvature
                x, has_converged = self._descend(x)
                _cost, zeros, slacks = (rows[0] for rows in self._at(x))
                violation = np.max([np.abs(zeros).max(), -slacks.min(initial=0)])
                if has_converged or not violation < 1e-3:
                    break
            if not violation < TOLERANCE:
                return None
            plan = tuple(map(self._share_recycle, self._equations.plan_at(self._whole(x))))
            regime = run_forward(self._problem, plan)
        return regime if regime.holds else None

    def _descend(self, x: Floats) -> tuple[Floats, bool]:
        """One more unknown is the share of the start's violations that is left, at a high price.

        With it every start is feasible, and an impossible line-up ends as quickly as a possible one.
        """
        cost, zeros, slacks = (rows[0] for rows in self._at(x))
        size = len(self._equations.members)
        scale = 1 if self._direction else size / (float(cost) or 1)  # a curvature of about 1
        violation = np.max([np.abs(zeros).max(), -slacks.min(initial=0), 1e-6])
        by_left = (_PENALTY * size, -zeros / violation, np.maximum(-slacks, 0) / violation)

        def functions(index: int, factor: float = 1) -> dict[str, Callable[[Floats], Any]]:
            def jacobian(z: Floats) -> Floats:
                by_x = factor * slopes(self._at(z[:-1])[index])[..., self._free]
                return np.concatenate([by_x, np.expand_dims(by_left[index], -1)], axis=-1)

            return {
                "fun": lambda z: factor * self._at(z[:-1])[index][0] + by_left[index] * z[-1],
                "jac": jacobian,
            }

        result = minimize(
            x0=np.append(x, violation),
            method="SLSQP",
            bounds=[*zip(self._low[self._free], self._high[self._free], strict=True), (0, violation)],
            constraints=[{"type": "eq", **functions(1)}, {"type": "ineq", **functions(2)}],
            options={"maxiter": 50, "ftol": 3e-8 * size},
            **functions(0, scale),
        )
        return result.x[:-1], result.success

    def _whole(self, x: Floats) -> Floats:
        unknowns = self._start.copy()
        unknowns[self._free] = x
        return unknowns

    def _at(self, x: Floats) -> list[Floats]:
        """The objective, what must be zero, and what must not be negative."""
        if self._kept and self._kept[0] == x.tobytes():
            return self._kept[1]
        equations, problem = self._equations, self._problem
        values = equations.at(self._whole(x))
        if self._direction:
            first = np.isin(equations.stage_of, [shop[0] for shop in equations.sections[0]])
            cost = -self._direction * values.net_flow @ (first * equations.counts) / equations.flow_scale
        else:
            costs = [problem.cost(a, values.shaft_power[:, i]) for i, a in enumerate(equations.aggregates)]
            cost = equations.counts @ (np.array(costs) - problem.weights.per_unit)
        recycle = (values.mass_flow - values.net_flow) / equations.flow_scale
        is_shut, is_limited = self._recycle == 0, (self._recycle > 0) & (self._recycle < np.inf)
        zeros = [values.balances, recycle[:, is_shut], values.net_flow @ self._load_gaps]
        power = np.tile(self._power, (len(recycle), 1))
        for i in self._by_speed:
            power[:, i] = np.maximum(
                equations.aggregates[i].available_power(problem.duty, values.speed[:, i]), 1
            )
        slacks = [
            recycle[:, ~is_shut],
            (1 - _INSIDE) * self._recycle[is_limited] / equations.flow_scale - recycle[:, is_limited],
            (1 - _INSIDE - values.shaft_power / power)[:, self._power < np.inf],
        ]
        self._kept = x.tobytes(), [cost, np.hstack(zeros), np.hstack(slacks)]
        return self._kept[1]

    def _bounds(self) -> tuple[Floats, Floats]:
        equations, duty = self._equations, self._problem.duty
        low, high = self._start.copy(), self._start.copy()
        (lows, low_pressures), (highs, high_pressures) = equations.parts(low), equations.parts(high)
        for i, aggregate in enumerate(equations.aggregates):
            stage = equations.plan[equations.stage_of[i]]
            deepest = -np.expm1(-DEEPEST) * min(stage.p_in, duty.p_in)
            hottest = min(
                aggregate.limits.t_out_max * (1 - _INSIDE), self._problem.gas.temperature_range[1] + 50
            )
            speeds = np.divide(aggregate.passport.speed_range, equations.nominal_speeds[i])
            for row, ends in (
                (SHARE, (4 * _INSIDE, 1 - 4 * _INSIDE)),
                (SPEED, speeds.tolist()),
                (THROTTLE, (0, min(aggregate.throttle_max, deepest) / duty.p_in)),
                (WARMTH, (min(0.8 * duty.t_in, hottest) / KELVINS, hottest / KELVINS)),
                (FLOW, (0, np.inf)),
            ):
                lows[row, i], highs[row, i] = ends
        losses = sum(section.pressure_loss for section in self._problem.sections)
        low_pressures[:] = np.log(max(1 - losses / duty.p_in, 0.5))
        for i, stages in enumerate(equations.headers):
            limits = [
                s.aggregate.limits.p_out_max for stage in stages for s in equations.plan[stage].settings
            ]
            high_pressures[i] = np.log(min(duty.p_out + losses, *limits) / duty.p_in)
        if self._direction:
            low[-1], high[-1] = 0, np.inf
        return low, high

    def _equal_loads(self, loads: dict[str, float]) -> Floats:
        """A matrix that takes the members' flows to the differences of their loads from a neighbour's."""
        equations = self._equations
        in_series = {stage for shops in equations.sections for shop in shops if shop[1:] for stage in shop}
        per_flow = np.diag([1 / loads[member.settings[0].unit] for member in equations.members])
        columns, leaders = [], dict[object, int]()
        for i, stage in enumerate(equations.stage_of.tolist()):
            place = equations.plan[stage].place
            leader = leaders.setdefault(place if stage in in_series else place.section, i)
            if leader != i:
                columns.append(per_flow[i] - per_flow[leader])
        return np.reshape(columns, (-1, len(per_flow))).T

    def _share_recycle(self, stage: Stage) -> Stage:
        """In a last stage it makes no difference whose valve returns the gas: let all share it by size."""
        recycle = sum(setting.recycle for setting in stage.settings)
        totals = np.array([setting.flow + setting.recycle for setting in stage.settings])
        shares = recycle * totals / totals.sum()
        most = [s.aggregate.recycle_max * self._problem.standard_density for s in stage.settings]
        is_last = stage.p_out == self._problem.duty.p_out
        if self._load_gaps.size or not (recycle and is_last) or (shares > most).any():
            return stage
        own = zip(stage.settings, totals.tolist(), shares.tolist(), strict=True)
        return replace(stage, settings=tuple(replace(s, flow=total - r, recycle=r) for s, total, r in own))
