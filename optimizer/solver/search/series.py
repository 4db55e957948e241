"""A shop whose stages are in series: a table for each arrangement, over all the pressures between them."""

import math
from dataclasses import dataclass

import numpy as np

from optimizer.solver.search.arrangements import Arrangements, Fitted
from optimizer.solver.search.cells import Cell, Cells, coldest, middles
from optimizer.solver.search.lift import Span
from optimizer.solver.search.reach import sample_reach
from optimizer.solver.search.tables import Costing, Grid, combine, padded
from units.physics.arrays import Floats, Ints

_POINTS = 21
_REGIONS = 5  # of each header's range; an arrangement may have a least cost in each
KEPT = 48
"""How many arrangements a cell remembers at each flow."""
_WORK = 4e8  # additions that a search with a full budget of cells may take


@dataclass(frozen=True)
class _Studied:
    """A cell's cheapest arrangements: a row for each rank, and a column for each node asked for."""

    spans: list[Span]
    arrangements: Ints
    costs: Floats


class SeriesShop:
    """A shop that `is_alone` carries the whole flow, which saves tabulating the others."""

    def __init__(
        self, costing: Costing, ways: Arrangements, span: Span, grid: Grid, nodes: int, is_alone: bool
    ) -> None:
        self._costing, self._ways, self._span, self._outer = costing, ways, span, grid
        self.stages = ways.stages.shape[1]
        sizes = [len(codes) * costing.size(wheel) for codes, wheel in ways.slots]
        # Later stages take denser gas, so no stage carries more than all units would from the suction.
        flow = grid.step * grid.last
        flow = (
            flow if is_alone else min(flow, sum(sizes) * span.p_out / costing.problem.duty.p_in / self.stages)
        )
        self._grid = Grid.over(flow, nodes, costing.largest)
        self._nodes = np.arange(self._grid.last if is_alone else 0, self._grid.last + 1)
        self._best_efficiency = max(wheel.whole_map.efficiency.max() for _codes, wheel in ways.slots)
        self._work = self.stages * (len(ways.stages) * 8 * self._nodes.size + len(ways.groups) * nodes**2 / 4)
        self._range = math.log(span.p_in) - span.play_in, math.log(span.p_out) + span.play_out
        self._cells = Cells(*self._range, self.stages - 1, 8 if self.stages == 2 else 4, self._study)

    def least(self) -> Floats:
        """The table of the best arrangement at each flow."""
        return self._on_outer(
            np.min([cell.costs.min(axis=0) for cell in self._cells.results.values()], axis=0)
        )

    def refine(self, others: Floats, ceiling: float, budget: int) -> None:
        """`others` is the table of all that is in parallel with the shop."""
        rest = padded(others, self._outer.last)[::-1]
        self._cells.refine(
            lambda cell: float((self._on_outer(cell.costs.min(axis=0)) + rest).min()),
            ceiling,
            int(min(budget, 10 * _WORK / self._work)),
        )

    def options(self) -> tuple[list[tuple[int, int]], Floats]:
        """Each arrangement in each region of pressure that is among the best at some flow, and its table."""
        cells = self._cells.results
        keys = np.concatenate(
            [cell.arrangements * _REGIONS**2 + self._region(key) for key, cell in cells.items()]
        )
        costs = np.concatenate([cell.costs for cell in cells.values()])
        rank, node = np.nonzero(np.isfinite(costs))
        distinct, option = np.unique(keys[rank, node], return_inverse=True)
        tables = np.full((distinct.size, self._nodes.size), np.inf)
        np.minimum.at(tables, (option, node), costs[rank, node])
        if len(tables) > (most := KEPT * _REGIONS):
            kept = np.unique(np.argpartition(tables, most, axis=0)[:most])
            distinct, tables = distinct[kept], tables[kept]
        return [divmod(key, _REGIONS**2) for key in distinct.tolist()], self._on_outer(tables)

    def stages_of(self, option: tuple[int, int], flow: float) -> list[tuple[Span, list[Fitted]]]:
        """The option in its cheapest cell for this flow."""
        arrangement, region = option
        near = np.abs(self._nodes - flow / self._grid.step) < 1.5

        def cost(cell: _Studied) -> float:
            return float(cell.costs[(cell.arrangements == arrangement) & near].min(initial=np.inf))

        cells = [cell for key, cell in self._cells.results.items() if self._region(key) == region]
        return list(zip(min(cells, key=cost).spans, self._ways.units(arrangement), strict=True))

    def _region(self, cell: Cell) -> int:
        low, high = self._range
        shares = [(sum(ends) / 2 - low) / (high - low) for ends in cell]
        return sum(int(share * _REGIONS) * _REGIONS**i for i, share in enumerate(shares))

    def _on_outer(self, costs: Floats) -> Floats:
        """From the shop's own nodes to the section's, from whichever neighbour is cheaper."""
        outer, last = self._outer, self._grid.last
        if self._nodes.size == 1:
            return padded(costs, outer.last)[..., ::-1]
        node = np.arange(outer.last + 1) * outer.step / self._grid.step
        node = node[node <= last + 1e-6]
        per_node = self._costing.price * math.log(self._span.p_out / self._span.p_in) * self._grid.step
        sides = (np.minimum(side, last).astype(int) for side in (np.floor(node), np.ceil(node)))
        least = np.minimum(*(costs[..., side] + per_node * (node - side) for side in sides))
        return padded(least, outer.last)

    def _study(self, cells: list[Cell]) -> list[_Studied]:
        spans = self._spans(cells)
        chunk = max(1, 20_000 // len(self._ways.groups))
        studied = []
        for first in range(0, len(cells), chunk):
            own = [stage[first : first + chunk] for stage in spans]
            by_stage = [self._group_tables(stage) for stage in own]
            for i, cell_spans in enumerate(zip(*own, strict=True)):
                studied.append(_Studied(list(cell_spans), *self._cheapest([t[i] for t in by_stage])))
        return studied

    def _cheapest(self, by_stage: list[Floats]) -> tuple[Ints, Floats]:
        stages = self._ways.stages.T
        can_run = [(t.min(axis=1) < np.inf)[groups] for t, groups in zip(by_stage, stages, strict=True)]
        live = np.flatnonzero(np.all(can_run, axis=0))
        live = live if live.size else np.zeros(1, int)
        costs = np.sum([t.T[:, groups[live]] for t, groups in zip(by_stage, stages, strict=True)], axis=0)
        best = np.argpartition(costs, min(KEPT, live.size) - 1, axis=1)[:, :KEPT]
        return live[best].T, np.take_along_axis(costs, best, axis=1).T

    def _spans(self, cells: list[Cell]) -> list[list[Span]]:
        """For each stage, its span in each cell."""
        span, (pressure, play), ones = self._span, middles(cells), np.ones((1, len(cells)))
        temperature = coldest(
            self._costing.problem.gas,
            np.array(span.p_in * math.exp(span.play_in)),
            np.array(span.t_in),
            (pressure * np.exp(-play)).ravel(),
            self._best_efficiency,
        )
        temperature = np.vstack([span.t_in * ones, temperature.reshape(pressure.shape)])
        pressure = np.vstack([span.p_in * ones, pressure, span.p_out * ones])
        play = np.vstack([span.play_in * ones, play, span.play_out * ones])
        fields = np.stack([pressure[:-1], temperature, pressure[1:], play[:-1], play[1:]], axis=-1)
        return [[Span(*row) for row in stage] for stage in fields.tolist()]

    def _group_tables(self, spans: list[Span]) -> Floats:
        """By span, group and node asked for. Groups that begin with the same slots share that work."""
        costing, grid, groups = self._costing, self._grid, self._ways.groups
        distinct = {span: i for i, span in enumerate(dict.fromkeys(spans))}
        lift = costing.lift(list(distinct))
        tables: Floats = np.zeros((len(distinct), 1, 1))
        beginning = np.zeros(len(groups), int)
        capacity = np.zeros((len(distinct), len(groups)))
        for (_codes, wheel), counts in zip(self._ways.slots, groups.T, strict=True):
            reach = sample_reach(costing.problem, wheel, lift, _POINTS)
            own, most = costing.tables(wheel, lift, reach, grid)[:, None], np.zeros(len(distinct))
            np.maximum.at(most, reach.span, reach.flow.max(axis=1))
            capacity += most[:, None] * counts
            pairs, beginning = np.unique(np.column_stack([beginning, counts]), axis=0, return_inverse=True)
            width = min(tables.shape[-1] - 1 + counts.max() * (own.shape[-1] - 1), grid.last)
            grown, several = padded(tables[:, pairs[:, 0]], width), own
            for count in range(1, counts.max() + 1):
                if (rows := np.flatnonzero(pairs[:, 1] == count)).size:
                    grown[:, rows] = padded(combine(tables[:, pairs[rows, 0]], several, width), width)
                several = combine(several, own, width) if count < counts.max() else several
            tables = grown
        tables = padded(tables, grid.last)[..., self._nodes][:, beginning]
        tables[self._nodes * grid.step > capacity[..., None] * 1.001] = np.inf
        return tables[[distinct[span] for span in spans]]
