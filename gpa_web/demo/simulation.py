"""A simulated log for a demo station: seasons, wear, washes, stops, noise and a few faults."""

from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from gpa_web.demo.fleet import COMPOSITION, STORIES, Story
from units.files.gas_samples import GasHistory
from units.files.quantities import from_si
from units.files.station_spec import StationSpec
from units.physics.arrays import Floats
from units.physics.constants import MPA, STANDARD_PRESSURE, ZERO_CELSIUS
from units.physics.discharge import discharge_state
from units.physics.drive import GasTurbine
from units.physics.gas import Gas
from units.physics.machine import Machine, Readings
from units.physics.state import State

_HEAD_WEAR = 0.7  # head lost for each share of efficiency lost


@dataclass(frozen=True)
class _Conditions:
    """What the pipeline and the weather ask of the station, hour by hour."""

    days_ago: Floats
    gas: Gas
    suction: State
    p_out: Floats
    t_air: Floats
    load: Floats


def simulate(station: StationSpec, now: datetime, days: int, rng: np.random.Generator) -> pd.DataFrame:
    """Hourly readings in clean form up to `now`, which is in UTC, with a gas sample every ten days."""
    times = pd.date_range(now - timedelta(days), now, freq="h", unit="us").tz_localize(None)
    count = len(times)
    ethane = rng.normal(0, 0.15, len(times[::240])).round(2)
    composition = COMPOSITION | {
        "methane": COMPOSITION["methane"] - ethane,
        "ethane": COMPOSITION["ethane"] + ethane,
    }
    samples = pd.DataFrame(composition, index=times[::240]).add_suffix("_molpct")
    [(_rows, gas)] = GasHistory(station.gas, samples).by_model(times.to_numpy())
    winter = np.cos(2 * np.pi * (times.day_of_year.to_numpy() - 20) / 365)
    daytime = np.cos(2 * np.pi * (times.hour.to_numpy() - 12) / 24)
    conditions = _Conditions(
        days_ago=np.arange(count)[::-1] / 24,
        gas=gas,
        suction=gas.state(
            (5.25 - 0.1 * winter + 0.06 * _wander(count, 72, rng)) * MPA,
            ZERO_CELSIUS + 11 - 6 * winter + 0.4 * daytime + 0.8 * _wander(count, 96, rng),
        ),
        p_out=(7.2 + 0.1 * winter + 0.05 * _wander(count, 72, rng)) * MPA,
        t_air=ZERO_CELSIUS + 9 - 12 * winter + 4 * daytime + 3 * _wander(count, 60, rng),
        load=0.56 + 0.08 * winter + 0.02 * daytime + 0.07 * _wander(count, 48, rng),
    )
    tables = []
    for code, unit in station.units.items():
        machine = station.machine(unit, station.passport_versions(unit.passport)[0])
        readings = _unit_readings(machine, STORIES[station.code][code], conditions, rng)
        tables.append(pd.DataFrame({"time": times, "unit": code} | from_si(readings)))
    log = pd.concat(tables, ignore_index=True).round({"p_in_mpa": 4, "p_out_mpa": 4, "speed_rpm": 0})
    return log.round(dict.fromkeys(log.filter(regex="_c$|flow|fuel").columns, 2)).join(samples, on="time")


def _wander(count: int, hours: int, rng: np.random.Generator) -> Floats:
    """A smooth random course of about unit size."""
    knots = np.arange(0, count + hours, hours)
    return np.interp(np.arange(count), knots, rng.normal(0, 1, knots.size).clip(-2, 2))


def _unit_readings(machine: Machine, story: Story, at: _Conditions, rng: np.random.Generator) -> Readings:
    count, suction, passport = at.days_ago.size, at.suction, machine.passport
    wear = story.wear * (at.days_ago[0] - at.days_ago) / 365
    for days_ago in story.washes_days_ago:
        since = at.days_ago <= days_ago
        wear[since] -= 0.7 * wear[since][0]
    position = at.load + 0.05 * _wander(count, 120, rng)
    nominal = passport.along(position, np.full(count, passport.nominal_speed))
    head_factor = 1 - _HEAD_WEAR * wear
    wanted = at.gas.compression(suction, at.gas.state(at.p_out, suction.temperature + 28)).head
    speed = passport.nominal_speed * np.sqrt(wanted / (nominal.head * head_factor))
    point = passport.along(position, speed)
    discharge = discharge_state(at.gas, suction, point.head * head_factor, point.efficiency * (1 - wear))

    running = (rng.random(count // 168 + 1) < story.runs).repeat(168)[:count]
    running[-24 * 45 :] |= story.runs > 0.55
    true = {
        "p_in": suction.pressure,
        "p_out": np.where(running, discharge.pressure, suction.pressure),
        "t_in": suction.temperature,
        "t_out": np.where(running, discharge.temperature, suction.temperature),
        "speed": speed,
        **({"inlet_flow": point.inlet_flow} if story.has_meter else {}),
    }
    readings = {
        name: rng.normal(value, machine.instruments[name].sd_at(value)) for name, value in true.items()
    }
    for name in readings.keys() & {"speed", "inlet_flow"}:
        readings[name] *= running
    if story.thermometer_drifts:
        readings["t_out"] -= 7 * np.clip(1 - at.days_ago / 12, 0, 1)
    if story.freezes_days_ago and story.freezes_days_ago < at.days_ago[0]:
        frozen = slice(count - 24 * story.freezes_days_ago, count - 24 * (story.freezes_days_ago - 9))
        readings["t_in"][frozen] = readings["t_in"][frozen][0]
    if isinstance(turbine := machine.drive, GasTurbine):
        power = point.inlet_flow * suction.density * at.gas.compression(suction, discharge).enthalpy_rise
        heat = turbine.fuel_heat(power / turbine.mechanical_efficiency, at.t_air, STANDARD_PRESSURE)
        readings["fuel"] = running * heat / at.gas.heating_value * rng.normal(1.02 + wear, 0.01)
    for start in rng.integers(count - 200, size=4):  # the historian loses a tag now and then
        readings[rng.choice(list(true))][start : start + rng.integers(2, 30)] = np.nan
    return readings | {"t_air": at.t_air}
