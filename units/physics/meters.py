"""Inlet flow from each kind of meter."""

import numpy as np

from units.physics.arrays import Floats
from units.physics.gas import Gas
from units.physics.machine import METERS, Machine, Readings
from units.physics.state import State

METER_POWERS = {"inlet_flow": (1.0, 0.0), "flow": (1.0, -1.0), "confuser_dp": (0.5, -0.5)}
"""Each meter's inlet flow goes as its reading and the suction density to these powers."""


def meters_in(machine: Machine, readings: Readings) -> list[str]:
    """The meters that have any reading, and can be used."""
    return [
        meter
        for meter in METERS
        if meter in readings
        and not np.isnan(readings[meter]).all()
        and (meter != "confuser_dp" or machine.confuser_coefficient)
    ]


def metered_inlet_flow(machine: Machine, gas: Gas, meter: str, reading: Floats, suction: State) -> Floats:
    if meter == "flow":
        return reading * gas.standard_density / suction.density
    if meter == "confuser_dp":
        return (machine.confuser_coefficient or np.nan) * np.sqrt(np.maximum(reading, 0) / suction.density)
    return reading


def best_inlet_flow(machine: Machine, gas: Gas, readings: Readings, suction: State) -> tuple[Floats, Floats]:
    """The meters that read above zero, weighted by their precision; and the relative sd of that."""
    total, weights = np.zeros(suction.z.size), np.zeros(suction.z.size)
    for meter in meters_in(machine, readings):
        reading = readings[meter]
        weight = (reading / (METER_POWERS[meter][0] * machine.instruments[meter].sd_at(reading))) ** 2
        total += np.where(reading > 0, weight * metered_inlet_flow(machine, gas, meter, reading, suction), 0)
        weights += np.where(reading > 0, weight, 0)
    weights[weights == 0] = np.nan
    return total / weights, 1 / np.sqrt(weights)
