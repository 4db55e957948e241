"""The commands that work on files alone, with no server and no database."""

import argparse
import io
import sys

import pandas as pd

from analytics.methods.history import estimate_station
from units.errors import InputError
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
    station, log = _load(options)
    gas = GasHistory(station.gas, log.samples)
    for caveat in gas.caveats():
        _warn(caveat)
    _print_table(estimate_station(station, log.clean(station), gas), station)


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
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.writelines(write_csv(table, station.zone))
    sys.stdout.flush()
