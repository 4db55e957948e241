"""Regimes in the units that users read."""

import math
from collections.abc import Callable, Iterable

from optimizer.solver.problem import Problem
from optimizer.solver.regime import AT_LIMIT, Point, Regime
from optimizer.solver.studies.setup import Setup
from units.files.results import Json, number
from units.physics.constants import HOUR, KJ, M3_H, M3_MIN, MMSCMD, MPA, MW, RPM, ZERO_CELSIUS
from units.physics.drive import has_known_intake

VALUES = {"power": "power_mw", "fuel": "fuel_mw", "cost": "cost_per_h"}
"""The total that each objective makes least."""


def mmscmd(problem: Problem, mass_flow: float) -> float:
    return mass_flow / problem.standard_density / MMSCMD


def totals(setup: Setup, regime: Regime | None) -> Json:
    """Fuel and what follows from it are unknown if a running unit's drive is."""
    points = regime.points if regime else ()
    fuel, electricity = sum(p.fuel for p in points), sum(p.electricity for p in points)
    if not all(has_known_intake(point.setting.aggregate.drive) for point in points):
        fuel = electricity = math.nan
    (heating_value, emission), money = setup.fuel, setup.money
    values = {
        "power_mw": sum(point.shaft_power for point in points) / MW,
        "fuel_mw": fuel / MW,
        "electricity_mw": electricity / MW,
        "fuel_m3_h": fuel / heating_value / M3_H,
        "co2_t_h": fuel * emission * HOUR / 1000,
        "cost_per_h": money.fuel * fuel + money.electricity * electricity if money else None,
    }
    return {name: number(value) if regime else None for name, value in values.items()}


def value_of(setup: Setup, regime: Regime) -> float:
    return float(totals(setup, regime)[VALUES[setup.objective]])


def describe(setup: Setup, problem: Problem, regime: Regime | None) -> Json:
    if regime is None:
        return totals(setup, None) | {"units": []}
    points = sorted(regime.points, key=lambda point: point.stage)
    return totals(setup, regime) | {
        "flow_mmscmd": number(mmscmd(problem, regime.flow), 6),
        "p_out_mpa": number((regime.plan[-1].p_out if regime.plan else problem.duty.p_out) / MPA),
        "t_out_c": round(regime.t_out - ZERO_CELSIUS, 3),
        "units": [_unit(setup, problem, point) for point in points],
    }


def beside(setup: Setup, problem: Problem, regime: Regime, best: Regime) -> Json:
    """A regime, with what the best one saves against it: in the objective's unit, and as a share."""
    own = value_of(setup, regime)
    saving = own - value_of(setup, best)
    saving = 0 if abs(saving) < 2e-5 * own else saving
    return describe(setup, problem, regime) | {
        "saving": number(saving, 5),
        "saving_share": number(saving / own, 4) if own else 0,
    }


def binding(point: Point) -> list[str]:
    """A shut valve is no limit that binds, and nor is the speed of a motor that has but one."""
    setting = point.setting
    idle = set() if setting.recycle or point.margins["surge"] < AT_LIMIT else {"recycle"}
    idle |= set() if setting.throttle or point.margins.get("speed_min", 1) < AT_LIMIT else {"throttle"}
    idle |= {"speed_min", "speed_max"} if setting.aggregate.is_fixed_speed else set()
    return [
        name
        for name, margin in point.margins.items()
        if margin < AT_LIMIT and name not in (*idle, *point.broken)
    ]


def by_limit(points: Iterable[Point], limits: Callable[[Point], list[str]]) -> dict[str, list[str]]:
    """Each limit that `limits` names, with the units that it is named for."""
    found: dict[str, list[str]] = {}
    for point in points:
        for name in limits(point):
            found.setdefault(name, []).append(point.setting.unit)
    return found


def _unit(setup: Setup, problem: Problem, point: Point) -> Json:
    setting, aggregate = point.setting, point.setting.aggregate
    is_spare = aggregate.passport_code != setup.inputs.station.units[setting.unit].passport
    figures = {
        "speed_rpm": setting.speed / RPM,
        "flow_mmscmd": mmscmd(problem, setting.flow),
        "recycle_mmscmd": mmscmd(problem, setting.recycle),
        "throttle_mpa": setting.throttle / MPA,
        "p_in_mpa": point.p_in / MPA,
        "p_out_mpa": point.p_header / MPA,
        "t_in_c": round(point.t_in - ZERO_CELSIUS, 4),
        "t_out_c": round(point.t_out - ZERO_CELSIUS, 4),
        "power_mw": point.shaft_power / MW,
        "fuel_mw": point.fuel / MW if has_known_intake(aggregate.drive) else None,
        "electricity_mw": point.electricity / MW if has_known_intake(aggregate.drive) else None,
        "available_power_mw": float(aggregate.available_power(problem.duty, setting.speed)) / MW,
        "inlet_flow_m3_min": point.inlet_flow / M3_MIN,
        "head_kj_kg": point.head / KJ,
        "efficiency": point.efficiency,
        "surge_margin": point.surge_margin,
    }
    return {
        "code": setting.unit,
        "shop": point.shop,
        "stage": point.stage,
        "passport": aggregate.passport_code,
        "condition": "factory"
        if is_spare
        else setup.inputs.condition_source(setting.unit, setup.terms.condition),
        **{name: number(value) for name, value in figures.items()},
        "margins": {name: round(margin, 5) + 0.0 for name, margin in point.margins.items() if margin < 1},
        "binding": binding(point),
        "broken": point.broken,
    }
