"""Cost against net flow, on a grid. A table's last axis is the node, and it is infinite where out of reach.

Every table is a lower bound. A point between nodes, or inside a span's play, counts at the node next to it,
with the difference paid for at one common price of flow times ln(pressure ratio). Over a whole regime those
differences add up to nothing, so no regime costs less than its nodes do.
"""

import math
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from optimizer.solver.plan import Setting
from optimizer.solver.problem import Aggregate, Problem
from optimizer.solver.search.lift import Lift, Span
from optimizer.solver.search.reach import Reach, sample_reach
from units.physics.arrays import Floats

NOTHING: Floats = np.zeros(1)
"""The table of no unit: no flow at no cost."""
_IN_CACHE = 50_000  # numbers


@dataclass(frozen=True)
class Grid:
    """Nodes 0 to `last`, a `step` of mass flow apart."""

    step: float
    last: int

    @classmethod
    def over(cls, flow: float, nodes: int, largest_unit: float) -> "Grid":
        """With fewer nodes for a small flow, since a unit that recycles works far beyond the last one."""
        last = max(1, round(nodes * min(flow / largest_unit, 1)))
        return cls(flow / last, last)


class Costing:
    """The tables of one problem's units, or of some of them."""

    def __init__(self, problem: Problem) -> None:
        self.problem, duty = problem, problem.duty
        self.aggregates = list(dict.fromkeys(w for unit in problem.units.values() for w in unit.wheels))
        self._suction = problem.gas.state(np.array([duty.p_in]), np.array([duty.t_in]))
        self._most_head = max(aggregate.whole_map.head.max() for aggregate in self.aggregates)
        self._lifts: dict[Span, Lift] = {}
        self._reaches: dict[tuple[Aggregate, Span], Reach] = {}
        self._tables: dict[tuple[Aggregate, Span, Grid], Floats] = {}
        self.price = self._price_of(self.aggregates)

    def size(self, aggregate: Aggregate) -> float:
        """About the most mass flow that it takes from the station's suction."""
        return float(aggregate.whole_map.inlet_flow.max() * self._suction.density[0])

    @cached_property
    def largest(self) -> float:
        return max(map(self.size, self.aggregates))

    @cached_property
    def flow(self) -> float:
        """The flow to search for. A trickle is all recycle, whatever its size."""
        return max(self.problem.mass_flow, self.largest / 2000)

    def priced_for(self, aggregates: list[Aggregate]) -> "Costing":
        """With the price that suits these units, if that is another: motors and turbines differ widely."""
        price = self._price_of(aggregates)
        if abs(price / self.price - 1) < 0.3:
            return self
        other = copy(self)
        other.price, other._tables = price, {}
        return other

    def _price_of(self, aggregates: list[Aggregate]) -> float:
        """About what one more kg/s costs for each unit of ln(pressure ratio). Any value keeps the bounds."""
        watts = []
        for aggregate in aggregates:
            shaft_power = aggregate.shaft_power(np.array([0, 1e6]) / aggregate.whole_map.efficiency.max())
            watts.append(np.diff(self.problem.cost(aggregate, shaft_power))[0] / 1e6)
        return float(1.1 * np.median(watts) * (self._suction.pressure / self._suction.density)[0])

    def lift(self, spans: list[Span]) -> Lift:
        return Lift(self.problem.gas, spans, self._most_head)

    def reach(self, aggregate: Aggregate, span: Span) -> Reach:
        if span not in self._lifts:
            self._lifts[span] = self.lift([span])
        if (aggregate, span) not in self._reaches:
            self._reaches[aggregate, span] = sample_reach(self.problem, aggregate, self._lifts[span], 65)
        return self._reaches[aggregate, span]

    def table(self, aggregate: Aggregate, span: Span, grid: Grid) -> Floats:
        if (aggregate, span, grid) not in self._tables:
            reach = self.reach(aggregate, span)
            self._tables[aggregate, span, grid] = self.tables(aggregate, self._lifts[span], reach, grid)[0]
        return self._tables[aggregate, span, grid]

    def tables(self, aggregate: Aggregate, lift: Lift, reach: Reach, grid: Grid) -> Floats:
        """A running unit's table for each of the spans."""
        node, cost = reach.flow / grid.step, reach.cost - self.price * reach.flow * reach.extra_ratio
        width = int(node.max(initial=0)) + 2
        row = reach.span * width
        table = np.full((len(lift.p_in), width), np.inf)
        flat = table.reshape(-1)

        first = np.ceil(node.min(axis=1)).astype(int)
        counts = node.max(axis=1).astype(int) - first + 1
        piece = np.arange(counts.size).repeat(counts)
        crossed = np.arange(piece.size) - (counts.cumsum() - counts - first)[piece]
        slope = np.diff(cost)[:, 0] / np.where(np.diff(node) == 0, 1, np.diff(node))[:, 0]
        np.minimum.at(flat, row[piece] + crossed, cost[piece, 0] + slope[piece] * (crossed - node[piece, 0]))

        if recycle := aggregate.recycle_max * self.problem.standard_density / grid.step:
            below = node.astype(int)
            unearned = self.price * reach.extra_ratio * (node - below) * grid.step
            np.minimum.at(flat, row[:, None] + below, cost + unearned)
            # Recycled gas gains nothing from a span's play, though its cost was tilted as if it did.
            tilt = self.price * (lift.play_in + lift.play_out)[:, 0] * grid.step * np.arange(width)
            table[:] = _least_ahead(table - tilt, math.ceil(min(recycle + 1, width))) + tilt

        edge, end = np.nonzero(reach.is_edge)
        per_node = self.price * lift.log_ratio.ravel()[reach.span[edge]] * grid.step
        for nearest in (np.floor(node[edge, end]), np.ceil(node[edge, end])):
            moved = cost[edge, end] + per_node * (nearest - node[edge, end])
            np.minimum.at(flat, row[edge] + nearest.astype(int), moved)
        return table[:, : grid.last + 1]

    def share(self, units: list[tuple[str, Aggregate]], span: Span, flow: float) -> list[Setting]:
        """About the cheapest way for all of these units to carry a flow."""
        flows = [flow]
        if len(units) > 1:
            grid = Grid.over(max(flow, self.largest / 2000), 256, self.largest)
            tables = [self.table(aggregate, span, grid) for _code, aggregate in units]
            sums = [NOTHING]
            for table in tables:
                sums.append(combine(sums[-1], table, grid.last))
            reached = np.flatnonzero(np.isfinite(sums[-1]))
            nodes = (
                np.array(split_back(sums, tables, reached[-1]) if reached.size else [1] * len(units)) + 1e-9
            )
            flows = (flow * nodes / nodes.sum()).tolist()
        return [self._setting(*unit, span, own) for unit, own in zip(units, flows, strict=True)]

    def _setting(self, code: str, aggregate: Aggregate, span: Span, flow: float) -> Setting:
        """The cheapest point that gives this net flow or, failing that, the nearest."""
        reach = self.reach(aggregate, span)
        if not reach.span.size:
            speed = aggregate.passport.speed_range[1]
            return Setting(code, aggregate, speed, flow, max(self.size(aggregate) / 2 - flow, 0))
        between = (flow - reach.flow[:, :1]) / np.where(np.diff(reach.flow) == 0, 1, np.diff(reach.flow))
        at = np.column_stack([0 * between, np.clip(between, 0, 1), 0 * between + 1])
        total, cost, extra_ratio, speed, throttle = (
            (field[:, :1] + np.diff(field) * at).ravel()
            for field in (reach.flow, reach.cost, reach.extra_ratio, reach.speed, reach.throttle)
        )
        recycle = np.clip(total - flow, 0, aggregate.recycle_max * self.problem.standard_density)
        miss = np.abs(total - recycle - flow)
        per_flow = 4 * self.price * max(math.log(span.p_out / span.p_in), 0.1) + cost.min() / total.max()
        best = np.argmin(cost - self.price * flow * extra_ratio + per_flow * miss)
        return Setting(
            code, aggregate, speed[best], total[best] - recycle[best], recycle[best], throttle[best]
        )


def combine(first: Floats, second: Floats, last: int) -> Floats:
    """Min-plus convolution up to node `last`: the table of both in parallel. Leading axes broadcast."""
    if first.shape[-1] < second.shape[-1]:
        first, second = second, first
    long, short = first.shape[-1], second.shape[-1]
    width = min(long + short - 1, last + 1)
    if short == 1:
        return (first + second)[..., :width]
    if first.ndim == second.ndim == 1:
        padding = np.full(short - 1, np.inf)
        windows = sliding_window_view(np.concatenate([padding, first, padding]), width)[:short]
        rows, flipped = max(_IN_CACHE // width, 1), second[::-1, None]
        parts = [(windows[i : i + rows] + flipped[i : i + rows]).min(axis=0) for i in range(0, short, rows)]
        return np.asarray(np.min(parts, axis=0))
    # With the node as the first axis, each step below works on one long block of memory.
    first, second = (np.moveaxis(side, -1, 0).copy() for side in (first, second))
    result = np.full((width, *np.broadcast_shapes(first.shape[1:], second.shape[1:])), np.inf, first.dtype)
    for shift in range(min(short, width)):
        part = result[shift : shift + long]
        np.minimum(part, first[: len(part)] + second[shift], out=part)
    return np.moveaxis(result, 0, -1)


def padded(table: Floats, last: int) -> Floats:
    """With exactly the nodes 0 to `last`."""
    result = np.full((*table.shape[:-1], last + 1), np.inf, table.dtype)
    result[..., : table.shape[-1]] = table[..., : last + 1]
    return result


def split_back(sums: list[Floats], tables: list[Floats], node: int) -> list[int]:
    """Each table's node in the cheapest way to `node`; `sums[i]` combines the tables before the i-th."""
    nodes = []
    for before, table in zip(sums[: len(tables)][::-1], tables[::-1], strict=True):
        nodes.append(int(np.argmin(padded(table, node) + padded(before, node)[::-1])))
        node -= nodes[-1]
    return nodes[::-1]


def _least_ahead(table: Floats, count: int) -> Floats:
    """The least of each node and those after it, `count` in all."""
    covered = 1
    while covered < count:
        shift = min(covered, count - covered)
        table[:, :-shift] = np.minimum(table[:, :-shift], table[:, shift:])
        covered += shift
    return table
