"""How a station is set: which units run in which stage, and each one's speed and valves."""

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

from optimizer.solver.problem import Aggregate


class Place(NamedTuple):
    """A stage of a shop. `section` is an index into the problem's, and `number` counts from 0 in the shop."""

    section: int
    shop: str
    number: int


@dataclass(frozen=True)
class Setting:
    """`flow` is the net mass flow; the compressor also carries `recycle`. `throttle` is a pressure loss."""

    unit: str
    aggregate: Aggregate
    speed: float
    flow: float
    recycle: float = 0
    throttle: float = 0


@dataclass(frozen=True)
class Stage:
    """Units between two headers."""

    place: Place
    p_in: float
    t_in: float
    p_out: float
    settings: tuple[Setting, ...]

    @property
    def flow(self) -> float:
        return sum(setting.flow for setting in self.settings)


Plan: TypeAlias = tuple[Stage, ...]
"""By section, then shop, then number."""

LineUp: TypeAlias = frozenset[tuple[str, str, int]]
"""Each running unit's code, the code of its wheel's passport, and its stage's number."""


def sections_of(plan: Plan) -> list[list[list[int]]]:
    """For each running section, for each of its running shops, the indices of its stages."""
    sections: dict[int, dict[str, list[int]]] = {}
    for index, stage in enumerate(plan):
        sections.setdefault(stage.place.section, {}).setdefault(stage.place.shop, []).append(index)
    return [list(shops.values()) for shops in sections.values()]
