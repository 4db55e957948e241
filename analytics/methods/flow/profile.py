"""The objective along the whole speed line: where to start, and which flows the readings allow.

A local method alone would miss a second solution, and its slope says nothing about the interval
where the head curve is flat.
"""

from dataclasses import dataclass

import numpy as np

from analytics.methods.flow.balances import Balances, dot
from units.physics.arrays import Floats
from units.physics.passport import Passport

Z_95 = 1.959964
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
    """Residuals are taken as linear between nodes, so that each stretch has its minimum in closed form."""
    passport = balances.problem.running.machine.passport
    first, last = search_range(passport)
    beyond = np.array([0.15, 0.45, 1.0])
    nodes = np.concatenate([first * beyond[::-1], np.linspace(0, 1, 15), 1 + (last - 1) * beyond])[:, None]
    start, width = nodes[:-1], np.diff(nodes, axis=0)
    point = passport.along(nodes, balances.readings["speed"], balances.compression.isentropic_exponent)
    residuals = balances.residuals(point)
    left, change = [r[:-1] for r in residuals], [r[1:] - r[:-1] for r in residuals]

    steepness = dot(change, change) + 1e-12
    vertex = -dot(left, change) / steepness
    floor = dot(left, left) - steepness * vertex * vertex
    inside = np.clip(vertex, 0, 1)
    objective = floor + steepness * (inside - vertex) ** 2
    position = start + width * inside

    # A stretch holds a minimum unless the objective goes on falling in a neighbour.
    is_minimum = np.ones(vertex.shape, bool)
    is_minimum[:-1] &= vertex[:-1] < 1
    is_minimum[1:] &= (vertex[1:] > 0) | (vertex[:-1] >= 1)
    is_minimum[-1] |= vertex[-1] >= 1
    off_map = (start < 0) | (start >= 1)
    rank = np.where(is_minimum, objective + _OFF_MAP_PENALTY * off_map, np.inf)
    chosen = rank.argmin(axis=0), np.arange(rank.shape[1])
    best, ceiling = position[chosen], objective[chosen] + Z_95**2

    allowed = objective <= ceiling
    reach = np.sqrt(np.maximum(ceiling - floor, 0) / steepness)
    lowest = allowed.argmax(axis=0), chosen[1]
    highest = len(allowed) - 1 - allowed[::-1].argmax(axis=0), chosen[1]
    low, high = (
        start[end[0], 0] + width[end[0], 0] * np.clip(vertex[end] + side * reach[end], 0, 1)
        for end, side in ((lowest, -1), (highest, 1))
    )
    distance = np.abs(position - best) * (rank <= ceiling)
    rival = np.where(distance.max(axis=0) > 0, position[distance.argmax(axis=0), chosen[1]], best)
    return Profile(best, low, high, rival)
