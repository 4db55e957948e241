"""The flags of the commands that take a duty. Each is stored under the name of its field in the request."""

import argparse
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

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
}
PRICES = ("gas_per_1000_m3", "electricity_per_mwh", "co2_per_t")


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
    command.add_argument("--readings", type=Path, help="diagnose the units' condition from this file")
    command.add_argument("--factory", action="store_true", help="take every unit as its passport says")


def _numbers(command: argparse.ArgumentParser, *fields: str, required: bool = False) -> None:
    for field in fields:
        flag, meaning = FLAGS[field]
        command.add_argument(flag, dest=field, type=float, required=required, metavar="X", help=meaning)


def _codes(command: argparse.ArgumentParser, flag: str, meaning: str) -> None:
    command.add_argument(flag, action="extend", nargs="+", metavar="UNIT", help=meaning)
