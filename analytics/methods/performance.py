"""Head, efficiency, flow and power from the readings alone, and the drive against its rating."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from analytics.methods.screening import Running, Verdicts, screen_values
from analytics.methods.verdict import Reason, Status
from units.physics.arrays import Floats, put, take
from units.physics.constants import STANDARD_PRESSURE
from units.physics.drive import GasTurbine
from units.physics.gas import Gas
from units.physics.machine import Machine, Readings
from units.physics.meters import best_inlet_flow


@dataclass(frozen=True)
class Performance:
    """NaN where the status is not ok. Flow and power need a meter; `power` is the internal one."""

    verdicts: Verdicts
    pressure_ratio: Floats
    head: Floats
    efficiency: Floats
    inlet_flow: Floats
    mass_flow: Floats
    power: Floats

    @classmethod
    def blank(cls, count: int) -> "Performance":
        fields: dict[str, Any] = {name: np.full(count, np.nan) for name in cls.__dataclass_fields__}
        fields["verdicts"] = Verdicts.all_ok(count)
        return cls(**fields)


def measure(machine: Machine, gas: Gas, readings: Readings, doubts: Verdicts | None = None) -> Performance:
    verdicts = Verdicts.all_ok(readings["speed"].size)
    with np.errstate(all="ignore"):
        running = screen_values(machine, gas, readings, verdicts, doubts)
        flow, _sd = best_inlet_flow(running.machine, running.gas, running.readings, running.suction)
        result = performance_at(running, flow)
    impossible = ~((result.efficiency > 0) & (result.efficiency <= 1))
    verdicts.reject(running.rows[impossible], Status.BAD_SENSOR, Reason.IMPOSSIBLE_EFFICIENCY)
    if not verdicts.status.any():
        return result
    whole = Performance.blank(verdicts.status.size)
    put(whole, running.rows[~impossible], take(result, ~impossible))
    put(whole.verdicts, slice(None), verdicts)
    return whole


def performance_at(running: Running, inlet_flow: Floats) -> Performance:
    compression = running.gas.compression(running.suction, running.discharge)
    mass_flow = inlet_flow * running.suction.density
    return Performance(
        Verdicts.all_ok(inlet_flow.size),
        pressure_ratio=running.discharge.pressure / running.suction.pressure,
        head=compression.head,
        efficiency=compression.efficiency,
        inlet_flow=inlet_flow,
        mass_flow=mass_flow,
        power=mass_flow * compression.enthalpy_rise,
    )


@dataclass(frozen=True)
class DrivePerformance:
    """`efficiency` is shaft power over fuel heat. `fuel_ratio` is the fuel burnt over the rating's."""

    fuel_heat: Floats
    shaft_power: Floats
    efficiency: Floats
    efficiency_by_temperatures: Floats
    fuel_ratio: Floats


def measure_drive(machine: Machine, gas: Gas, readings: Readings, internal_power: Floats) -> DrivePerformance:
    """Shaft power is the compressor's or, without a meter, what fuel and turbine temperatures give."""
    unknown = np.full(internal_power.size, np.nan)
    fuel, air, turbine_inlet, exhaust = (
        readings.get(name, unknown) for name in ("fuel", "t_air", "t_turbine_in", "t_exhaust")
    )
    heat = np.where(fuel > 0, fuel, np.nan) * (machine.heating_value or gas.heating_value)
    turbine = machine.drive
    if not isinstance(turbine, GasTurbine):
        shaft_power = internal_power / (turbine.mechanical_efficiency if turbine else np.nan)
        return DrivePerformance(heat, shaft_power, unknown, unknown, unknown)
    with np.errstate(all="ignore"):
        by_temperatures = turbine.efficiency_by_temperatures(air, turbine_inlet, exhaust)
        by_compressor = internal_power / turbine.mechanical_efficiency
        shaft_power = np.where(np.isnan(by_compressor), by_temperatures * heat, by_compressor)
        rated = rated_heat(turbine, readings, shaft_power)
    return DrivePerformance(heat, shaft_power, shaft_power / heat, by_temperatures, heat / rated)


def rated_heat(turbine: GasTurbine, readings: Readings, shaft_power: Floats) -> Floats:
    """In the air of the readings or, where that is unknown, of the rating."""
    return turbine.fuel_heat(
        shaft_power,
        np.nan_to_num(readings.get("t_air", np.nan), nan=turbine.nominal_air_temperature),
        np.nan_to_num(readings.get("p_atm", np.nan), nan=STANDARD_PRESSURE),
    )
