"""The model's derivatives about its steady regime, in SI units."""

from dataclasses import dataclass, replace

import numpy as np

from analytics.methods.dynamics.model import FLOW, INTAKE, SUCTION, UnitModel
from units.physics.arrays import Floats

OUTPUTS = ("speed", "p_out", "mass_flow", "shaft_power")
_STEP = 2e-4


@dataclass(frozen=True)
class Linear:
    """x′ = a·x + b·u and y = c·x + d·u, in changes from the steady regime. The outputs are `OUTPUTS`."""

    a: Floats
    b: Floats
    c: Floats
    d: Floats

    @property
    def poles(self) -> np.ndarray:
        return np.linalg.eigvals(self.a)

    @property
    def is_stable(self) -> bool:
        return bool((self.poles.real < 0).all())

    @property
    def slowest(self) -> float:
        """The longest time constant."""
        return float(1 / np.abs(self.poles.real).min())


def linearise(model: UnitModel) -> Linear:
    """By central differences, all in one call, so that the gas's iterations end alike in each."""
    count, steady = model.states.size, np.concatenate([model.states, model.inputs])
    steps = _STEP * steady
    if piping := model.piping:  # a line's flow bends within its drop, which may be small
        steps[[2, 3, count + SUCTION]] = min(steps[2], piping.suction_drop / 100, piping.discharge_drop / 100)
    columns = steady[:, None] + np.hstack([np.diag(steps), -np.diag(steps)])
    signals = model.evaluate(columns[:count], columns[count:])
    above, below = np.hsplit(np.vstack([signals.rates, *(getattr(signals, name) for name in OUTPUTS)]), 2)
    slopes = (above - below) / (2 * steps)
    return Linear(
        slopes[:count, :count], slopes[:count, count:], slopes[count:, :count], slopes[count:, count:]
    )


def rotor_response(model: UnitModel) -> tuple[float, float]:
    """The time constant, and the speed gained for a watt of intake, with mass flow and suction held."""
    alone = linearise(replace(model, piping=None))
    return -1 / alone.a.item(), -alone.b[0, INTAKE] / alone.a.item()


def block_gains(model: UnitModel) -> dict[str, dict[str, float]]:
    """The gains of the paper's block diagram: each quantity's derivative by each of its causes.

    The last is the paper's own form of the shaft's torque, G·Δh/ω with both temperatures held.
    """
    alone, speed, steady = linearise(replace(model, piping=None)), model.speed, model.steady
    p_out, power, torque = (
        OUTPUTS.index("p_out"),
        OUTPUTS.index("shaft_power"),
        steady.shaft_power.item() / speed,
    )
    suction = model.gas.state(steady.p_in, np.array([model.t_in]))
    discharge = model.gas.state(steady.p_out, steady.t_out)
    _head, rise = model.gas.slopes(suction, discharge, model.gas.compression(suction, discharge))
    return {
        "drive_torque": {"intake": model.drive.slope / speed, "speed": -torque / speed},
        "shaft_torque": {
            "mass_flow": alone.d[power, FLOW] / speed,
            "p_in": alone.d[power, SUCTION] / speed,
            "speed": (alone.c[power, 0] - torque) / speed,
        },
        "p_out": {
            "mass_flow": alone.d[p_out, FLOW],
            "p_in": alone.d[p_out, SUCTION],
            "speed": alone.c[p_out, 0],
        },
        "shaft_torque_at_held_temperatures": {
            "mass_flow": torque / model.mass_flow,
            "p_in": torque * rise.p_in.item(),
            "p_out": torque * rise.p_out.item(),
            "speed": -torque / speed,
        },
    }
