"""A regime that someone else has chosen: what follows from it, limits broken or not."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
from scipy.optimize import least_squares

from optimizer.solver.equations import FLOW, SHARE, SPEED, WARMTH, Equations, slopes
from optimizer.solver.plan import Plan
from optimizer.solver.problem import Problem
from optimizer.solver.regime import TOLERANCE, Regime, run_forward
from units.physics.arrays import Floats

_FARTHEST = (-0.9, 2.0)  # shares of a speed line; a map is not carried on beyond them


class NoBalance(Exception):
    """The settings give no steady regime. `unit` is the one farthest from its pressures."""

    def __init__(self, unit: str, is_too_slow: bool) -> None:
        super().__init__(unit)
        self.unit, self.is_too_slow = unit, is_too_slow


def balance(problem: Problem, plan: Plan, by_flow: Collection[str]) -> Regime:
    """Units in `by_flow` keep their net flows, the others their speeds; all keep their valves' settings.

    Pressures between stages follow from the speeds; if every unit is set by flow, they stay as they are.
    """
    equations = Equations(problem, plan, merge=False)
    settings = [member.settings[0] for member in equations.members]
    has_flow = np.array([setting.unit in by_flow for setting in settings])
    recycle = np.array([setting.recycle for setting in settings])
    start = equations.start()
    low, high = start.copy(), start.copy()
    for ends, side in ((low, 0), (high, 1)):
        members, pressures = equations.parts(ends)
        members[SHARE], members[WARMTH] = _FARTHEST[side], (2, 6)[side]
        members[SPEED, has_flow], members[FLOW, ~has_flow] = (0.2, 2)[side], (-np.inf, np.inf)[side]
        if not has_flow.all():
            pressures[:] = (-0.5, np.log(problem.duty.p_out / problem.duty.p_in) + 0.5)[side]
        ends[-1] = (-np.inf, np.inf)[side]
    free = low < high
    equations.parts(start)[0][SHARE, ~has_flow] = 0.7  # where a curve has a hump, its stable side is meant

    def whole(x: Floats) -> Floats:
        unknowns = start.copy()
        unknowns[free] = x
        return unknowns

    def gaps(x: Floats) -> Floats:
        values = equations.at(whole(x))
        valves = (values.mass_flow - values.net_flow - recycle) / equations.flow_scale
        return np.nan_to_num(np.hstack([values.balances, valves]), nan=10)

    with np.errstate(all="ignore"):
        result = least_squares(
            lambda x: gaps(x)[0],
            np.clip(start, low, high)[free],
            lambda x: slopes(gaps(x))[:, free],
            bounds=(low[free], high[free]),
            method="dogbox",
            gtol=1e-12,
            max_nfev=60,
        )
    if not np.abs(result.fun).max() < TOLERANCE:
        worst = int(np.abs(result.fun[: len(settings)]).argmax())
        raise NoBalance(settings[worst].unit, bool(result.fun[worst] > 0))
    solved = equations.plan_at(whole(result.x))
    valves = {setting.unit: setting.recycle for setting in settings}
    solved = tuple(
        replace(stage, settings=tuple(replace(s, recycle=valves[s.unit]) for s in stage.settings))
        for stage in solved
    )
    return run_forward(problem, solved)
