"""The forward calculation: from speeds, flows and valves to pressures, powers and margins.

It shares no equation with the search, and no regime is shown that has not come through it.
"""

from dataclasses import dataclass, replace

import numpy as np

from optimizer.solver.plan import LineUp, Plan, Setting, Stage, sections_of
from optimizer.solver.problem import Problem, Section
from units.physics.arrays import Floats
from units.physics.discharge import run_map, throttled
from units.physics.gas import Gas

TOLERANCE = 2e-5
"""By how much, relatively, pressures and flows may fail to meet."""
_NOISE = 1e-7
AT_LIMIT = 1e-3
"""A margin within this of zero binds. So that rounded speeds break nothing, it is allowed on what follows."""
_FOLLOWING = ("surge", "choke", "data", "power", "t_out")


@dataclass(frozen=True)
class Point:
    """A running unit. `stage` counts from 1 along the gas's path; suction is behind the throttle.

    `p_out` is what the unit gives, and `p_header` what it must give. Each margin is
    a share of its limit, and is negative where the limit is broken.
    """

    setting: Setting
    shop: str
    stage: int
    p_header: float
    p_in: float
    t_in: float
    p_out: float
    t_out: float
    inlet_flow: float
    head: float
    efficiency: float
    shaft_power: float
    fuel: float
    electricity: float
    cost: float
    surge_margin: float
    margins: dict[str, float]

    @property
    def broken(self) -> list[str]:
        margins = self.margins.items()
        return [name for name, own in margins if not own >= -(AT_LIMIT if name in _FOLLOWING else _NOISE)]


@dataclass(frozen=True)
class Regime:
    """`mismatch` is the largest relative gap of a unit's pressure or a stage's flow from what is asked."""

    plan: Plan
    points: tuple[Point, ...]
    flow: float
    t_out: float
    mismatch: float

    @property
    def cost(self) -> float:
        return sum(point.cost for point in self.points)

    @property
    def line_up(self) -> LineUp:
        return frozenset(
            (setting.unit, setting.aggregate.passport_code, stage.place.number)
            for stage in self.plan
            for setting in stage.settings
        )

    @property
    def holds(self) -> bool:
        margins = (margin for point in self.points for margin in point.margins.values())
        return self.mismatch <= TOLERANCE and all(margin >= -_NOISE for margin in margins)


def run_forward(problem: Problem, plan: Plan) -> Regime:
    """Of a stage's own pressures and temperature only `p_out` is used, as the pressure to be met."""
    duty, sections = problem.duty, sections_of(plan)
    flow = sum(plan[shop[0]].flow for shop in sections[0]) if plan else problem.mass_flow
    scale = max([flow, *(s.flow + s.recycle for stage in plan for s in stage.settings)])
    pressure, temperature, passed = duty.p_in, duty.t_in, 0
    points, gaps = list[Point](), [0.0]
    for shops in sections:
        section = problem.sections[plan[shops[0][0]].place.section]
        inlet = section_inlet(problem.gas, section, np.array([pressure]), np.array([temperature]))
        pressure, leaving = plan[shops[0][-1]].p_out, []
        for shop in shops:
            p_in, t_in = (float(value[0]) for value in inlet)
            for number, index in enumerate(shop, passed + 1):
                stage = replace(plan[index], p_in=p_in, t_in=t_in)
                own = [operate(problem, stage, setting, number) for setting in stage.settings]
                gaps += [point.p_out / stage.p_out - 1 for point in own]
                gaps.append((stage.flow - plan[shop[0]].flow) / scale)
                p_in, t_in = stage.p_out, _mixed(own)
                points += own
            gaps.append(p_in / pressure - 1)
            leaving += own
        gaps.append((sum(plan[shop[0]].flow for shop in shops) - flow) / scale)
        temperature, passed = _mixed(leaving), passed + max(map(len, shops))
    if plan:
        gaps.append(pressure / duty.p_out - 1)
    return Regime(plan, tuple(points), flow, temperature, float(np.abs(gaps).max()))


def section_inlet(gas: Gas, section: Section, pressure: Floats, temperature: Floats) -> tuple[Floats, Floats]:
    """Pressure and temperature behind a section's loss and cooler."""
    if section.pressure_loss:
        state = throttled(gas, gas.state(pressure, temperature), pressure - section.pressure_loss)
        pressure, temperature = state.pressure, state.temperature
    return pressure, np.minimum(temperature, section.cooled_to)


def operate(problem: Problem, stage: Stage, setting: Setting, number: int) -> Point:
    gas, aggregate, speed = problem.gas, setting.aggregate, np.array([setting.speed])
    suction = gas.state(np.array([stage.p_in]), np.array([stage.t_in]))
    if setting.throttle:
        suction = throttled(gas, suction, suction.pressure - setting.throttle)
    mass_flow = setting.flow + setting.recycle
    inlet_flow = mass_flow / suction.density
    share = aggregate.share(inlet_flow, speed)
    on_map, discharge = run_map(gas, suction, lambda k: aggregate.along(share, speed, k))
    shaft_power = aggregate.shaft_power(mass_flow * on_map.head / on_map.efficiency)
    passport, limits, available = (
        aggregate.passport,
        aggregate.limits,
        float(aggregate.available_power(problem.duty, setting.speed)),
    )
    least, most, surge = (
        edge.item() * aggregate.factors.flow
        for edge in (*passport.flow_range(speed), passport.surge_flow(speed))
    )
    edges = {
        "choke": 1 - inlet_flow.item() / most,
        "speed_min": setting.speed / passport.speed_range[0] - 1,
        "speed_max": 1 - setting.speed / passport.speed_range[1],
    }
    if passport.is_fitted:
        by_speed = [] if aggregate.is_fixed_speed and abs(edges["speed_min"]) < _NOISE else edges.values()
        edges = {"data": min(edges["choke"], inlet_flow.item() / least - 1, *by_speed)}
    margins = {
        "surge": inlet_flow.item() / (surge * (1 + limits.surge_margin)) - 1 if surge > 0 else 1,
        **edges,
        "power": 1 - shaft_power.item() / available if available else -1,
        "t_out": 1 - discharge.temperature.item() / limits.t_out_max,
        "p_out": 1 - stage.p_out / limits.p_out_max,
        "recycle": min((aggregate.recycle_max * problem.standard_density - setting.recycle) / mass_flow, 1),
        "throttle": min((aggregate.throttle_max - setting.throttle) / stage.p_in, 1),
    }
    fuel, electricity = aggregate.intake(shaft_power, problem.duty)
    numbers = {
        "p_in": suction.pressure,
        "t_in": suction.temperature,
        "p_out": discharge.pressure,
        "t_out": discharge.temperature,
        "inlet_flow": inlet_flow,
        "head": on_map.head,
        "efficiency": on_map.efficiency,
        "shaft_power": shaft_power,
        "fuel": fuel,
        "electricity": electricity,
        "cost": problem.cost(aggregate, shaft_power),
        "surge_margin": inlet_flow / surge - 1,
    }
    figures = {name: value.item() for name, value in numbers.items()}
    return Point(setting, stage.place.shop, number, stage.p_out, margins=margins, **figures)


def _mixed(points: list[Point]) -> float:
    weights = [point.setting.flow + 1e-9 for point in points]
    return float(np.average([point.t_out for point in points], weights=weights))
