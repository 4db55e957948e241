"""What every kind of passport answers: polytropic head and efficiency at an inlet flow and a speed."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from units.physics.arrays import Bools, Floats, PerRow
from units.physics.compression import PASSPORT_ISENTROPIC_EXPONENT
from units.physics.constants import RPM


@dataclass(frozen=True)
class MapPoint:
    """Points of a passport's map. `position` runs along a speed line from 0 at surge to 1 at choke."""

    position: Floats
    inlet_flow: Floats
    head: Floats
    efficiency: Floats


class Passport(ABC):
    """A compressor's map. Speeds are in rad/s; arguments broadcast against each other.

    A map that `is_fitted` to a unit's history ends where the data did, not at surge and choke.
    """

    is_fitted = False

    def __init__(self, nominal_speed: float, speed_range: tuple[float, float]) -> None:
        self.nominal_speed = nominal_speed
        self.speed_range = speed_range

    @abstractmethod
    def flow_range(self, speed: Floats) -> tuple[Floats, Floats]:
        """Inlet flow at surge and at choke."""

    @abstractmethod
    def along(self, position: Floats, speed: Floats, k: PerRow = PASSPORT_ISENTROPIC_EXPONENT) -> MapPoint:
        """The map at a position on a speed line, for a gas whose isentropic exponent is `k`."""

    def surge_flow(self, speed: Floats) -> Floats:
        """NaN if it is unknown."""
        return self.flow_range(speed)[0]

    def at(self, inlet_flow: Floats, speed: Floats, k: PerRow = PASSPORT_ISENTROPIC_EXPONENT) -> MapPoint:
        return self.along(self.position(inlet_flow, speed), speed, k)

    def position(self, inlet_flow: Floats, speed: Floats) -> Floats:
        surge, choke = self.flow_range(speed)
        return (inlet_flow - surge) / (choke - surge)

    def covers(self, inlet_flow: Floats, speed: Floats) -> Bools:
        """False where head and efficiency are extrapolated."""
        position = self.position(inlet_flow, speed)
        slowest, fastest = self.speed_range
        return (position >= 0) & (position <= 1) & (speed >= slowest) & (speed <= fastest)


def continuation(position: Floats, log_slopes: tuple[float, float]) -> Floats:
    """The factor that carries a curve on from its nearer end: smooth there, and never negative."""
    return np.exp(log_slopes[0] * np.minimum(position, 0) + log_slopes[1] * np.maximum(position - 1, 0))


class NoPassport(Passport):
    """Stands in for a passport that is lost: it has no map, and allows any speed that a compressor has."""

    def __init__(self) -> None:
        super().__init__(5000 * RPM, (2000 * RPM, 20_000 * RPM))

    def flow_range(self, speed: Floats) -> tuple[Floats, Floats]:
        return np.nan * speed, np.nan * speed

    def along(self, position: Floats, speed: Floats, k: PerRow = PASSPORT_ISENTROPIC_EXPONENT) -> MapPoint:
        unknown = np.nan * position * speed
        return MapPoint(position, unknown, unknown, unknown)
