"""What one unit can do between two headers: straight pieces of lines across its map, cut at its limits."""

from dataclasses import dataclass

import numpy as np

from optimizer.solver.problem import Aggregate, Problem
from optimizer.solver.search.lift import DEEPEST, Lift
from units.physics.arrays import Bools, Floats, Ints
from units.physics.passport import MapPoint

_SPEED_LINES = 7
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Reach:
    """A row for each piece, and but for `span` a column for each of its two ends.

    `flow` is the mass flow through the compressor. `extra_ratio` is how much more ln(p_out/p_in) the unit
    gives than its span's middle asks, within the span's play. `is_edge` marks where a line ends.
    """

    span: Ints
    is_edge: Bools
    flow: Floats
    cost: Floats
    extra_ratio: Floats
    speed: Floats
    throttle: Floats


def sample_reach(problem: Problem, aggregate: Aggregate, lift: Lift, points: int) -> Reach:
    """The lines are those of no throttling, of the most allowed, of some speeds, and of surge and choke."""
    play = lift.play_in + lift.play_out
    deepest = np.minimum(-np.log(np.maximum(1 - aggregate.throttle_max / lift.p_in, 1e-9)), DEEPEST) + play
    slowest, fastest = aggregate.passport.speed_range
    along = np.linspace(0, 1, points)
    if aggregate.is_fixed_speed:
        lines = [_at_speeds(aggregate, lift, along[None], np.array([[slowest]]))]
    else:
        drops = [-play, play] if play.any() else [play]
        drops += [deepest] if 0 < aggregate.throttle_max < np.inf else []
        speeds = np.linspace(slowest, fastest, _SPEED_LINES)[:, None].repeat(points, 1)
        shares = np.vstack([np.tile(along, (_SPEED_LINES, 1)), 0 * along, 0 * along + 1])
        lines = [
            _at_drops(aggregate, lift, along, np.concatenate(drops, axis=1)),
            _at_speeds(
                aggregate, lift, shares, np.vstack([speeds, *[slowest + along * (fastest - slowest)] * 2])
            ),
        ]
    speed, drop, inlet_flow, head, efficiency = (
        np.concatenate(parts, 1) for parts in zip(*lines, strict=True)
    )

    extra_ratio = np.clip(drop, -play, play)
    # What the outlet's play takes up raises both pressures; what the inlet's takes up is in `drop` already.
    level = np.exp(extra_ratio * lift.play_out / np.where(play > 0, play, 1))
    flow = inlet_flow * lift.density(np.clip(drop, -1, DEEPEST)) * level
    shaft_power = aggregate.shaft_power(flow * head / efficiency)
    limits = aggregate.limits
    slacks = [
        drop + play,
        deepest - drop,
        speed / slowest - 1,
        1 - speed / fastest,
        1 - shaft_power / np.maximum(aggregate.available_power(problem.duty, speed), 1),
        1 - lift.t_out(np.clip(drop, -1, DEEPEST), efficiency) / limits.t_out_max,
        1 - lift.p_out * level / limits.p_out_max,
        1 - aggregate.first_position(speed),
    ]
    throttle = -lift.p_in * np.expm1(np.minimum(extra_ratio - drop, 0))
    return _cut(slacks, [flow, problem.cost(aggregate, shaft_power), extra_ratio, speed, throttle])


def _at_speeds(aggregate: Aggregate, lift: Lift, share: Floats, speed: Floats) -> list[Floats]:
    point = aggregate.along(share, speed)
    drop = lift.drop(point.head, point.efficiency)
    if lift.has_own_k:
        point = aggregate.along(share, speed, lift.k(drop, point.efficiency))
        drop = lift.drop(point.head, point.efficiency)
    return _line(speed, drop, point)


def _at_drops(aggregate: Aggregate, lift: Lift, share: Floats, drop: Floats) -> list[Floats]:
    """The fan laws give the speed; they are exact for a reduced passport, and near enough to repeat."""
    slowest, fastest = aggregate.passport.speed_range
    speed = np.full((*drop.shape[:2], share.size), fastest)
    point = aggregate.along(share, speed)
    for _ in range(12):
        step = np.sqrt(np.maximum(lift.head(drop, point.efficiency), 0) / point.head)
        wanted = np.clip(speed * step, slowest / 2, 1.5 * fastest)
        if not (np.abs(wanted - speed) > 1e-5 * fastest).any():
            break
        k = [lift.k(drop, point.efficiency)] if lift.has_own_k else []
        speed, point = wanted, aggregate.along(share, wanted, *k)
    return _line(speed, drop, point)


def _line(speed: Floats, drop: Floats, point: MapPoint) -> list[Floats]:
    return list(np.broadcast_arrays(speed, drop, point.inlet_flow, point.head, point.efficiency))


def _cut(slacks: list[Floats], fields: list[Floats]) -> Reach:
    """Keep of each piece the part in which no slack, taken as linear along it, is negative."""
    slack = np.array(slacks) + _ROUNDING
    is_kept = slack >= 0
    span, line, piece = np.nonzero((is_kept[..., :-1] | is_kept[..., 1:]).all(axis=0))
    before, after = slack[:, span, line, piece], slack[:, span, line, piece + 1]
    crossing = before / np.where(before == after, 1, before - after)
    ends = np.column_stack(
        [np.where(before < 0, crossing, 0).max(axis=0), np.where(after < 0, crossing, 1).min(axis=0)]
    )
    is_left = ends[:, 0] <= ends[:, 1]
    span, line, piece, ends = span[is_left], line[is_left], piece[is_left], ends[is_left]
    is_edge = (ends != (0, 1)) | (piece[:, None] == (0, slack.shape[-1] - 2))

    def at_ends(field: Floats) -> Floats:
        first, second = field[span, line, piece, None], field[span, line, piece + 1, None]
        return first + (second - first) * ends

    return Reach(span, is_edge, *map(at_ends, fields))
