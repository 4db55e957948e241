"""The commands on a file of readings. They need no server and no database."""

import argparse

import pandas as pd

from analytics.methods.whole_log import diagnose_log, estimate_log, performance_of_log
from gpa_web.terminal import load, load_for_analysis, print_json, print_table
from units.progress import show_progress


def read(options: argparse.Namespace) -> None:
    station, log = load(options)
    if log.readings.empty:
        print_table(log.own_series(), station, options)
        return
    table = log.clean(station).join(log.samples, on="time")
    if len(apart := log.samples[~log.samples.index.isin(table["time"])]):
        table = pd.concat([table, apart.reset_index()], ignore_index=True)
    print_table(table, station, options)


def estimate(options: argparse.Namespace) -> None:
    station, log = load_for_analysis(options)
    print_table(
        estimate_log(station, log, calibrated=not options.no_calibration, progress=show_progress),
        station,
        options,
    )


def performance(options: argparse.Namespace) -> None:
    station, log = load_for_analysis(options)
    print_table(performance_of_log(station, log, show_progress), station, options)


def diagnose(options: argparse.Namespace) -> None:
    station, log = load_for_analysis(options)
    choices = {"baseline_month": options.baseline, "feature_interval": options.interval}
    station = station.with_unit_fields({field: value for field, value in choices.items() if value})
    print_json(diagnose_log(station, log, show_progress))
