"""The objective along the whole speed line: where to start, and which flows the readings allow.

A local method alone would miss a second solution, and its slope says nothing about the interval
where the head curve is flat.
"""

from dataclasses import dataclass

import numpy as np

from analytics.methods.flow.balances import Balances, dot
from units.physics.arrays import Bools, Floats, Ints, take
from units.physics.passport import Passport

Z_95 = 1.959964
_BLOCK = 1500  # rows whose tables fit the processor's cache
_OFF_MAP_PENALTY = Z_95**2  # of two solutions, the one on the map wins unless it is clearly worse


def search_range(passport: Passport) -> tuple[float, float]:
    """Half a map's width beyond each end, but no less than 40% of the surge flow."""
    surge, choke = passport.flow_range(np.array(passport.nominal_speed))
    return max(-0.5, float(-0.6 * surge / (choke - surge))), 1.5


@dataclass(frozen=True)
class Profile:
    """Positions on the speed line: the best, the ends of the 95% likelihood region, and a rival.

    `rival` is the farthest other minimum that fits about as well, or `best` if there is none.
    """

    best: Floats
    low: Floats
    high: Floats
    rival: Floats


def scan(balances: Balances) -> Profile:
    passport = balances.problem.running.machine.passport
    first, last = search_range(passport)
    beyond = np.array([0.15, 0.45, 1.0])
    nodes = np.concatenate([first * beyond[::-1], np.linspace(0, 1, 15), 1 + (last - 1) * beyond])
    speed, k, blocks = balances.readings["speed"], balances.compression.isentropic_exponent, []
    for start in range(0, speed.size, _BLOCK):
        rows = slice(start, start + _BLOCK)
        residuals = balances.residuals(passport.along(nodes[:, None], speed[rows], take(k, rows)), rows)
        blocks.append(_along_nodes(nodes, residuals))
    return Profile(*np.concatenate(blocks, axis=1))


def _along_nodes(nodes: Floats, residuals: list[Floats]) -> Floats:
    """Residuals are taken as linear between nodes, so that each stretch has its minimum in closed form."""
    left, change = [r[:-1] for r in residuals], [r[1:] - r[:-1] for r in residuals]
    steepness, pull = dot(change, change) + 1e-12, dot(left, change)
    vertex = -pull / steepness
    inside = np.clip(vertex, 0, 1)
    objective = dot(left, left) + inside * (2 * pull + inside * steepness)

    def position(stretch: Ints, share: Floats) -> Floats:
        return nodes[stretch] + (nodes[stretch + 1] - nodes[stretch]) * share

    # A stretch holds a minimum unless the objective goes on falling in a neighbour.
    is_minimum = vertex < 1
    is_minimum[1:] &= (vertex[1:] > 0) | ~(vertex[:-1] < 1)
    is_minimum[-1] |= vertex[-1] >= 1
    off_map = (nodes[:-1, None] < 0) | (nodes[:-1, None] >= 1)
    rank = np.where(is_minimum, objective + _OFF_MAP_PENALTY * off_map, np.inf)
    row, chosen = np.arange(rank.shape[1]), rank.argmin(axis=0)
    best, ceiling = position(chosen, inside[chosen, row]), objective[chosen, row] + Z_95**2

    ends = []
    for stretch, side in zip(_first_and_last(objective <= ceiling), (-1, 1), strict=True):
        at = stretch, row
        room = (ceiling - objective[at]) / steepness[at] + (inside[at] - vertex[at]) ** 2
        ends.append(position(stretch, np.clip(vertex[at] + side * np.sqrt(np.maximum(room, 0)), 0, 1)))
    lower, higher = (position(stretch, inside[stretch, row]) for stretch in _first_and_last(rank <= ceiling))
    rival = np.where(best - lower > higher - best, lower, higher)
    return np.array([best, *ends, rival])


def _first_and_last(flags: Bools) -> tuple[Ints, Ints]:
    """The first and last True down each column."""
    index = np.arange(len(flags), dtype=np.uint8)[:, None]
    return len(flags) - 1 - (flags * index[::-1]).max(axis=0), (flags * index).max(axis=0)
