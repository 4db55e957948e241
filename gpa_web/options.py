"""The flags of the commands that make a request. Each is stored under the name of its field there."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from units.files.read_flags import add_read_flags

AddCommand: TypeAlias = Callable[[str, str], argparse.ArgumentParser]

FLAGS = {
    "flow_mmscmd": ("--flow", "million standard m³ a day"),
    "p_in_mpa": ("--p-in", "suction pressure, MPa absolute"),
    "p_out_mpa": ("--p-out", "discharge pressure, MPa absolute"),
    "t_in_c": ("--t-in", "suction temperature, °C"),
    "t_air_c": ("--t-air", "air temperature, °C (15)"),
    "p_atm_kpa": ("--p-atm", "air pressure, kPa (the station's)"),
    "gas_per_1000_m3": ("--gas-price", "for 1000 standard m³ of fuel (the station's)"),
    "electricity_per_mwh": ("--electricity-price", "for a MWh (the station's)"),
    "co2_per_t": ("--co2-price", "for a tonne (the station's)"),
    "start_cost": ("--start-cost", "of one start: MWh or money, as the objective is (0)"),
    "min_run_h": ("--min-run", "hours that a started unit must run (0)"),
    "min_rest_h": ("--min-rest", "hours that a stopped unit must rest (0)"),
    "speed_rpm": ("--speed", "rpm"),
    "inertia_kg_m2": ("--inertia", "kg·m² (the unit's)"),
    "t_turbine_in_c": ("--t-turbine-in", "with --t-exhaust, °C: take the drive's efficiency from them"),
    "t_exhaust_c": ("--t-exhaust", "°C"),
    "suction_volume_m3": ("--suction-volume", "with --discharge-volume, m³: model the pipeline too"),
    "discharge_volume_m3": ("--discharge-volume", "m³"),
    "suction_drop_mpa": ("--suction-drop", "the suction line's steady loss, MPa (0.2)"),
    "discharge_drop_mpa": ("--discharge-drop", "the discharge line's, MPa (0.2)"),
    "duct_length_m": ("--duct-length", "of the gas's path between the volumes, m (30)"),
    "duct_diameter_m": ("--duct-diameter", "m (0.7)"),
    "step_percent": ("--step", "the size of the steps, in percent (1)"),
    "duration_s": ("--duration", "seconds (until it has settled)"),
    "lag_s": ("--lag", "of the fuel valve and gas generator, s (2)"),
    "drive_lag_s": ("--drive-lag", "from the fuel meter to the shaft's power, s (fitted)"),
    "flow_damping_s": ("--flow-damping", "the time constant set in the flow meter, s (unknown)"),
    "fuel_damping_s": ("--fuel-damping", "that of the fuel meter, s (unknown)"),
    "delay_s": ("--delay", "the loop's dead time, s (0.5)"),
    "max_sensitivity": ("--max-sensitivity", "Ms; lower is more robust (1.4)"),
    "nominal_speed_rpm": ("--nominal-speed", "rpm"),
    "suction_density_kg_m3": ("--suction-density", "that the map was drawn for, kg/m³; for a mass flow"),
    "max_gain": ("--max-gain", "percent of fuel for a percent of pressure (10)"),
}
PIPING = (
    *("suction_volume_m3", "discharge_volume_m3", "suction_drop_mpa", "discharge_drop_mpa"),
    *("duct_length_m", "duct_diameter_m"),
)
_NAMED_ALIKE = ("objective", "unavailable", "must_run", "start", "since", "until", "degree", "valid_from")
PRICES = ("gas_per_1000_m3", "electricity_per_mwh", "co2_per_t")


def flag_of(field: str) -> str:
    """The field itself, if no flag sets it."""
    return (
        FLAGS[field][0]
        if field in FLAGS
        else "--" + field.replace("_", "-")
        if field in _NAMED_ALIKE
        else field
    )


def add_readings(
    command: argparse.ArgumentParser, name: str = "readings", meaning: str = "the readings file"
) -> None:
    command.add_argument(name, type=Path, help=meaning)
    command.add_argument(
        "--skip-bad-rows", action="store_true", help="leave them out, where they would refuse the file"
    )
    add_read_flags(command)


def add_regime_commands(add: AddCommand) -> None:
    optimize = add("optimize", "print the cheapest regime for a duty")
    _numbers(optimize, "flow_mmscmd", required=True)
    _headers(optimize)
    _terms(optimize)
    optimize.add_argument("--keep-wheels", action="store_true", help="use only the wheels that are fitted")
    optimize.add_argument(
        "--explain", action="store_true", help="add rival line-ups, savings, splits, curves and the envelope"
    )
    optimize.add_argument(
        "--empirical",
        action="store_true",
        help="use no passports, but fits to the past regimes in --readings",
    )

    what_if = add("what-if", "print what follows from a regime set by hand")
    _headers(what_if)
    what_if.add_argument(
        "--unit",
        dest="settings",
        action="append",
        required=True,
        nargs="+",
        metavar=("CODE", "NAME=VALUE"),
        help="a running unit, with speed=RPM or flow=F, and optionally stage, recycle, throttle and passport",
    )
    _terms(what_if)

    schedule = add("schedule", "print which units to run over a day or a week of duties")
    schedule.add_argument(
        "duties", type=Path, help="CSV: hours, flow_mmscmd, p_in_mpa, p_out_mpa, t_in_c, t_air_c"
    )
    _numbers(schedule, "start_cost", "min_run_h", "min_rest_h")
    schedule.add_argument("--start", metavar="TIME", help="of the first period (the next full hour)")
    _codes(schedule, "--running", "units that run before the first period")
    _terms(schedule)


def add_unit_commands(add: AddCommand) -> None:
    def at_regime(name: str, summary: str) -> argparse.ArgumentParser:
        command = add(name, summary)
        command.add_argument("--unit", required=True, help="its code")
        _numbers(command, "flow_mmscmd", "p_in_mpa", "t_in_c", "speed_rpm", required=True)
        _numbers(command, "t_air_c", "p_atm_kpa", "inertia_kg_m2", "t_turbine_in_c", "t_exhaust_c", *PIPING)
        _condition(command)
        return command

    def on_log(name: str, summary: str) -> argparse.ArgumentParser:
        command = add(name, summary)
        add_readings(command)
        command.add_argument("--unit", required=True, help="its code")
        command.add_argument("--since", metavar="TIME", help="the first reading to use")
        command.add_argument("--until", metavar="TIME", help="the last")
        return command

    dynamics = at_regime("dynamics", "print a unit's linear model about a steady regime")
    dynamics.add_argument("--responses", action="store_true", help="add step responses and Bode plots")
    _numbers(dynamics, "step_percent")
    simulate = at_regime("simulate", "print a unit's response to steps and ramps")
    simulate.add_argument(
        "--change",
        action="append",
        required=True,
        nargs="+",
        metavar=("INPUT", "PERCENT [AT_S [OVER_S]]"),
        help="of fuel, flow or p_in; for instance: --change flow -10 5 30",
    )
    _numbers(simulate, "duration_s")
    tune = at_regime("tune", "print PI settings for the discharge pressure")
    _numbers(tune, "lag_s", "delay_s", "max_sensitivity", "max_gain")
    identify = on_log("identify", "print a unit's inertia or time constant from a logged transient")
    _numbers(identify, "drive_lag_s", "flow_damping_s", "fuel_damping_s")
    fit = on_log("fit-passport", "print a passport fitted to a unit's metered history")
    fit.add_argument("--target", choices=["head", "pressure_ratio"], help="beside efficiency (head)")
    fit.add_argument("--criterion", choices=["regularity", "bias"], help="(regularity)")
    fit.add_argument("--degree", type=int, help="the highest, up to 4 (4)")
    fit.add_argument("--print-station", action="store_true", help="print the station's file with it instead")
    fit.add_argument("--valid-from", metavar="TIME", help="in that file (the last point fitted)")


def add_passport_commands(add: AddCommand) -> None:
    points = add("passport-from-points", "print a passport through a table of points")
    points.add_argument(
        "points", type=Path, help="rows of m³/min, pressure ratio, efficiency and perhaps power"
    )
    _numbers(points, "nominal_speed_rpm", required=True)
    points.add_argument(
        "--speed-range", dest="speed_range_rpm", type=float, nargs=2, required=True, metavar=("LOW", "HIGH")
    )
    points.add_argument("--reference", type=float, nargs=3, required=True, metavar=("Z", "R", "T_K"))
    engauge = add("passport-from-engauge", "print a passport from Engauge's curve files")
    engauge.add_argument("head", type=Path, help="the file of polytropic head")
    engauge.add_argument("efficiency", type=Path, help="the file of efficiency")
    engauge.add_argument("--flow-uom", required=True, choices=["m3/min", "m3/h", "m3/s", "kg/h", "kg/s"])
    engauge.add_argument("--head-uom", default="kJ/kg", choices=["kJ/kg", "J/kg", "m"], help="(kJ/kg)")
    _numbers(engauge, "suction_density_kg_m3", "nominal_speed_rpm")
    for command in (points, engauge):
        command.add_argument("--code", default="passport", help="its code in the station's file")
    add("catalogue", "print the textbook passports and drives")
    gaslib = add("gaslib", "print a station of a GasLib file as a station file")
    gaslib.add_argument("file", type=Path)
    gaslib.add_argument("--station", metavar="ID", help="if the file has several")
    gaslib.add_argument("--timezone", default="UTC", metavar="ZONE", help="(UTC)")


def _headers(command: argparse.ArgumentParser) -> None:
    _numbers(command, "p_in_mpa", "p_out_mpa", "t_in_c", required=True)
    _numbers(command, "t_air_c", "p_atm_kpa")


def _terms(command: argparse.ArgumentParser) -> None:
    command.add_argument(
        "--objective",
        choices=["power", "fuel", "cost"],
        help="by default fuel; cost if a drive is electric; power if one is unknown",
    )
    _numbers(command, *PRICES)
    _codes(command, "--unavailable", "units that cannot run")
    _codes(command, "--must-run", "units that must run")
    _condition(command)


def _condition(command: argparse.ArgumentParser) -> None:
    add_readings(command, "--readings", "diagnose the units' condition from this file")
    command.add_argument("--factory", action="store_true", help="take every unit as its passport says")


def _numbers(command: argparse.ArgumentParser, *fields: str, required: bool = False) -> None:
    for field in fields:
        flag, meaning = FLAGS[field]
        command.add_argument(flag, dest=field, type=float, required=required, metavar="X", help=meaning)


def _codes(command: argparse.ArgumentParser, flag: str, meaning: str) -> None:
    command.add_argument(flag, action="extend", nargs="+", metavar="UNIT", help=meaning)
