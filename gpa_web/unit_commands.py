"""The commands about one unit: its dynamics, its controller, its inertia and its fitted passport."""

import argparse
from typing import Any

from analytics.methods.analyses import requests
from analytics.methods.analyses.of_files import FileLog
from analytics.methods.analyses.run import run_analysis
from analytics.methods.analyses.saving import with_result
from analytics.methods.analyses.words import with_words
from analytics.methods.situation import Situation
from analytics.methods.whole_log import situation_of
from gpa_web.options import PIPING
from gpa_web.terminal import given_options, load_optional, naming_flags, print_json, warn
from units.errors import InputError, quoted
from units.files.results import Json
from units.files.schema import unknown_name, validate
from units.progress import show_progress


def dynamics(options: argparse.Namespace) -> None:
    print_json(_analyse(options, requests.LinearRequest)[1])


def simulate(options: argparse.Namespace) -> None:
    names = ("input", "percent", "at_s", "over_s")
    for change in options.change:
        if not 2 <= len(change) <= len(names):
            raise InputError(f"--change: {quoted(' '.join(change))} is not INPUT PERCENT [AT_S [OVER_S]]")
    changes = [dict(zip(names, change, strict=False)) for change in options.change]
    print_json(_analyse(options, requests.TransientRequest, changes=changes)[1])


def tune(options: argparse.Namespace) -> None:
    print_json(_analyse(options, requests.ControlRequest)[1])


def identify(options: argparse.Namespace) -> None:
    print_json(_analyse(options, requests.IdentificationRequest)[1])


def fit_passport(options: argparse.Namespace) -> None:
    situation, result = _analyse(options, requests.FitRequest)
    if not options.print_station:
        print_json(result)
    elif not result["feasible"]:
        raise InputError(result["reason"])
    else:
        with naming_flags():
            valid_from = validate(requests.SaveRequest, {"valid_from": options.valid_from}).valid_from
        for note in result["notes"]:
            warn(note)
        print_json(with_result(situation.station, result, valid_from).document())


def _analyse(options: argparse.Namespace, kind: Any, **fields: Any) -> tuple[Situation, Json]:
    (station, log), given, code = load_optional(options), given_options(options), options.unit
    if code not in station.units:
        raise InputError("--unit: " + unknown_name(code, list(station.units)))
    if piping := {name: given[name] for name in PIPING if name in given}:
        given["piping"] = piping
    with naming_flags():
        request = validate(kind, {name: given[name] for name in kind.model_fields if name in given} | fields)
        unit_log = FileLog(station, log, code) if log and isinstance(request, requests.Period) else None
        situation, _newest = situation_of(station, log, [code], show_progress)
        return situation, with_words(run_analysis(situation, code, request, unit_log, show_progress))
