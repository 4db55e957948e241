"""What the file commands share: reading their files, and printing results, warnings and progress."""

import argparse
import io
import json
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from analytics.methods.condition.diagnosis import flow_test_problems
from analytics.methods.history import History
from gpa_web.options import flag_of
from units.errors import InputError, quoted
from units.files.csv_output import write_csv
from units.files.decoding import opened, read_file
from units.files.gas_samples import GasHistory
from units.files.log import Log
from units.files.read_flags import read_options_of
from units.files.read_options import ReadOptions
from units.files.readings_file import parse_readings
from units.files.schema import validate
from units.files.spreadsheets import write_file
from units.files.station_file import parse_station
from units.files.station_spec import StationSpec
from units.progress import show_progress


def load_station(path: Path) -> StationSpec:
    return parse_station(read_file(path), str(path))


def load(options: argparse.Namespace) -> tuple[StationSpec, Log]:
    station = load_station(options.station)
    settled = validate(ReadOptions, read_options_of(vars(options)))
    with opened(options.readings) as file:
        log = parse_readings(
            station,
            file,
            str(options.readings),
            settled,
            is_strict=not options.skip_bad_rows,
            progress=show_progress,
        )
    show_progress(1)
    for warning in log.warnings:
        warn(f"{options.readings}: {warning}")
    return station, log


def load_for_analysis(options: argparse.Namespace) -> tuple[StationSpec, Log]:
    station, log = load(options)
    if log.readings.empty:
        raise InputError(f"{options.readings}: The file has no readings of any unit.")
    gas = GasHistory(station.gas, log.samples)
    for caveat in gas.caveats():
        warn(caveat)
    for unit in station.units.values():
        for problem in flow_test_problems(History(station, unit, log.readings.iloc[:0], gas, log.barometer)):
            warn(f"{options.station}: unit {quoted(unit.code)}: {problem}")
    return station, log


def load_optional(options: argparse.Namespace) -> tuple[StationSpec, Log | None]:
    return load_for_analysis(options) if options.readings else (load_station(options.station), None)


def given_options(options: argparse.Namespace) -> dict[str, Any]:
    given = {name: value for name, value in vars(options).items() if value is not None}
    return given | {"condition": "factory" if given.get("factory") else "diagnosed"}


@contextmanager
def naming_flags() -> Iterator[None]:
    """An error about a request's field names its flag instead. The progress line is cleared."""
    try:
        yield
    except InputError as error:
        field = r"(?m)^(?:prices\.|piping\.)?(\w+):"
        raise InputError(re.sub(field, lambda match: flag_of(match[1]) + ":", str(error))) from None
    finally:
        show_progress(1)


def warn(message: str) -> None:
    print(f"gpa: warning: {message}", file=sys.stderr)


def print_table(table: pd.DataFrame, station: StationSpec, options: argparse.Namespace) -> None:
    if options.output:
        write_file(table, station.zone, options.output, options.dialect)
    else:
        _print(write_csv(table, station.zone))


def print_json(document: Any) -> None:
    _print([json.dumps(document, indent=1, ensure_ascii=False, allow_nan=False), "\n"])


def _print(pieces: Iterable[str]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    sys.stdout.writelines(pieces)
    sys.stdout.flush()
