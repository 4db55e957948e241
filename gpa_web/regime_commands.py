"""`gpa optimize`, `gpa what-if` and `gpa schedule`. They need no server and no database."""

import argparse
import re
from typing import Any

import pandas as pd

from gpa_web.options import FLAGS, PRICES
from gpa_web.terminal import load_for_analysis, load_station, print_json, show_progress, warn
from optimizer.solver.studies import requests
from optimizer.solver.studies.duties_file import parse_duties
from optimizer.solver.studies.of_files import inputs_of, past_of
from optimizer.solver.studies.run import run_study
from optimizer.solver.studies.setup import EXAMPLE_PRICES
from optimizer.solver.studies.words import with_words
from units.errors import InputError, quoted
from units.files.decoding import decode, read_file
from units.files.schema import validate

_SETTINGS = {
    "speed": "speed_rpm",
    "flow": "flow_mmscmd",
    "recycle": "recycle_mmscmd",
    "throttle": "throttle_mpa",
    "stage": "stage",
    "passport": "passport",
}
_FLAGS = {field: flag for field, (flag, _meaning) in FLAGS.items()} | {
    name: "--" + name.replace("_", "-") for name in ("objective", "unavailable", "must_run", "start")
}


def optimize(options: argparse.Namespace) -> None:
    if options.empirical and not options.readings:
        raise InputError("--empirical needs the past regimes: give --readings.")
    if options.empirical and (options.must_run or options.explain or options.factory):
        raise InputError("--empirical takes no --must-run, --explain or --factory.")
    _study(options, requests.EmpiricalRequest if options.empirical else requests.OptimumRequest)


def what_if(options: argparse.Namespace) -> None:
    units = []
    for code, *pairs in options.settings:
        units.append({"code": code})
        for name, _sign, value in (pair.partition("=") for pair in pairs):
            if name not in _SETTINGS or not value:
                raise InputError(
                    f"--unit: {quoted(name)} is not NAME=VALUE with one of: {', '.join(_SETTINGS)}"
                )
            units[-1][_SETTINGS[name]] = value
    _study(options, requests.WhatIfRequest, units=units)


def schedule(options: argparse.Namespace) -> None:
    try:
        periods = parse_duties(decode(read_file(options.duties)))
    except InputError as error:
        raise error.within(str(options.duties)) from None
    _study(options, requests.ScheduleRequest, periods=periods)


def _study(options: argparse.Namespace, kind: Any, **fields: Any) -> None:
    station, log = load_for_analysis(options) if options.readings else (load_station(options.station), None)
    given = {name: value for name, value in vars(options).items() if value is not None}
    given["condition"] = "factory" if options.factory else "diagnosed"
    if prices := {name: given[name] for name in PRICES if name in given}:
        given["prices"] = (station.prices or EXAMPLE_PRICES).document() | prices
        for name in PRICES[:2] if not station.prices else ():
            if name not in prices:
                warn(f"{_FLAGS[name]} is not given; an example price is used: {given['prices'][name]:g}.")
    if "running" in given:
        given["units"] = {
            code: {"running": code in options.running} for code in (*station.units, *options.running)
        }

    def past(days: int) -> pd.DataFrame:
        assert log
        return past_of(station, log, days)

    try:
        request = validate(kind, {name: given[name] for name in kind.model_fields if name in given} | fields)
        inputs = inputs_of(station, None if kind is requests.EmpiricalRequest else log)
        *_partial, result = run_study(inputs, request, past, show_progress)
    except InputError as error:
        message = re.sub(r"(?m)^(?:prices\.)?(\w+):", lambda m: _FLAGS.get(m[1], m[1]) + ":", str(error))
        raise InputError(message) from None
    finally:
        show_progress(1)
    print_json(with_words(result))
