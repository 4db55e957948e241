"""The nonlinear model through steps and ramps of its inputs, until the time is up or it leaves its map."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Protocol

import numpy as np
from scipy.integrate import solve_ivp

from analytics.methods.dynamics.model import SPEED, Signals, UnitModel
from units.errors import InputError
from units.physics.arrays import Floats
from units.text import gettext as _

_SAMPLES = 240
_MOST_CALLS = 20_000
_JUST = 1e-9  # s


@dataclass(frozen=True)
class Change:
    """An input moves by a `share` of its steady value, from `start` on and over `duration`."""

    input: int
    share: float
    start: float = 0
    duration: float = 0

    def at(self, times: Floats) -> Floats:
        return self.share * np.clip((times - self.start) / (self.duration or _JUST / 2), 0, 1)


class Feedback(Protocol):
    """A controller of the drive's intake. Its `size` states are of order 1, and 0 in the steady regime."""

    @property
    def size(self) -> int: ...

    def intake(self, own: Floats) -> Floats: ...

    def rates(self, times: Floats, own: Floats, signals: Signals) -> Floats: ...


@dataclass(frozen=True)
class Transient:
    """`left_map` names the edge at which it ended early. The energies are over its whole length."""

    times: Floats
    inputs: Floats
    signals: Signals
    left_map: str | None
    drive_energy: float
    shaft_energy: float
    rotor_energy: float


def simulate(
    model: UnitModel, changes: Sequence[Change], duration: float, feedback: Feedback | None = None
) -> Transient:
    system = _System(model, changes, feedback)
    corners = sorted(
        {0, duration, *(t for c in changes for t in (c.start, c.start + c.duration) if t < duration)}
    )
    times, columns, left_map = [np.zeros(1)], [np.zeros((system.size, 1))], None
    for start, end in pairwise(corners):
        start, first = start + _JUST, columns[-1][:, -1:]
        if left_map := system.edge(start, first[:, 0], 0):  # a step has thrown it off at once
            break
        solution = solve_ivp(
            system.rates,
            (start, max(end, start + _JUST)),
            first[:, 0],
            "Radau",
            dense_output=True,
            events=system.event(),
            jac=system.jacobian,
            vectorized=True,
            rtol=1e-5,
            atol=1e-7,
        )
        if not solution.success:
            raise InputError(_too_hard(solution.t[-1]))
        # The solver's own steps are close where things happen, so no dip falls between samples.
        even = np.linspace(start, solution.t[-1], 2 + int(_SAMPLES * (end - start) / duration))
        times.append(np.union1d(even, solution.t[:: 1 + solution.t.size // 500]))
        columns.append(solution.sol(times[-1]))
        if solution.status == 1:
            left_map = system.edge(solution.t[-1], solution.y[:, -1], np.inf)
            break
    return system.transient(np.concatenate(times), np.hstack(columns), left_map)


def _too_hard(time: float) -> str:
    message = _("The simulation stalls at %(time).4g s. Shorten it, or check the inertia and the piping.")
    return message % {"time": time}


class _System:
    """Its unknowns are the states' relative changes, two energies in steady seconds, and the controller's."""

    def __init__(self, model: UnitModel, changes: Sequence[Change], feedback: Feedback | None) -> None:
        self._model, self._changes, self._feedback = model, changes, feedback
        self._count, self._power, self._calls = model.states.size, model.steady.shaft_power.item(), 0
        self.size = self._count + 2 + (feedback.size if feedback else 0)

    def rates(self, time: float, unknowns: Floats) -> Floats:
        self._calls += 1
        if self._calls > _MOST_CALLS:
            raise InputError(_too_hard(time))
        times = np.full(unknowns.shape[1], time)
        with np.errstate(all="ignore"):  # a trial step may land anywhere
            _inputs, signals = self._evaluate(times, unknowns)
        rates = [signals.rates / self._model.states[:, None], signals.drive_power / self._power - 1]
        rates.append(signals.shaft_power / self._power - 1)
        if self._feedback:
            rates.append(self._feedback.rates(times, unknowns[self._count + 2 :], signals))
        return np.vstack(rates)

    def jacobian(self, time: float, unknowns: Floats) -> Floats:
        """The solver's own differences are so small that they would measure the gas's rounding."""
        rates = self.rates(time, unknowns[:, None] + 1e-6 * np.eye(self.size, self.size + 1, 1))
        return np.nan_to_num((rates[:, 1:] - rates[:, :1]) / 1e-6)

    def edge(self, time: float, unknowns: Floats, within: float) -> str | None:
        """The nearest edge of the map, if it is that near."""
        room = self._room(time, unknowns)
        nearest = min(room, key=room.__getitem__)
        return nearest if not room[nearest] >= within else None

    def event(self) -> Callable[[float, Floats], float]:
        def inside(time: float, unknowns: Floats) -> float:
            return min(self._room(time, unknowns).values())

        inside.terminal = True  # type: ignore[attr-defined]
        return inside

    def transient(self, times: Floats, unknowns: Floats, left_map: str | None) -> Transient:
        inputs, signals = self._evaluate(times, unknowns)
        drive, shaft = (unknowns[self._count : self._count + 2, -1] + times[-1]) * self._power
        rotor = self._model.inertia / 2 * (signals.speed[-1] ** 2 - self._model.states[SPEED] ** 2)
        return Transient(times, inputs, signals, left_map, drive, shaft, rotor)

    def _room(self, time: float, unknowns: Floats) -> dict[str, float]:
        with np.errstate(all="ignore"):
            _inputs, signals = self._evaluate(np.array([time]), unknowns[:, None])
        return {edge: room.item() for edge, room in self._model.room(signals).items()}

    def _evaluate(self, times: Floats, unknowns: Floats) -> tuple[Floats, Signals]:
        shares = np.ones((3, times.size))
        for change in self._changes:
            shares[change.input] += change.at(times)
        inputs = self._model.inputs[:, None] * shares
        if self._feedback:
            inputs[0] = self._feedback.intake(unknowns[self._count + 2 :])
        return inputs, self._model.evaluate(
            self._model.states[:, None] * (1 + unknowns[: self._count]), inputs
        )
