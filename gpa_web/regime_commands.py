"""`gpa optimize`, `gpa what-if` and `gpa schedule`. They need no server and no database."""

import argparse
from typing import Any

import pandas as pd

from gpa_web.options import PRICES, flag_of
from gpa_web.terminal import given_options, load_optional, naming_flags, print_json, warn
from optimizer.solver.studies import requests
from optimizer.solver.studies.duties_file import parse_duties
from optimizer.solver.studies.of_files import inputs_of, past_of
from optimizer.solver.studies.run import run_study
from optimizer.solver.studies.setup import EXAMPLE_PRICES
from optimizer.solver.studies.words import with_words
from units.errors import InputError, quoted
from units.files.decoding import decode, read_file
from units.files.schema import validate
from units.progress import show_progress

_SETTINGS = {
    "speed": "speed_rpm",
    "flow": "flow_mmscmd",
    "recycle": "recycle_mmscmd",
    "throttle": "throttle_mpa",
    "stage": "stage",
    "passport": "passport",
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
    (station, log), given = load_optional(options), given_options(options)
    if prices := {name: given[name] for name in PRICES if name in given}:
        given["prices"] = (station.prices or EXAMPLE_PRICES).document() | prices
        for name in PRICES[:2] if not station.prices else ():
            if name not in prices:
                warn(f"{flag_of(name)} is not given; an example price is used: {given['prices'][name]:g}.")
    if "running" in given:
        given["units"] = {
            code: {"running": code in options.running} for code in (*station.units, *options.running)
        }

    def past(days: int) -> pd.DataFrame:
        assert log
        return past_of(station, log, days)

    with naming_flags():
        request = validate(kind, {name: given[name] for name in kind.model_fields if name in given} | fields)
        inputs = inputs_of(station, None if kind is requests.EmpiricalRequest else log)
        *_partial, result = run_study(inputs, request, past, show_progress)
    print_json(with_words(result))
