"""The rotor's torque balance, and the pipeline beside it as lumped volumes and resistances."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from units.physics.arrays import Floats
from units.physics.discharge import run_map
from units.physics.gas import Gas
from units.physics.machine import Factors
from units.physics.passport import Passport
from units.physics.state import State

INTAKE, FLOW, SUCTION = range(3)
"""The inputs: the drive's fuel heat or electric power, a mass flow, and a pressure."""
SPEED = 0
"""The first state. With piping, the compressor's mass flow and its two pressures follow."""


@dataclass(frozen=True)
class DriveLaw:
    """Shaft power = `slope`·intake − `idle_loss`, at any speed; up to `available` in service."""

    slope: float
    idle_loss: float
    mechanical_efficiency: float
    available: float

    def power(self, intake: Floats) -> Floats:
        return self.slope * intake - self.idle_loss

    def intake(self, power: float) -> float:
        return (power + self.idle_loss) / self.slope


@dataclass(frozen=True)
class Piping:
    """A volume on each side, each behind a line that loses `drop` in the steady regime.

    The duct is the gas between the two volumes, whose inertia sets how fast the compressor's flow can change.
    """

    suction_volume: float
    discharge_volume: float
    suction_drop: float
    discharge_drop: float
    duct_length: float
    duct_diameter: float


@dataclass(frozen=True)
class Signals:
    """What follows from states and inputs, with a column for each. `position` is along the speed line."""

    rates: Floats
    speed: Floats
    mass_flow: Floats
    p_in: Floats
    p_out: Floats
    t_out: Floats
    drive_power: Floats
    shaft_power: Floats
    surge_margin: Floats
    position: Floats


@dataclass(frozen=True)
class UnitModel:
    """A unit about one steady regime. The gas's temperature at suction, and in each volume, is held.

    Without piping the inputs are the compressor's own flow and suction pressure. With it, the flow is what
    the discharge line would take at the steady pressures, and the pressure is at the suction line's far end.
    """

    passport: Passport
    factors: Factors
    gas: Gas
    drive: DriveLaw
    inertia: float
    speed: float
    mass_flow: float
    p_in: float
    t_in: float
    piping: Piping | None = None

    @cached_property
    def steady(self) -> Signals:
        speed, mass_flow, p_in = np.array([[self.speed], [self.mass_flow], [self.p_in]])
        return self.compressor(speed, mass_flow, p_in)

    @cached_property
    def states(self) -> Floats:
        """In the steady regime, as are `inputs`."""
        others = [self.mass_flow, self.p_in, self.steady.p_out.item()] if self.piping else []
        return np.array([self.speed, *others])

    @cached_property
    def inputs(self) -> Floats:
        supply = self.p_in + (self.piping.suction_drop if self.piping else 0)
        return np.array([self.drive.intake(self.steady.shaft_power.item()), self.mass_flow, supply])

    def compressor(self, speed: Floats, mass_flow: Floats, p_in: Floats) -> Signals:
        """As if in balance: the drive gives what the compressor takes."""
        suction = self.gas.state(p_in, np.full(p_in.size, self.t_in))
        flow = mass_flow / suction.density / self.factors.flow
        point, discharge = run_map(
            self.gas, suction, lambda k: self.factors.apply(self.passport.at(flow, speed, k), speed)
        )
        power = mass_flow * point.head / point.efficiency / self.drive.mechanical_efficiency
        return Signals(
            *(0 * speed[None], speed, mass_flow, p_in, discharge.pressure, discharge.temperature),
            *(power, power, flow / self.passport.surge_flow(speed) - 1, point.position),
        )

    def evaluate(self, states: Floats, inputs: Floats) -> Signals:
        """Both have a row for each of theirs, and any number of columns."""
        speed = states[SPEED]
        mass_flow, p_in = states[1:3] if self.piping else inputs[FLOW:]
        own, drive_power = self.compressor(speed, mass_flow, p_in), self.drive.power(inputs[INTAKE])
        rates, p_out = [(drive_power - own.shaft_power) / (self.inertia * speed)], own.p_out
        if piping := self.piping:
            p_out, steady_p_out = states[3], self.states[3]
            supplied = _line_flow(inputs[SUCTION], p_in) / _line_flow(self.inputs[SUCTION], self.p_in)
            far_end = steady_p_out - piping.discharge_drop
            taken = inputs[FLOW] * _line_flow(p_out, far_end) / _line_flow(steady_p_out, far_end)
            hot = self.gas.state(p_out, np.full(p_out.size, self.steady.t_out.item()))
            cold = self.gas.state(p_in, np.full(p_in.size, self.t_in))
            rates += [
                math.pi * piping.duct_diameter**2 / 4 / piping.duct_length * (own.p_out - p_out),
                (supplied * self.mass_flow - mass_flow) / (piping.suction_volume * _compressibility(cold)),
                (mass_flow - taken) / (piping.discharge_volume * _compressibility(hot)),
            ]
        return Signals(**vars(own) | {"rates": np.array(rates), "p_out": p_out, "drive_power": drive_power})

    def room(self, signals: Signals) -> dict[str, Floats]:
        """How far inside each edge of the map the unit is; negative beyond it."""
        slowest, fastest = self.passport.speed_range
        return {
            "surge": signals.position,
            "choke": 1 - signals.position,
            "speed_min": signals.speed / slowest - 1 + 1e-6,
            "speed_max": 1 - signals.speed / fastest + 1e-6,
        }


def _line_flow(upstream: Floats | float, downstream: Floats | float) -> Floats:
    """In proportion to the mass flow through a pipeline; it may run backwards."""
    squares = np.square(upstream) - np.square(downstream)
    return np.asarray(squares / (squares**2 + 1e14) ** 0.25)  # smooth within a few pascals of no flow


def _compressibility(state: State) -> Floats:
    """∂ρ/∂p at constant temperature."""
    return state.density / state.pressure * (1 - state.dz_dlnp / state.z)
