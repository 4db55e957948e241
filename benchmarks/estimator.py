"""The estimator and `gpa estimate` against the paper's method, row by row with SciPy, in one run.

python -m benchmarks.estimator
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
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

ROWS, PAPER_ROWS, REPEATS = 300_000, 200, 5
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


@contextmanager
def command(document: dict[str, Any], log: pd.DataFrame) -> Iterator[Callable[[], None]]:
    with tempfile.TemporaryDirectory() as name:
        station, readings, output = (Path(name, file) for file in ("station.json", "in.csv", "out.csv"))
        station.write_text(json.dumps(document))
        readings.write_bytes(simulator.as_csv(log))

        def run() -> None:
            with output.open("w") as stream:
                arguments = [sys.executable, "-m", "gpa_web", "estimate", station, readings]
                subprocess.run(arguments, stdout=stream, stderr=subprocess.DEVNULL, check=True)

        yield run
        assert pd.read_csv(output)["flow_mmscmd"].count() > 0.99 * ROWS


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

    def by_the_paper() -> list[float]:
        return [paper.estimate(*row)[0] for row in rows]

    def beside_the_paper(work: Callable[[], object]) -> str:
        """The two take turns, so that a machine whose speed drifts treats them alike."""
        pairs = [(best_time(by_the_paper, 1) / PAPER_ROWS, best_time(work, 1) / ROWS) for _ in range(REPEATS)]
        theirs, ours = np.median(pairs, axis=0)
        paper_times.append(theirs)
        return f"{ours * 1e6:.1f} | {theirs / ours:,.0f}"

    paper_times: list[float] = []
    print("| Gas, passport | Estimator, µs a row | Times as fast | Command, µs a row | Times as fast |")
    print("|---|---|---|---|---|")
    for gas, passport in CASES:
        log = logs[passport["kind"]]
        with command(stations.document(passport, gas=gas), log) as run:
            cells = beside_the_paper(estimator(gas, passport, log)), beside_the_paper(run)
        print(f"| {gas['model']}, {passport['kind']} | {cells[0]} | {cells[1]} |")
    with command(stations.document(gas=GERG), with_changing_gas(logs["reduced"], every=5)) as run:
        print(f"| gerg2008, a new gas every 5 rows | | | {beside_the_paper(run)} |")
    difference = np.abs(estimator(ONTP, stations.REDUCED, sample)().flow / MMSCMD / by_the_paper() - 1).max()
    print(f"\nThe paper's method: {np.median(paper_times) * 1e3:.1f} ms a row.")
    print(f"Its flows differ from ours by {difference:.0e} of their value at most.")


if __name__ == "__main__":
    main()
