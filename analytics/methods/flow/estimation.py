"""The maximum-likelihood flow of a unit from its readings (docs/methods.md)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from analytics.methods.flow.balances import Problem
from analytics.methods.flow.profile import Z_95, search_range
from analytics.methods.flow.reconciliation import Reconciled, reconcile, reconcile_by_head
from analytics.methods.screening import Running, Verdicts, screen
from analytics.methods.verdict import SUBJECT_BIT, Reason, Status, reason_bits, subject_bits
from units.physics.arrays import Bools, Floats, Ints, groups, put, take
from units.physics.gas import Gas, within_range
from units.physics.machine import METERS, PROCESS, Machine, Readings
from units.physics.meters import metered_inlet_flow, meters_in

METHOD_VERSION = 1
"""Stored with every estimate. Raising it makes all stored months stale."""

WIDE = 0.2
"""A 95% interval wider than this share of the flow, each way, earns a remark."""

_CHUNK = 16_384  # rows at a time: this bounds the working memory


@dataclass(frozen=True)
class FlowEstimate:
    """One estimate per row; the numbers are NaN unless the status carries a flow.

    `flow` and `flow_sd` are at standard conditions. `readings`, `head` and `efficiency` are reconciled.
    `surge_margin` is the flow's excess over the surge flow, as a fraction of the latter.
    """

    verdicts: Verdicts
    flow: Floats
    flow_sd: Floats
    inlet_flow: Floats
    readings: Readings
    head: Floats
    efficiency: Floats
    surge_margin: Floats
    objective: Floats

    @classmethod
    def blank(cls, count: int) -> "FlowEstimate":
        fields: dict[str, Any] = {name: np.full(count, np.nan) for name in cls.__dataclass_fields__}
        fields["verdicts"] = Verdicts.all_ok(count)
        fields["readings"] = {name: np.full(count, np.nan) for name in PROCESS}
        return cls(**fields)


def estimate_flow(
    machine: Machine, gas: Gas, readings: Readings, doubts: Verdicts | None = None
) -> FlowEstimate:
    """`doubts` are rulings from outside, such as a frozen sensor's, on rows that run and are complete."""
    estimate = FlowEstimate.blank(readings["speed"].size)
    with np.errstate(all="ignore"):  # a wild row turns to NaN, and is ruled on alone
        running = screen(machine, gas, readings, estimate.verdicts, doubts)
        for start in range(0, running.rows.size, _CHUNK):
            chunk = take(running, slice(start, start + _CHUNK))
            reconciled, ignored = _reconcile_with_meters(chunk)
            reason = Reason.FAR_OUTSIDE_DATA if chunk.machine.passport.is_fitted else Reason.NO_SOLUTION
            estimate.verdicts.reject(chunk.rows[~reconciled.solved], Status.FAILED, reason)
            result = _conclude(chunk, reconciled, ignored)
            put(estimate, chunk.rows[reconciled.solved], take(result, reconciled.solved))
    return estimate


def _reconcile_with_meters(running: Running) -> tuple[Reconciled, Ints]:
    """Use every meter that has not been shown wrong. Also returns the subject bits of those left out."""
    positions = _meter_positions(running)
    if not positions:
        return _reconcile(running, ()), np.zeros(running.rows.size, np.int64)
    first, last = search_range(running.machine.passport)
    present = subject_bits({meter: ~np.isnan(running.readings[meter]) for meter in positions})
    used = subject_bits({meter: (at >= first) & (at <= last) for meter, at in positions.items()})
    result = _reconcile_by_meters(running, used)

    doubted = np.flatnonzero((used > 0) & ~(result.adequate & result.solved))
    if doubted.size:
        part = take(running, doubted)
        unmetered = _reconcile(part, ())
        on_map = unmetered.solved & _on_map(unmetered.position)
        wrong = subject_bits(
            {
                meter: (result.suspects[doubted] == SUBJECT_BIT[meter])
                | (on_map & ~_on_map(at[doubted]))
                | ~result.solved[doubted]
                for meter, at in positions.items()
            }
        )
        used[doubted] &= ~wrong
        again = _reconcile_by_meters(part, used[doubted])
        # Where meter and passport still disagree, either may be right: the interval reaches both.
        gap = np.abs(unmetered.mass_flow / again.mass_flow - 1) / Z_95
        np.fmax(again.relative_sd, gap, out=again.relative_sd, where=~again.adequate & unmetered.solved)
        put(result, doubted, again)
    return result, present & ~used


def _meter_positions(running: Running) -> dict[str, Floats]:
    """Where on the speed line each meter that has any reading puts the unit."""
    readings, machine = running.readings, running.machine
    positions = {}
    for meter in meters_in(machine, readings):
        flow = metered_inlet_flow(machine, running.gas, meter, readings[meter], running.suction)
        positions[meter] = machine.passport.position(flow / machine.condition.flow_factor, readings["speed"])
    return positions


def _reconcile_by_meters(running: Running, used: Ints) -> Reconciled:
    parts = [
        (rows, _reconcile(take(running, rows), tuple(m for m in METERS if bits & SUBJECT_BIT[m])))
        for bits, rows in groups(used)
    ]
    result = take(parts[0][1], np.zeros(used.size, np.intp))
    for rows, part in parts:
        put(result, rows, part)
    return result


def _reconcile(running: Running, meters: tuple[str, ...]) -> Reconciled:
    """Reconcile, without letting a contradiction pass for a flow off the map.

    A wrong thermometer looks like a low efficiency, which the passport offers only beyond its ends.
    Such a row stays inadequate, but takes its flow from the head alone if that lies on the map.
    """
    result = reconcile(Problem(running, meters))
    strayed = np.flatnonzero(~result.adequate & ~_on_map(result.position))
    if meters or not strayed.size:
        return result
    by_head = reconcile_by_head(take(running, strayed))
    by_head = replace(
        by_head,
        adequate=result.adequate[strayed],
        objective=result.objective[strayed],
        relative_sd=by_head.relative_sd * np.sqrt(np.fmax(result.objective[strayed], 1)),
    )
    better = by_head.solved & (_on_map(by_head.position) | ~result.solved[strayed])
    put(result, strayed[better], take(by_head, better))
    return result


def _on_map(position: Floats) -> Bools:
    return (position >= 0) & (position <= 1)


def _conclude(running: Running, result: Reconciled, ignored: Ints) -> FlowEstimate:
    machine, gas, readings = running.machine, running.gas, result.readings
    slowest, fastest = machine.passport.speed_range
    speed_error = machine.instruments["speed"].max_error_at(readings["speed"])
    contradictions = reason_bits(
        {
            Reason.CONTRADICTION: ~result.adequate,
            Reason.SUSPECTS: (result.suspects > 0) & (ignored == 0),
            Reason.METER_IGNORED: ignored > 0,
        }
    )
    off_map = {
        Reason.BELOW_SURGE: result.position < 0,
        Reason.BEYOND_CHOKE: result.position > 1,
        Reason.TOO_SLOW: readings["speed"] < slowest - speed_error,
        Reason.TOO_FAST: readings["speed"] > fastest + speed_error,
    }
    if machine.passport.is_fitted:
        off_map = {Reason.OUTSIDE_DATA: np.logical_or.reduce(list(off_map.values()))}
    breaches = reason_bits(
        {
            **off_map,
            Reason.PRESSURE_LIMIT: readings["p_out"] > machine.limits.p_out_max,
            Reason.TEMPERATURE_LIMIT: readings["t_out"] > machine.limits.t_out_max,
            Reason.GAS_MODEL_RANGE: ~(
                within_range(gas, running.suction) & within_range(gas, running.discharge)
            ),
        }
    )
    remarks = reason_bits(
        {
            Reason.TWO_SOLUTIONS: result.two_solutions,
            Reason.WIDE_INTERVAL: (Z_95 * result.relative_sd > WIDE)
            & ~result.two_solutions
            & (contradictions + breaches == 0),
        }
    )
    status = np.select([contradictions > 0, breaches > 0], [Status.INADEQUATE, Status.OUTSIDE_LIMITS])
    surge_flow = machine.passport.surge_flow(readings["speed"]) * machine.condition.flow_factor
    flow = result.mass_flow / gas.standard_density
    return FlowEstimate(
        Verdicts(status, contradictions | breaches | remarks, np.where(ignored, ignored, result.suspects)),
        flow=flow,
        flow_sd=flow * result.relative_sd,
        inlet_flow=result.inlet_flow,
        readings=readings,
        head=result.head,
        efficiency=result.efficiency,
        surge_margin=result.inlet_flow / surge_flow - 1,
        objective=result.objective,
    )
