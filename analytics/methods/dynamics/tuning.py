"""A PI controller of discharge pressure through the drive's intake.

Signals here are relative to their steady values, so a gain of 2 moves the fuel by 2% for 1% of pressure.
"""

from dataclasses import dataclass
from typing import Any

import control
import numpy as np

from analytics.methods.dynamics.linear import OUTPUTS, linearise
from analytics.methods.dynamics.model import INTAKE, Signals, UnitModel
from units.physics.arrays import Floats

_MOST_RESONANCE = 1.2  # of the closed loop, which bounds its overshoot
_PADE_ORDER = 3


@dataclass(frozen=True)
class Actuator:
    """Between the controller and the shaft: a lag, and all the loop's dead time."""

    lag: float
    delay: float

    def system(self) -> Any:
        """Its states are of the size of its input."""
        pade = control.ss(control.tf(*control.pade(1, _PADE_ORDER)))
        size = np.abs(np.linalg.solve(pade.A, pade.B)).max()
        delay = control.ss(pade.A / self.delay, pade.B / size / self.delay, pade.C * size, pade.D)
        return delay * control.ss(-1 / self.lag, 1 / self.lag, 1, 0)


@dataclass(frozen=True)
class Settings:
    """u = `gain`·(e + ∫e dt/`integral_time`)."""

    gain: float
    integral_time: float


@dataclass(frozen=True)
class Margins:
    """The gain margin is a factor, and the phase margin is in degrees."""

    gain: float
    phase: float
    crossover: float
    sensitivity: float


class Loop:
    """One steady regime with its actuator."""

    def __init__(self, model: UnitModel, actuator: Actuator) -> None:
        self.model, linear, row = model, linearise(model), OUTPUTS.index("p_out")
        scale = model.states
        plant = control.ss(
            linear.a * scale / scale[:, None],
            linear.b[:, [INTAKE]] * model.inputs[INTAKE] / scale[:, None],
            linear.c[[row]] * scale / model.steady.p_out.item(),
            0,
        )
        self.is_controllable = linear.is_stable and control.dcgain(plant) > 0
        self._system, quickest = plant * actuator.system(), min(actuator.lag, actuator.delay)
        self._frequencies = np.geomspace(
            0.003 / max(linear.slowest, actuator.lag, actuator.delay), 10 / quickest, 600
        )
        self._response = self._system(1j * self._frequencies)

    def margins(self, settings: Settings) -> Margins:
        gain, phase, _phase_crossover, crossover = control.margin(self._open(settings))
        sensitivity = np.abs(1 / (1 + settings.gain * self._shape(settings.integral_time))).max()
        return Margins(float(gain), float(phase), float(crossover), float(sensitivity))

    def step_response(self, settings: Settings, times: Floats) -> Floats:
        """Of the linear loop's pressure, to a unit step of its set point."""
        return np.asarray(control.step_response(control.feedback(self._open(settings)), times).outputs)

    def most_gains(self, integral_times: Floats, most_sensitivity: float) -> Floats:
        """For each integral time, the gain at which a limit is first met.

        The plant is stable, and the loop cannot become unstable without passing the limit of sensitivity.
        """
        shape = self._shape(integral_times[:, None])
        # At each frequency the limits are circles, which the loop enters at the lesser root of a quadratic.
        squared, gains = _MOST_RESONANCE**2, []
        for centre, radius in (
            (1, 1 / most_sensitivity),
            (squared / (squared - 1), _MOST_RESONANCE / (squared - 1)),
        ):
            half, size = -centre * shape.real, np.abs(shape) ** 2
            discriminant = half**2 - size * (centre**2 - radius**2)
            meets = (half > 0) & (discriminant > 0)
            gains.append(np.where(meets, (half - np.sqrt(np.abs(discriminant))) / size, np.inf).min(axis=1))
        return np.minimum(*gains)

    def _shape(self, integral_time: Floats | float) -> np.ndarray:
        return np.asarray(self._response * (1 + 1 / (1j * self._frequencies * integral_time)))

    def _open(self, settings: Settings) -> Any:
        time = settings.integral_time
        return self._system * control.ss(control.tf([settings.gain * time, settings.gain], [time, 0]))


def tune(loops: list[Loop], most_sensitivity: float, most_gain: float) -> Settings:
    """The greatest integral action, and so the least integrated error, that all these loops allow."""
    times = np.geomspace(0.05, 50_000, 360)
    gains = np.minimum(
        np.min([loop.most_gains(times, most_sensitivity) for loop in loops], axis=0), most_gain
    )
    best = (gains / times).argmax()
    return Settings(float(gains[best]), float(times[best]))


class Controller:
    """The PI and its actuator as `Feedback` for the nonlinear model; the set point steps by a `share` at 0.

    The intake stays between idling and the available power, and the integral does not wind up there.
    """

    def __init__(self, model: UnitModel, actuator: Actuator, settings: Settings, share: float) -> None:
        self._model, self._settings, self._share = model, settings, share
        self._actuator = actuator.system()
        ends = [model.drive.intake(power) / model.inputs[INTAKE] - 1 for power in (0, model.drive.available)]
        self._ends = min(ends[0], 0), max(ends[1], 0)
        self.size = 1 + self._actuator.nstates

    def intake(self, own: Floats) -> Floats:
        return np.asarray(
            self._model.inputs[INTAKE] * (1 + np.clip(self._actuator.C @ own[1:], *self._ends)[0])
        )

    def rates(self, times: Floats, own: Floats, signals: Signals) -> Floats:
        error = 1 + self._share - signals.p_out / self._model.steady.p_out.item()
        order = np.clip(self._settings.gain * error + own[0], *self._ends)
        integral = (order - own[0]) / self._settings.integral_time
        return np.vstack([integral, self._actuator.A @ own[1:] + self._actuator.B * order])
