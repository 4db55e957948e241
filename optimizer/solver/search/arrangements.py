"""The ways to put a shop's units into a given number of stages."""

import math
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations_with_replacement, product
from typing import TypeAlias

import numpy as np

from optimizer.solver.problem import Aggregate, Shop, Unit
from units.errors import InputError, quoted
from units.physics.arrays import Ints
from units.text import gettext as _

Fitted: TypeAlias = tuple[str, Aggregate]
"""A unit's code, and the wheel it runs with."""

MOST_ARRANGEMENTS = 2_000_000


@dataclass(frozen=True)
class Arrangements:
    """A slot is a wheel with the equal units that can carry it. A group is the units of one stage.

    `groups` tells how many of each slot a group has; `stages` has each arrangement's group for each stage.
    """

    slots: list[tuple[tuple[str, ...], Aggregate]]
    groups: Ints
    stages: Ints

    def units(self, arrangement: int) -> list[list[Fitted]]:
        """Of equal units, the first in the station's file are taken."""
        waiting = {codes: iter(codes) for codes, _wheel in self.slots}
        return [
            [
                (next(waiting[codes]), wheel)
                for (codes, wheel), count in zip(self.slots, self.groups[group], strict=True)
                for _unit in range(count)
            ]
            for group in self.stages[arrangement]
        ]


def equal_units(shop: Shop) -> list[list[Unit]]:
    classes: dict[object, list[Unit]] = {}
    for unit in shop.units:
        classes.setdefault((unit.wheels, unit.must_run), []).append(unit)
    return list(classes.values())


def listed(shop: Shop, stages: int) -> list[list[list[Fitted]]]:
    """The listed configurations of so many stages that can run, with every choice of wheels."""
    units, needed = {u.code: u for u in shop.units}, {unit.code for unit in shop.units if unit.must_run}
    found = []
    for configuration in shop.configurations:
        codes = [code for stage in configuration for code in stage]
        if len(configuration) == stages and needed <= set(codes) <= units.keys():
            for wheels in product(*(units[code].wheels for code in codes)):
                chosen = dict(zip(codes, wheels, strict=True))
                found.append([[(code, chosen[code]) for code in stage] for stage in configuration])
    return found


@lru_cache(maxsize=8)
def arrange(shop: Shop, stages: int) -> Arrangements | None:
    """None if the shop cannot run with so many stages."""
    if shop.configurations:
        return _of_listed(listed(shop, stages))
    if stages > min(shop.max_stages, len(shop.units)):
        return None
    classes = equal_units(shop)
    roles = [len(units[0].wheels) * stages + (not units[0].must_run) for units in classes]
    count = math.prod(math.comb(len(c) + r - 1, len(c)) for c, r in zip(classes, roles, strict=True))
    if count > MOST_ARRANGEMENTS:
        message = _(
            "Shop %(shop)s can be put into %(stages)d stages in %(count).2g ways, too many to search. List "
            "the configurations that its piping allows, or take units out."
        )
        raise InputError(message % {"shop": quoted(shop.code), "stages": stages, "count": count})
    # A group is one number, with a digit for each slot.
    slots, bases, numbers = [], list[int](), np.zeros((1, stages), np.int64)
    for units in classes:
        choices = [] if units[0].must_run else [np.zeros(stages, np.int64)]
        for wheel in units[0].wheels:
            choices += list(math.prod(bases) * np.eye(stages, dtype=np.int64))
            slots.append((tuple(unit.code for unit in units), wheel))
            bases.append(len(units) + 1)
        own = np.array(list(combinations_with_replacement(choices, len(units)))).sum(axis=1)
        numbers = (numbers[:, None] + own).reshape(-1, stages)
    numbers = numbers[numbers.all(axis=1)]
    distinct, index = np.unique(numbers, return_inverse=True)
    groups = distinct[:, None] // np.cumprod([1, *bases[:-1]]) % bases
    return Arrangements(slots, groups, index.reshape(numbers.shape))


def _of_listed(configurations: list[list[list[Fitted]]]) -> Arrangements | None:
    if not configurations:
        return None
    stages = [stage for configuration in configurations for stage in configuration]
    fitted = list(dict.fromkeys(unit for stage in stages for unit in stage))
    groups, index = np.unique(
        [[int(u in stage) for u in fitted] for stage in stages], axis=0, return_inverse=True
    )
    slots = [((code,), wheel) for code, wheel in fitted]
    return Arrangements(list(slots), groups, index.reshape(len(configurations), -1))
