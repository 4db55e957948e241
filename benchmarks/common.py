import time
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from tests.support import simulator, stations


def best_time(work: Callable[[], object], repeats: int = 3) -> float:
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def simulated_log(passport: dict[str, Any], rows: int, *, meter: bool = False) -> pd.DataFrame:
    """A reading a minute: 10,000 simulated regimes, each many times with fresh noise."""
    rng = np.random.default_rng(0)
    truth = simulator.history(passport, stations.LEAN, 10_000, rng)
    truth = truth.iloc[rng.integers(len(truth), size=rows)].reset_index(drop=True)
    log = simulator.logged(truth, rng, step="min")
    if meter:
        log["inlet_flow_m3_min"] = truth["inlet_flow_m3_min"] * rng.normal(1, 0.01, rows)
    return log.round(dict.fromkeys(log.columns[2:], 4))
