"""The estimator and `gpa estimate` against the paper's method, row by row with SciPy, in one run.

python -m benchmarks.estimator
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.flow.estimation import estimate_flow
from benchmarks.common import best_time, simulated_log
from tests.support import simulator, stations
from tests.support.paper_method import COLUMNS, PaperMethod
from units.files.quantities import to_si
from units.physics.constants import MMSCMD

ROWS, PAPER_ROWS = 300_000, 300
ONTP = {"model": "ontp", "density_std_kg_m3": 0.67857, "carbon_dioxide": 0.1, "nitrogen": 0.8}
GERG = {"model": "gerg2008", "composition": stations.LEAN}
BWR = {"model": "bwr", "density_std_kg_m3": 0.67857}
CASES = [
    (ONTP, stations.REDUCED),
    (BWR, stations.REDUCED),
    (GERG, stations.REDUCED),
    (GERG, stations.CURVES),
]


def estimator(gas: dict[str, Any], passport: dict[str, Any], log: pd.DataFrame) -> Callable[[], Any]:
    station = stations.spec(passport, gas=gas)
    machine = station.machine(station.units["1"], station.passports[0])
    return partial(estimate_flow, machine, station.gas.build(), to_si(log))


def command_time(document: dict[str, Any], log: pd.DataFrame) -> float:
    with tempfile.TemporaryDirectory() as name:
        station, readings, output = (Path(name, file) for file in ("station.json", "in.csv", "out.csv"))
        station.write_text(json.dumps(document))
        readings.write_bytes(simulator.as_csv(log))

        def run() -> None:
            with output.open("w") as stream:
                command = [sys.executable, "-m", "gpa_web", "estimate", station, readings]
                subprocess.run(command, stdout=stream, stderr=subprocess.DEVNULL, check=True)

        seconds = best_time(run)
        assert pd.read_csv(output)["flow_mmscmd"].count() > 0.99 * ROWS
    return seconds


def with_changing_gas(log: pd.DataFrame, every: int) -> pd.DataFrame:
    shift = np.random.default_rng(1).uniform(0, 0.1, ROWS // every).round(5).repeat(every)
    gas = stations.LEAN | {
        "methane": stations.LEAN["methane"] - shift,
        "ethane": stations.LEAN["ethane"] + shift,
    }
    return log.assign(**gas).round(dict.fromkeys(gas, 5))


def main() -> None:
    logs = {
        passport["kind"]: simulated_log(passport, ROWS) for passport in (stations.REDUCED, stations.CURVES)
    }
    sample = logs["reduced"].head(PAPER_ROWS)
    paper, rows = PaperMethod(stations.document(gas=ONTP)), sample[list(COLUMNS)].to_numpy().tolist()
    baseline = best_time(lambda: [paper.estimate(*row) for row in rows]) / PAPER_ROWS
    ours = estimator(ONTP, stations.REDUCED, sample)().flow / MMSCMD
    difference = np.abs(ours / [paper.estimate(*row)[0] for row in rows] - 1).max()
    print(f"The paper's method: {baseline * 1e3:.2f} ms a row; flows within {difference:.1e} of ours.\n")

    print("| Gas, passport | Estimator, µs a row | Times as fast | Command, s | Times as fast |")
    print("|---|---|---|---|---|")
    for gas, passport in CASES:
        log = logs[passport["kind"]]
        row = best_time(estimator(gas, passport, log)) / ROWS
        whole = command_time(stations.document(passport, gas=gas), log)
        print(
            f"| {gas['model']}, {passport['kind']} | {row * 1e6:.2f} | {baseline / row:,.0f} "
            f"| {whole:.2f} | {baseline * ROWS / whole:,.0f} |"
        )
    whole = command_time(stations.document(gas=GERG), with_changing_gas(logs["reduced"], every=5))
    print(f"| a new gas every 5 rows | | | {whole:.2f} | {baseline * ROWS / whole:,.0f} |")


if __name__ == "__main__":
    main()
