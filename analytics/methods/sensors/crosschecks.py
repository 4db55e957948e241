"""Readings against thermodynamics, against the machine, and against the units beside it."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from analytics.methods.history import History
from analytics.methods.screening import Verdicts, screen_values
from analytics.methods.sensors import findings as kinds
from analytics.methods.sensors.findings import Finding, Trusted, from_flags
from analytics.methods.sensors.straight import CONTEXT, FEWEST_ROWS, SHORTEST
from units.physics.arrays import Bools, Floats, spans, take
from units.physics.machine import METERS
from units.physics.meters import metered_inlet_flow, meters_in

_WINDOW = 11
HEAD_RATIOS = (0.6, 1.15)  # no machine is further than this from its passport, wherever on the map
_FLOW_SHARES = (0.75, 1.25)  # of the flows at surge and at choke
_ERRATIC = 0.12
# What honest sensors on one header may differ by, beyond 1.5 of their largest errors: a share, or kelvins.
_HEADER_ALLOWANCE = {"p_in": (0.005, 0.0), "p_out": (0.005, 0.0), "t_in": (0.0, 0.75)}
_COMMON_HEADERS = 0.85
_SAME_MOMENT = pd.Timedelta(minutes=5)


def _prevails(wrong: Bools, judged: Bools) -> Bools:
    """Periods in which most of the rows that can be judged are wrong, and three at least."""
    flags = np.zeros(wrong.size, bool)
    if wrong.any():
        window, half = np.ones(_WINDOW), _WINDOW // 2
        count, total = (np.convolve(rows, window)[half:-half] for rows in (wrong, judged))
        flags = (count >= 3) & (2 * count > total)
        for first, end in spans(flags):  # a period starts and ends with a wrong row
            inside = first + np.flatnonzero(wrong[first:end])
            flags[first:end] = False
            if inside.size:
                flags[inside[0] : inside[-1] + 1] = True
    return flags


def check_against_machine(history: History, trusted: Trusted) -> list[Finding]:
    """Efficiency above 1, and meters that no state of this machine agrees with."""
    count = history.times.size
    efficiency = np.full(count, np.nan)
    meters = {meter: np.full((3, count), np.nan) for meter in METERS if meter in trusted.readings}
    for rows, machine, gas in history.parts():
        readings = take(trusted.readings, rows)
        running = screen_values(
            machine, gas, readings, Verdicts.all_ok(rows.size), take(trusted.doubts, rows)
        )
        rows, speed, passport = rows[running.rows], running.readings["speed"], machine.passport
        compression = running.gas.compression(running.suction, running.discharge)
        efficiency[rows] = compression.head / np.maximum(compression.enthalpy_rise, 1)
        for meter in meters_in(machine, running.readings):
            flow = metered_inlet_flow(machine, running.gas, meter, running.readings[meter], running.suction)
            surge, choke = passport.flow_range(speed)
            if passport.is_fitted:  # the machine's own map is wider than its data
                surge, choke = np.minimum(surge, 0.65 * choke), np.maximum(choke, surge / 0.65)
            reach = np.clip(flow, _FLOW_SHARES[0] * surge, _FLOW_SHARES[1] * choke)
            head = passport.at(reach, speed, compression.isentropic_exponent).head
            ratio = compression.head / (head * machine.condition.head_factor)
            meters[meter][:, rows] = flow - reach, ratio, np.log(np.maximum(flow / speed, 1e-9))

    impossible = _prevails(efficiency > 1, ~np.isnan(efficiency))
    found = from_flags(impossible, history.times, kinds.IMPOSSIBLE_EFFICIENCY, "efficiency")
    for meter, (off_map, ratio, log_flow) in meters.items():
        judged = ~np.isnan(ratio) & ~impossible
        wrong = judged & ((off_map != 0) | (ratio < HEAD_RATIOS[0]) | (ratio > HEAD_RATIOS[1]))
        if (np.abs(np.diff(log_flow)) > _ERRATIC).any():
            wrong |= judged & (_jitter(log_flow) > _ERRATIC) & (_jitter(np.log(ratio)) > _ERRATIC)
        found += from_flags(_prevails(wrong, judged), history.times, kinds.METER_CONTRADICTION, meter)
    return found


def _jitter(values: Floats) -> Floats:
    """The typical change from one row to the next."""
    return (
        pd.Series(values).diff().abs().rolling(2 * _WINDOW + 1, FEWEST_ROWS, center=True).median().to_numpy()
    )


def check_against_neighbours(
    history: History, trusted: Trusted, neighbours: Sequence[History]
) -> list[Finding]:
    """One header reading that lastingly differs from what two or more running neighbours agree on.

    A unit that differs in several is on other headers, not faulty.
    """
    if len(neighbours) < 2:
        return []
    others = np.array([_header_readings(neighbour, history) for neighbour in neighbours])
    is_judged = ~history.stopped & (trusted.doubts.status == 0)
    compared = is_judged & ((~np.isnan(others).any(axis=1)).sum(axis=0) >= 2)
    deviations = {}
    for index, (name, (share, margin)) in enumerate(_HEADER_ALLOWANCE.items()):
        own = np.where(is_judged, history.readings[name], np.nan)
        allowed = 1.5 * history.machines[-1].instruments[name].max_error_at(own) + share * own + margin
        ordered = np.sort(others[:, index], axis=0)  # NaN comes last
        present, columns = (~np.isnan(ordered)).sum(axis=0), np.arange(own.size)
        middle = (ordered[(present - 1) // 2, columns] + ordered[present // 2, columns]) / 2
        agreeing = (np.abs(ordered - middle) <= allowed / 2).sum(axis=0)
        deviations[name] = np.where(
            (agreeing >= 2) & (2 * agreeing > present), (own - middle) / allowed, np.nan
        )

    found = []
    for name, deviation in deviations.items():
        if not (np.abs(deviation) > 1).any():
            continue
        rest_agree = np.all([np.abs(other) <= 1 for key, other in deviations.items() if key != name], axis=0)
        # Units on separate lines agree now and then by chance; on common headers they always do.
        usually = (
            pd.Series(rest_agree & ~np.isnan(deviation))
            .where(compared)
            .rolling(2 * CONTEXT + 1, 1, center=True)
        )
        rest_agree &= (usually.mean() >= _COMMON_HEADERS).to_numpy()
        for sign in (1, -1):
            wrong = rest_agree & (sign * deviation > 1)
            for first, end in spans(_prevails(wrong, ~np.isnan(deviation))):
                times = history.times[first:end]
                if wrong[first:end].sum() >= FEWEST_ROWS and times[-1] - times[0] >= SHORTEST:
                    found.append(Finding(times[0], times[-1], kinds.NEIGHBOUR_MISMATCH, name))
    return found


def _header_readings(neighbour: History, history: History) -> Floats:
    """A neighbour's header readings at the unit's times; NaN unless it is known to run."""
    values = np.array([neighbour.readings[name] for name in _HEADER_ALLOWANCE])
    values[:, neighbour.stopped | np.isnan(neighbour.readings["speed"])] = np.nan
    if np.array_equal(neighbour.times, history.times):
        return values
    nearest = pd.DatetimeIndex(neighbour.times).get_indexer(
        pd.DatetimeIndex(history.times), "nearest", tolerance=_SAME_MOMENT
    )
    return np.column_stack([values, np.full(len(values), np.nan)])[:, nearest]


def check_gas_samples(history: History) -> list[Finding]:
    """The rows at which the newest gas sample is a faulty one."""
    newest = history.gas.all_times.searchsorted(history.times, "right")
    faulty = ~np.append(True, history.gas.usable)[newest]
    return from_flags(faulty, history.times, kinds.BAD_GAS_SAMPLE, "gas")
