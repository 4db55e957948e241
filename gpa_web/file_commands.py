"""The commands that work on files alone, with no server and no database."""

import argparse
import io
import json
import sys
from collections.abc import Iterable

import pandas as pd

from analytics.methods.condition.diagnosis import flow_test_problems
from analytics.methods.history import History
from analytics.methods.whole_log import diagnose_log, estimate_log, performance_of_log
from units.errors import InputError, quoted
from units.files.csv_output import write_csv
from units.files.decoding import read_file
from units.files.gas_samples import GasHistory
from units.files.log import Log
from units.files.readings_file import parse_readings
from units.files.station_file import parse_station
from units.files.station_spec import StationSpec


def read(options: argparse.Namespace) -> None:
    station, log = _load(options)
    table = log.clean(station)
    _print_table(table.join(log.samples, on="time"), station)


def estimate(options: argparse.Namespace) -> None:
    station, log = _load_for_analysis(options)
    _print_table(estimate_log(station, log, calibrated=not options.no_calibration), station)


def performance(options: argparse.Namespace) -> None:
    station, log = _load_for_analysis(options)
    _print_table(performance_of_log(station, log), station)


def diagnose(options: argparse.Namespace) -> None:
    station, log = _load_for_analysis(options)
    choices = {"baseline_month": options.baseline, "feature_interval": options.interval}
    station = station.with_unit_fields({field: value for field, value in choices.items() if value})
    _print([json.dumps(diagnose_log(station, log), indent=1, ensure_ascii=False), "\n"])


def _load_for_analysis(options: argparse.Namespace) -> tuple[StationSpec, Log]:
    station, log = _load(options)
    gas = GasHistory(station.gas, log.samples)
    for caveat in gas.caveats():
        _warn(caveat)
    for unit in station.units.values():
        for problem in flow_test_problems(History(station, unit, log.readings.iloc[:0], gas, log.barometer)):
            _warn(f"{options.station}: unit {quoted(unit.code)}: {problem}")
    return station, log


def _load(options: argparse.Namespace) -> tuple[StationSpec, Log]:
    station = parse_station(read_file(options.station), str(options.station))
    log = parse_readings(station, read_file(options.readings), str(options.readings))
    for warning in log.warnings:
        _warn(f"{options.readings}: {warning}")
    if log.readings.empty:
        raise InputError(f"{options.readings}: The file has no readings of any unit.")
    return station, log


def _warn(message: str) -> None:
    print(f"gpa: warning: {message}", file=sys.stderr)


def _print_table(table: pd.DataFrame, station: StationSpec) -> None:
    _print(write_csv(table, station.zone))


def _print(pieces: Iterable[str]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.writelines(pieces)
    sys.stdout.flush()
