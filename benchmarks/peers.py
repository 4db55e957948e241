"""Efficiency and power beside ccp and NeqSim: errors against an integrated GERG-2008 path, and time.

It needs Java, and packages that gpa itself does not:

    pip install . ccp-performance neqsim
    python -m benchmarks.peers
"""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from analytics.methods.performance import measure
from benchmarks.common import best_time
from tests.support import simulator, stations
from units.files.quantities import to_si
from units.physics.arrays import Floats

POINTS, BULK = 100, 1000
GASES = {
    "lean": stations.LEAN,
    "nitrogen-rich": stations.NITROGEN_RICH,
    "20% hydrogen": stations.HYDROGEN_BLEND,
}

Composition = dict[str, float]
Method = Callable[[Composition, pd.DataFrame], Floats]
"""A row of efficiency and of power in W for each point."""


def points(truth: pd.DataFrame) -> list[tuple[float, ...]]:
    readings = to_si(truth)
    return list(
        zip(
            *(readings[name].tolist() for name in ("p_in", "t_in", "p_out", "t_out", "inlet_flow")),
            strict=True,
        )
    )


def by_gpa(composition: Composition, truth: pd.DataFrame) -> Floats:
    station = stations.spec(gas={"composition": composition})
    result = measure(
        station.machine(station.units["1"], station.passports[0]), station.gas.build(), to_si(truth)
    )
    return np.column_stack([result.efficiency, result.power])


def by_ccp(composition: Composition, truth: pd.DataFrame) -> Floats:
    import ccp

    fluid = {name.replace("carbon_dioxide", "co2"): amount for name, amount in composition.items()}
    results = []
    for p1, t1, p2, t2, flow in points(truth):
        suction, discharge = (ccp.State(p=p, T=t, fluid=fluid, phase="gas") for p, t in ((p1, t1), (p2, t2)))
        point = ccp.Point(suc=suction, disch=discharge, flow_v=flow, speed=600)
        results.append((point.eff.m, point.power.m))
    return np.array(results)


def by_neqsim(composition: Composition, truth: pd.DataFrame) -> Floats:
    from neqsim import jneqsim

    fluid = jneqsim.thermo.system.SystemSrkEos(288.0, 50.0)
    for name, amount in composition.items():
        fluid.addComponent(name.replace("carbon_dioxide", "CO2"), amount)
    fluid.setMixingRule(2)
    stream = jneqsim.process.equipment.stream.Stream("suction", fluid)
    compressor = jneqsim.process.equipment.compressor.Compressor("unit", stream)
    compressor.setUsePolytropicCalc(True)
    compressor.setPolytropicMethod("schultz")
    compressor.setUseGERG2008(True)
    results = []
    for (p1, t1, p2, t2, flow), density in zip(points(truth), truth["density"], strict=True):
        stream.setPressure(p1 / 1e5, "bara")
        stream.setTemperature(t1, "K")
        stream.setFlowRate(flow * density, "kg/sec")
        stream.run()
        compressor.setOutletPressure(p2 / 1e5, "bara")
        compressor.setOutTemperature(t2)
        compressor.run()
        results.append((compressor.getPolytropicEfficiency(), compressor.getPower()))
    return np.array(results)


def main() -> None:
    warnings.simplefilter("ignore")
    methods: dict[str, tuple[Method, int]] = {
        f"gpa, {POINTS * BULK:,} points at once": (by_gpa, BULK),
        f"gpa, {POINTS} at once": (by_gpa, 1),
        "ccp": (by_ccp, 1),
        "NeqSim": (by_neqsim, 1),
    }
    print("| Gas | Tool | Efficiency off by, points | Power off by, % | µs a point |\n|---|---|---|---|---|")
    for gas, composition in GASES.items():
        truth = simulator.history(stations.REDUCED, composition, POINTS, np.random.default_rng(0))
        power = truth["inlet_flow_m3_min"] / 60 * truth["density"] * truth["head"] / truth["efficiency"]
        for name, (method, copies) in methods.items():
            work = partial(method, composition, pd.concat([truth] * copies))
            efficiency, found_power = work()[:POINTS].T
            errors = np.abs(efficiency - truth["efficiency"]).max(), np.abs(found_power / power - 1).max()
            micros = best_time(work) / POINTS / copies * 1e6
            print(f"| {gas} | {name} | {100 * errors[0]:.3f} | {100 * errors[1]:.3f} | {micros:,.1f} |")


if __name__ == "__main__":
    main()
