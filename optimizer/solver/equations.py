"""One line-up as equations in a vector of unknowns, with their derivatives.

The unknowns are of order 1. For each member they are its place on the speed line, its speed, its throttling,
its discharge temperature and its net flow; then come the pressures between stages, and the station's flow.
"""

from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from optimizer.solver.plan import Plan, Setting, sections_of
from optimizer.solver.problem import Problem
from optimizer.solver.regime import section_inlet
from units.physics.arrays import Floats, take
from units.physics.discharge import compressed_to, throttled
from units.physics.gas import Gas
from units.physics.state import State

SHARE, SPEED, THROTTLE, WARMTH, FLOW = range(5)
KELVINS = 100.0
_STEP = 1e-7
_ALIKE = 0.02  # equal units that start as near as this in speed and flow are solved as one


@dataclass(frozen=True)
class Member:
    """Equal units of one stage, all set the same way."""

    stage: int
    settings: list[Setting]


@dataclass(frozen=True)
class Values:
    """Row 0 is at the unknowns, and row i + 1 with the i-th of them nudged.

    `balances` are zero in a regime: each member's head, each member's enthalpy rise, then the flows. The next
    four have a column for each member, and the last three one for each stage.
    """

    balances: Floats
    mass_flow: Floats
    net_flow: Floats
    shaft_power: Floats
    speed: Floats
    p_in: Floats
    t_in: Floats
    p_out: Floats


def slopes(rows: Floats) -> Floats:
    """The Jacobian of anything computed from `Values`."""
    return (rows[1:] - rows[0]).T / _STEP


class _Nudged:
    """A gas for rows that hardly differ from the first: only that one costs a call of the model."""

    def __init__(self, gas: Gas, rows: int) -> None:
        self._gas, self._rows = gas, rows

    def state(self, pressure: Floats, temperature: Floats) -> State:
        width = pressure.size // self._rows
        first = self._gas.state(pressure[:width], temperature[:width])
        return take(first, np.arange(pressure.size) % width).moved(pressure, temperature)


class Equations:
    def __init__(self, problem: Problem, plan: Plan, *, merge: bool = True) -> None:
        self.problem, self.plan, self.sections = problem, plan, sections_of(plan)
        self.members = _members(plan, merge)
        self.aggregates = [member.settings[0].aggregate for member in self.members]
        self.counts = np.array([len(member.settings) for member in self.members])
        self.stage_of = np.array([member.stage for member in self.members])
        self._in_stage = (self.stage_of[:, None] == np.arange(len(plan))) * self.counts[:, None]
        self.nominal_speeds = np.array([aggregate.passport.nominal_speed for aggregate in self.aggregates])
        self.flow_scale = float(np.mean([s.flow + s.recycle for stage in plan for s in stage.settings]))
        # The stages whose discharge is each unknown pressure: within shops, then between sections.
        self.headers = [[stage] for shops in self.sections for shop in shops for stage in shop[:-1]]
        self.headers += [[shop[-1] for shop in shops] for shops in self.sections[:-1]]
        self._kept: tuple[bytes, Values] | None = None

    def parts(self, unknowns: Floats) -> tuple[Floats, Floats]:
        """Views of the members' five rows, and of the headers' ln(p/p_in). The station's flow comes last."""
        count = 5 * len(self.members)
        return unknowns[..., :count].reshape(*unknowns.shape[:-1], 5, -1), unknowns[..., count:-1]

    def start(self) -> Floats:
        """The unknowns as the plan has them."""
        gas, duty = self.problem.gas, self.problem.duty
        speed, flow, recycle, throttle = np.array(
            [np.mean([(s.speed, s.flow, s.recycle, s.throttle) for s in m.settings], 0) for m in self.members]
        ).T
        p_in, t_in, p_out = np.array([(s.p_in, s.t_in, s.p_out) for s in self.plan])[self.stage_of].T
        suction = throttled(gas, gas.state(p_in, t_in), p_in - throttle)
        points = list(zip(self.aggregates, (flow + recycle) / suction.density, speed, strict=True))
        share = np.clip([aggregate.share(q, n) for aggregate, q, n in points], 0, 1)
        efficiency = np.array([a.along(x, n).efficiency for (a, _, n), x in zip(points, share, strict=True)])
        discharge = compressed_to(gas, suction, np.maximum(p_out, 1.002 * suction.pressure), efficiency)
        members = (
            *(share, speed / self.nominal_speeds, throttle / duty.p_in),
            *(discharge.temperature / KELVINS, flow / self.flow_scale),
        )
        pressures = np.log([self.plan[stages[0]].p_out / duty.p_in for stages in self.headers])
        return np.concatenate([*members, pressures, [self.problem.mass_flow / self.flow_scale]])

    def at(self, unknowns: Floats) -> Values:
        if self._kept is None or self._kept[0] != unknowns.tobytes():
            nudges = _STEP * np.eye(unknowns.size + 1, unknowns.size, -1)
            self._kept = unknowns.tobytes(), self._evaluate(unknowns + nudges)
        return self._kept[1]

    def plan_at(self, unknowns: Floats) -> Plan:
        values, (members, _) = self.at(unknowns), self.parts(unknowns)
        settings: list[dict[str, Setting]] = [{} for _ in self.plan]
        for i, member in enumerate(self.members):
            changes: dict[str, Any] = {
                "speed": float(members[SPEED, i] * self.nominal_speeds[i]),
                "flow": float(values.net_flow[0, i].round(8)),
                "recycle": _unless_noise(values.mass_flow[0, i] - values.net_flow[0, i], self.flow_scale),
                "throttle": self.problem.duty.p_in * _unless_noise(members[THROTTLE, i], 1),
            }
            settings[member.stage] |= {s.unit: replace(s, **changes) for s in member.settings}
        return tuple(
            replace(
                stage,
                p_in=float(values.p_in[0, i]),
                t_in=float(values.t_in[0, i]),
                p_out=float(values.p_out[0, i]),
                settings=tuple(settings[i][setting.unit] for setting in stage.settings),
            )
            for i, stage in enumerate(self.plan)
        )

    def _evaluate(self, rows: Floats) -> Values:
        gas, near = self.problem.gas, cast(Gas, _Nudged(self.problem.gas, len(rows)))
        members, pressures = self.parts(rows)
        share, speed, throttle, warmth, net_flow = members.transpose(1, 0, 2)
        net_flow, t_out = net_flow * self.flow_scale, warmth * KELVINS
        p_in, t_in, p_out = self._headers(near, pressures, net_flow, t_out)

        def by_member(by_stage: Floats) -> Floats:
            return by_stage[:, self.stage_of].ravel()

        header = near.state(by_member(p_in), by_member(t_in))
        suction = throttled(near, header, header.pressure - throttle.ravel() * self.problem.duty.p_in)
        compression = gas.compression(suction, near.state(by_member(p_out), t_out.ravel()))
        k = np.broadcast_to(compression.isentropic_exponent, share.size).reshape(share.shape)
        density = suction.density.reshape(share.shape)
        head, rise, mass_flow, shaft_power = np.empty((4, *share.shape))
        for i, aggregate in enumerate(self.aggregates):
            point = aggregate.along(share[:, i], speed[:, i] * self.nominal_speeds[i], k[:, i])
            head[:, i], rise[:, i] = point.head, point.head / point.efficiency
            mass_flow[:, i] = point.inlet_flow * density[:, i]
            shaft_power[:, i] = aggregate.shaft_power(mass_flow[:, i] * rise[:, i])
        balances = [
            compression.head.reshape(share.shape) / head - 1,
            compression.enthalpy_rise.reshape(share.shape) / rise - 1,
            self._flow_balances(net_flow @ self._in_stage / self.flow_scale, rows[:, -1]),
        ]
        return Values(
            np.hstack(balances),
            mass_flow,
            net_flow,
            shaft_power,
            speed * self.nominal_speeds,
            p_in,
            t_in,
            p_out,
        )

    def _headers(
        self, gas: Gas, pressures: Floats, net_flow: Floats, t_out: Floats
    ) -> tuple[Floats, Floats, Floats]:
        duty, shape = self.problem.duty, (len(pressures), len(self.plan))
        p_in, t_in, p_out = np.empty(shape), np.empty(shape), np.full(shape, duty.p_out)
        for i, stages in enumerate(self.headers):
            p_out[:, stages] = duty.p_in * np.exp(pressures[:, [i]])
        weight = np.abs(net_flow) + 1e-9
        flows, heats = weight @ self._in_stage, (weight * t_out) @ self._in_stage
        pressure, temperature = np.full(shape[0], duty.p_in), np.full(shape[0], duty.t_in)
        for shops in self.sections:
            section = self.problem.sections[self.plan[shops[0][0]].place.section]
            inlet = section_inlet(gas, section, pressure, temperature)
            for first, *later in shops:
                p_in[:, first], t_in[:, first] = inlet
                for stage in later:
                    p_in[:, stage] = p_out[:, stage - 1]
                    t_in[:, stage] = heats[:, stage - 1] / flows[:, stage - 1]
            last = [shop[-1] for shop in shops]
            pressure, temperature = p_out[:, last[0]], heats[:, last].sum(axis=1) / flows[:, last].sum(axis=1)
        return p_in, t_in, p_out

    def _flow_balances(self, stage_flows: Floats, station_flow: Floats) -> Floats:
        gaps = []
        for shops in self.sections:
            gaps.append(stage_flows[:, [shop[0] for shop in shops]].sum(axis=1) - station_flow)
            gaps += [stage_flows[:, stage] - stage_flows[:, shop[0]] for shop in shops for stage in shop[1:]]
        return np.column_stack(gaps)


def _members(plan: Plan, merge: bool) -> list[Member]:
    members: list[Member] = []
    for index, stage in enumerate(plan):
        own: list[Member] = []
        for setting in stage.settings:
            twin = next((m for m in own if merge and _are_alike(m.settings[0], setting)), None)
            if twin:
                twin.settings.append(setting)
            else:
                own.append(Member(index, [setting]))
        members += own
    return members


def _are_alike(first: Setting, second: Setting) -> bool:
    ratios = first.speed / second.speed, (first.flow + first.recycle) / (second.flow + second.recycle)
    return first.aggregate == second.aggregate and all(abs(ratio - 1) < _ALIKE for ratio in ratios)


def _unless_noise(value: float, scale: float) -> float:
    return float(value) if value > 1e-7 * scale else 0.0
