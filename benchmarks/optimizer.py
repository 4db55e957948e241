"""The search against SLSQP on every subset of ten units, and how it grows from 10 units to 40."""

import time
from itertools import combinations
from typing import Any

import numpy as np
from scipy.optimize import minimize

from benchmarks.common import best_time
from optimizer.solver.by_hand import balance
from optimizer.solver.plan import Place, Setting, Stage
from optimizer.solver.problem import Problem
from optimizer.solver.search.optimum import cheapest
from optimizer.solver.studies.of_files import inputs_of
from optimizer.solver.studies.requests import OptimumRequest
from optimizer.solver.studies.setup import Setup
from tests.support import fleets, stations
from tests.support.exhaustive import EFFICIENCIES, Reference
from units.files.schema import validate
from units.files.station_spec import StationSpec
from units.physics.arrays import Floats


def unlike_station(count: int, seed: int) -> tuple[dict[str, Any], dict[str, float]]:
    """Gas turbines that all differ, and a duty of about half their capacity."""
    rng, codes = np.random.default_rng(seed), [str(i + 1) for i in range(count)]
    sizes = rng.uniform(130, 330, count)
    document = stations.document(
        limits={"t_out_max_c": 70},
        passports=[
            fleets.random_passport(c, rng, s, rng.uniform(1.46, 1.56))
            for c, s in zip(codes, sizes, strict=True)
        ],
        drives=[
            fleets.turbine(c, s * rng.uniform(0.06, 0.08), rng.uniform(0.24, 0.35))
            for c, s in zip(codes, sizes, strict=True)
        ],
        shops=[{"code": "1", "units": [{"code": code, "passport": code, "drive": code} for code in codes]}],
    )
    return document, fleets.DUTY | {"flow_mmscmd": 0.06 * sizes.sum(), "p_out_mpa": 7.2}


def problem_of(document: dict[str, Any], duty: dict[str, float]) -> Problem:
    inputs = inputs_of(validate(StationSpec, document), None)
    request = OptimumRequest(**duty, objective="fuel")
    return Setup(inputs, request).problem(request.duty(101.325))


class Subsets:
    """SLSQP on each subset. Its unknowns are the units' reduced flows; the fan laws give their speeds.

    The gas is tabulated beforehand, all units are computed at once, and nothing is throttled, which all
    spare SLSQP work. Flow beyond the duty is recycled.
    """

    def __init__(self, document: dict[str, Any], duty: dict[str, float]) -> None:
        reference = Reference(document, duty, "fuel")
        suction = 1e6 * duty["p_in_mpa"], 273.15 + duty["t_in_c"]
        ends = np.array([reference.compression(*suction, 1e6 * duty["p_out_mpa"], e) for e in EFFICIENCIES])
        self.head, self.t_out = np.polyfit(1 / np.array(EFFICIENCIES), ends, 2).T
        self.density, self.flow = reference.gas.density(*suction), duty["flow_mmscmd"] * reference.per_mmscmd
        self.zrt, self.units = np.prod(list(fleets.SMALL["reference"].values())), {}
        for (code, unit), passport in zip(reference.units.items(), document["passports"], strict=True):
            _shaft, available, (idle, at_one_mw) = reference.drive(unit, np.array([0, 1e6]))
            speeds = np.divide(passport["speed_range_rpm"], passport["nominal_speed_rpm"])
            curves = *passport["flow_range_m3_min"], *passport["pressure_ratio"], *passport["efficiency"]
            self.units[code] = [*speeds, available, idle, (at_one_mw - idle) / 1e6, *curves]

    def cheapest(self) -> dict[str, float]:
        """Each running unit's mass flow."""
        subsets = (own for size in range(len(self.units)) for own in combinations(self.units, size + 1))
        return min(map(self.solve, subsets), key=lambda answer: answer[0])[1]

    def solve(self, codes: tuple[str, ...]) -> tuple[float, dict[str, float]]:
        slowest, fastest, available, idle, slope, *curves = np.array([self.units[code] for code in codes]).T
        surge, choke, a, b, c, d, e, f = curves

        def state(x: Floats) -> tuple[Floats, ...]:
            q = 1.1 * surge + x * (choke - 1.1 * surge)
            efficiency = d + q * (e + q * f)
            sigma, head = 0.31 / (1.31 * efficiency), np.polyval(self.head, 1 / efficiency)
            speed = np.sqrt(head * sigma / (self.zrt * ((a + q * (b + q * c)) ** sigma - 1)))
            mass_flow = self.density * q * speed / 60
            return speed, mass_flow, mass_flow * head / efficiency, efficiency

        def slacks(x: Floats) -> Floats:
            speed, mass_flow, power, efficiency = state(x)
            warmth = 1 - np.polyval(self.t_out, 1 / efficiency) / 343.15
            margins = speed - slowest, fastest - speed, 1 - power / 0.99 / available, warmth
            return np.concatenate([*margins, [mass_flow.sum() / self.flow - 1]])

        result = minimize(
            lambda x: (idle + slope * state(x)[2]).sum() / 1e8,
            np.full(len(codes), 0.5),
            method="SLSQP",
            bounds=[(0, 1)] * len(codes),
            constraints={"type": "ineq", "fun": slacks},
        )
        cost = result.fun if slacks(result.x).min() > -1e-6 else np.inf
        return cost, dict(zip(codes, state(result.x)[1], strict=True))


def cost_of(problem: Problem, flows: dict[str, float]) -> float:
    """Of SLSQP's answer on our model, so that its table of the gas and its tolerance do not count."""
    duty, scale = problem.duty, problem.mass_flow / sum(flows.values())
    wheels = {code: problem.units[code].wheels[0] for code in flows}
    settings = tuple(
        Setting(code, wheel, wheel.passport.nominal_speed, scale * flows[code])
        for code, wheel in wheels.items()
    )
    return balance(
        problem, (Stage(Place(0, "1", 0), duty.p_in, duty.t_in, duty.p_out, settings),), flows
    ).cost


def main() -> None:
    for seed in range(5):
        ten, forty = (problem_of(*unlike_station(count, seed)) for count in (10, 40))
        times = [best_time(lambda problem=problem: cheapest(problem), 5) for problem in (ten, forty)]
        start = time.perf_counter()
        flows = Subsets(*unlike_station(10, seed)).cheapest()
        slow = time.perf_counter() - start
        ours, large = cheapest(ten), cheapest(forty)
        assert ours
        assert large
        print(
            f"seed {seed}: 10 units in {1000 * times[0]:.0f} ms, {slow / times[0]:.0f} times as fast as "
            "SLSQP "
            f"({slow:.1f} s); cost {ours.regime.cost:.4f} against {cost_of(ten, flows):.4f} MW, bound "
            f"{ours.gap:.3%}; "
            f"40 units take {times[1] / times[0]:.1f} times as long, bound {large.gap:.3%}"
        )
    paper = [
        problem_of(fleets.two_shops(7 * n, 3 * n), fleets.DUTY | {"flow_mmscmd": 130 * n}) for n in (1, 4)
    ]
    times = [best_time(lambda problem=problem: cheapest(problem)) for problem in paper]
    print(
        f"the paper's two types: 10 units in {1000 * times[0]:.0f} ms; 40 take {times[1] / times[0]:.1f} "
        "times as long"
    )


if __name__ == "__main__":
    main()
