"""What was spent against the least that the same duties needed. Both are on one model of the units."""

from collections import Counter
from dataclasses import dataclass

from optimizer.solver.problem import Duty, Problem
from optimizer.solver.regime import Regime
from optimizer.solver.running import as_it_ran
from optimizer.solver.search.optimum import QUICK, cheapest
from optimizer.solver.studies.figures import totals, value_of
from optimizer.solver.studies.inputs import Running
from optimizer.solver.studies.setup import Setup
from units.physics.constants import KPA, ZERO_CELSIUS

VERSION = 1
"""Raise it when a change alters stored results: the next night makes its days again."""
SUMS = ("used", "same_units", "optimum", "fuel_used_m3", "fuel_optimum_m3")
"""The first three are in MWh or in money, as the objective is. Fuel is unknown if any hour's is."""
COUNTS = ("hours", "hours_outside_limits", "hours_skipped")


@dataclass(frozen=True)
class Hour:
    """`metered_fuel` is in m³/h, if every running unit has a meter."""

    running: Running
    metered_fuel: float | None = None


def look_back(setup: Setup, hours: list[Hour]) -> dict[str, float | None]:
    """Doubtful units are left out of both sides. An hour is skipped if either side is unknown."""
    sums, metered, unknown = Counter[str](), list[float | None](), set[str]()
    for hour in hours:
        if not hour.running.units:
            continue
        if (regimes := _compare(setup, hour.running)) is None:
            sums["hours_skipped"] += 1
            continue
        used, _same_units, optimum = regimes
        values = [
            *(value_of(setup, r) for r in regimes),
            *(totals(setup, r)["fuel_m3_h"] for r in (used, optimum)),
        ]
        sums.update({name: value or 0 for name, value in zip(SUMS, values, strict=True)})
        unknown |= {name for name, value in zip(SUMS, values, strict=True) if value is None}
        sums.update(hours=1, hours_outside_limits=any(point.broken for point in used.points))
        metered.append(hour.metered_fuel)
    result: dict[str, float | None] = {
        name: None if name in unknown else sums[name] for name in (*SUMS, *COUNTS)
    }
    return result | {"fuel_metered_m3": sum(filter(None, metered)) if metered and all(metered) else None}


def _compare(setup: Setup, running: Running) -> tuple[Regime, Regime, Regime] | None:
    """As it ran; the same units, loaded as well as can be; and the optimum."""
    air = (15 if running.t_air_c is None else running.t_air_c) + ZERO_CELSIUS
    first = running.units[0].build()
    duty = Duty(0, first.p_in, first.p_out, first.t_in, air, setup.inputs.station.p_atm_kpa * KPA)
    sections = setup.plant.sections([*setup.terms.unavailable, *running.doubtful])
    problem = Problem(sections, setup.inputs.gas, duty, setup.weights)
    found = as_it_ran(problem, [unit.build() for unit in running.units])
    if found is None:
        return None
    problem, used = found
    if (optimum := cheapest(problem, QUICK)) is None:
        return None
    ran, chosen = ([point.setting.unit for point in regime.points] for regime in (used, optimum.regime))
    same_units = optimum if set(ran) == set(chosen) else cheapest(problem.with_running(ran), QUICK)
    best = min(optimum.regime, (same_units or optimum).regime, key=lambda regime: regime.cost)
    return used, same_units.regime if same_units else used, best
