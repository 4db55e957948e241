"""Rows on which nothing can be computed: stopped, incomplete or impossible ones."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.verdict import Reason, Status, subject_bits
from units.physics.arrays import Bools, Floats, Ints, put, take
from units.physics.constants import MPA
from units.physics.gas import Gas
from units.physics.machine import PROCESS, Machine, Readings
from units.physics.state import State

IDLE = 0.5
"""Below this share of the passport's lowest speed a unit counts as stopped."""

_PRESSURES = (0.01 * MPA, 100 * MPA)
_TEMPERATURES = (183.15, 623.15)


@dataclass(frozen=True)
class Verdicts:
    """Status, `Reason` bits and subject bits of each row."""

    status: Ints
    reasons: Ints
    subjects: Ints

    @classmethod
    def all_ok(cls, count: int) -> "Verdicts":
        return cls(np.zeros(count, np.int16), np.zeros(count, np.int32), np.zeros(count, np.int16))

    def reject(self, rows: Ints, status: Status, reason: Reason, subjects: Ints | int = 0) -> None:
        """Rule on those of `rows` that are still ok: the first ruling stands."""
        open_ = self.status[rows] == Status.OK
        rows = rows[open_]
        self.status[rows], self.reasons[rows], self.subjects[rows] = status, reason, take(subjects, open_)


@dataclass(frozen=True)
class Running:
    """The rows that passed, with their gas states as measured."""

    rows: Ints
    readings: Readings
    machine: Machine
    gas: Gas
    suction: State
    discharge: State


def is_stopped(machine: Machine, speed: Floats) -> Bools:
    slowest = machine.passport.speed_range[0]
    return (speed < IDLE * slowest) & (speed > -0.05 * slowest)  # a tachometer's zero may drift


def screen(
    machine: Machine, gas: Gas, readings: Readings, verdicts: Verdicts, doubts: Verdicts | None = None
) -> Running:
    """Write the rulings into `verdicts`, and return the rows that are still ok."""
    running = screen_values(machine, gas, readings, verdicts, doubts)
    verdicts.reject(running.rows[_beats_isentropic(running)], Status.BAD_SENSOR, Reason.IMPOSSIBLE_EFFICIENCY)
    return take(running, verdicts.status[running.rows] == Status.OK)


def screen_values(
    machine: Machine, gas: Gas, readings: Readings, verdicts: Verdicts, doubts: Verdicts | None = None
) -> Running:
    """As `screen`, but whatever the efficiency. Rows without a gas state are ruled on, yet returned."""
    _screen_absent(machine, readings, verdicts)
    if doubts is not None:
        doubted = (doubts.status != Status.OK) & (verdicts.status == Status.OK)
        put(verdicts, doubted, take(doubts, doubted))
    _screen_impossible(machine, readings, verdicts)
    rows = np.flatnonzero(verdicts.status == Status.OK)
    if rows.size < verdicts.status.size:
        readings, machine, gas = take(readings, rows), take(machine, rows), take(gas, rows)
    suction = gas.state(readings["p_in"], readings["t_in"])
    discharge = gas.state(readings["p_out"], readings["t_out"])
    verdicts.reject(rows[~((suction.z > 0) & (discharge.z > 0))], Status.FAILED, Reason.NO_GAS_STATE)
    return Running(rows, readings, machine, gas, suction, discharge)


def _screen_absent(machine: Machine, readings: Readings, verdicts: Verdicts) -> None:
    verdicts.reject(np.flatnonzero(is_stopped(machine, readings["speed"])), Status.STOPPED, Reason.STOPPED)
    missing = subject_bits({name: np.isnan(readings[name]) for name in PROCESS})
    verdicts.reject(np.flatnonzero(missing), Status.MISSING, Reason.MISSING, missing[missing > 0])


def _screen_impossible(machine: Machine, readings: Readings, verdicts: Verdicts) -> None:
    possible = {
        "p_in": _PRESSURES,
        "p_out": _PRESSURES,
        "t_in": _TEMPERATURES,
        "t_out": _TEMPERATURES,
        "speed": (0, 1.5 * machine.passport.speed_range[1]),
    }
    wild = subject_bits(
        {name: (readings[name] < low) | (readings[name] > high) for name, (low, high) in possible.items()}
    )
    verdicts.reject(np.flatnonzero(wild), Status.BAD_SENSOR, Reason.IMPOSSIBLE_VALUE, wild[wild > 0])

    least_rise = machine.instruments["p_out"].max_error_at(readings["p_out"])
    unloaded = readings["p_out"] - readings["p_in"] <= least_rise
    verdicts.reject(np.flatnonzero(unloaded), Status.BAD_SENSOR, Reason.NO_COMPRESSION)


def _beats_isentropic(running: Running) -> Bools:
    """Efficiency above 1 even with every instrument at its largest error."""
    compression = running.gas.compression(running.suction, running.discharge)
    head, rise = running.gas.slopes(running.suction, running.discharge, compression)
    slack = sum(
        np.abs(by_head - by_rise) * running.machine.instruments[name].max_error_at(running.readings[name])
        for name, by_head, by_rise in zip(head._fields, head, rise, strict=True)
    )
    return ~(compression.enthalpy_rise * (1 + slack) >= compression.head)
