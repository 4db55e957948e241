"""Performance of a million rows against calling pyaga8 for each, in one run.

python -m benchmarks.performance
"""

from functools import partial

import numpy as np

from analytics.methods.performance import measure
from benchmarks.common import best_time, simulated_log
from tests.support import simulator, stations
from units.files.quantities import to_si
from units.physics.machine import Readings

ROWS, DIRECT_ROWS = 1_000_000, 50_000


def directly(readings: Readings) -> list[tuple[float, float]]:
    """Efficiency and power, from two calls of the library a row."""
    gas, results = simulator.TrueGas(stations.LEAN), []
    columns = (readings[name].tolist() for name in ("p_in", "t_in", "p_out", "t_out", "inlet_flow"))
    for p1, t1, p2, t2, flow in zip(*columns, strict=True):
        state = gas.at(p1, t1)
        h1, s1, molar_flow = state.h, state.s, 1000 * state.d * flow
        state = gas.at(p2, t2)
        rise = state.h - h1
        results.append((1 - (t1 + t2) / 2 * (state.s - s1) / rise, molar_flow * rise))
    return results


def main() -> None:
    station, log = stations.spec(), simulated_log(stations.REDUCED, ROWS, meter=True)
    machine, sample = station.machine(station.units["1"], station.passports[0]), to_si(log.head(DIRECT_ROWS))
    ours = partial(measure, machine, station.gas.build(), to_si(log))
    direct_time, our_time = best_time(partial(directly, sample)) / DIRECT_ROWS, best_time(ours) / ROWS
    (efficiency, power), result = np.transpose(directly(sample)), ours()
    print(f"pyaga8 directly: {direct_time * 1e6:.1f} µs a row")
    print(f"gpa:             {our_time * 1e6:.2f} µs a row, {direct_time / our_time:.0f} times as fast")
    print(
        f"Largest differences: efficiency {np.abs(result.efficiency[:DIRECT_ROWS] - efficiency).max():.0e}, "
        f"power {np.abs(result.power[:DIRECT_ROWS] / power - 1).max():.0e} of its value"
    )


if __name__ == "__main__":
    main()
