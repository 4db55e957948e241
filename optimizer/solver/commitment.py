"""The mixed-integer programme behind a schedule, and which of several equal units takes each turn."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, milp

from units.physics.arrays import Floats, Ints

Counts: TypeAlias = tuple[int, ...]
"""How many units of each class run."""

_MOST_SECONDS = 120
_EPSILON = 1e-3  # s


@dataclass(frozen=True)
class Rules:
    """Times are in seconds, and the cost of a start is in the objective's unit times seconds."""

    start_cost: float = 0
    least_run: float = 0
    least_rest: float = 0


@dataclass(frozen=True)
class UnitState:
    """Before the first period, and for how many seconds it has been so."""

    is_running: bool = False
    since: float = math.inf


@dataclass(frozen=True)
class Fleet:
    """The units of a class are interchangeable, and have the same rules."""

    classes: list[list[str]]
    rules: Mapping[str, Rules]
    states: Mapping[str, UnitState]

    def count(self, running: Collection[str]) -> Counts:
        return tuple(sum(code in running for code in codes) for codes in self.classes)

    def first_units(self, counts: Counts) -> frozenset[str]:
        return frozenset(code for codes, n in zip(self.classes, counts, strict=True) for code in codes[:n])

    def take_turns(self, counts: list[Counts], seconds: Floats) -> list[frozenset[str]]:
        """The unit that has run longest is stopped first, and the one that has rested longest is started."""
        running = {code for code, state in self.states.items() if state.is_running}
        changed, turns = {code: -state.since for code, state in self.states.items()}, []
        for own, now in zip(counts, seconds.cumsum() - seconds, strict=True):
            for codes, wanted, present in zip(self.classes, own, self.count(running), strict=True):
                able = [code for code in codes if (code in running) == (wanted < present)]
                for code in sorted(able, key=changed.__getitem__)[: abs(wanted - present)]:
                    running ^= {code}
                    changed[code] = now
            turns.append(frozenset(running))
        return turns


def commit(fleet: Fleet, pool: list[Counts], costs: Floats, seconds: Floats) -> Ints | None:
    """Each period's line-up, as an index into the pool; None if the rules cannot be kept.

    The unknowns are a 0 or 1 for each period and line-up, then each class's starts and its stops by period.
    """
    periods, is_possible = len(seconds), np.isfinite(costs)
    if not is_possible.any(axis=1).all():
        return None
    begins = seconds.cumsum() - seconds
    age, same = begins[:, None] - begins, sparse.eye_array(periods)
    blocks = [[sparse.kron(same, np.ones((1, len(pool)))), *[None] * 2 * len(fleet.classes)]]
    low, high, prices = [np.ones(periods)], [np.ones(periods)], []
    for i, codes in enumerate(fleet.classes):
        rules, states = fleet.rules[codes[0]], [fleet.states[code] for code in codes]
        running = sparse.kron(same, np.array([[counts[i] for counts in pool]]))
        initial = np.eye(periods)[0] * sum(state.is_running for state in states)
        rows: list[tuple[Any, ...]] = [
            ((sparse.eye_array(periods, k=-1) - same) @ running, same, -same, -initial, -initial)
        ]
        for is_running, least, sign in ((True, rules.least_run, -1), (False, rules.least_rest, 1)):
            recent = sparse.csr_array(1.0 * ((age == 0) | (age > 0) & (age < least - _EPSILON)))
            bound = sum(
                (begins + s.since < least - _EPSILON for s in states if s.is_running == is_running),
                np.zeros(periods),
            )
            # Those that started lately still run; those that stopped lately still rest.
            by_change = (recent, None) if is_running else (None, recent)
            rows.append(
                (sign * running, *by_change, np.full(periods, -np.inf), (sign > 0) * len(codes) - bound)
            )
        for by_line_up, by_start, by_stop, lowest, highest in rows:
            blocks.append(
                [by_line_up, *[None] * 2 * i, by_start, by_stop, *[None] * 2 * (len(fleet.classes) - i - 1)]
            )
            low.append(lowest)
            high.append(highest)
        prices += [np.full(periods, rules.start_cost), np.zeros(periods)]
    # Only what a line-up costs beyond the period's cheapest counts, so the solver's gap is a small one.
    extra = np.where(is_possible, costs - costs.min(axis=1, keepdims=True), 0)
    scale = max(costs.min(axis=1).mean(), extra.max() * 1e-3) or 1
    changes = np.concatenate(prices) / scale + 5e-4  # no unit is started for less than the tables resolve
    result = milp(
        np.concatenate([extra.ravel() / scale, changes]) * 1e3,
        integrality=np.concatenate([np.ones(costs.size), 0 * changes]),
        bounds=Bounds(0, np.concatenate([is_possible.ravel(), changes + np.inf])),
        constraints=LinearConstraint(sparse.block_array(blocks), np.concatenate(low), np.concatenate(high)),
        options={"time_limit": _MOST_SECONDS, "mip_rel_gap": 1e-3},
    )
    return None if result.x is None else result.x[: costs.size].reshape(costs.shape).argmax(axis=1)
