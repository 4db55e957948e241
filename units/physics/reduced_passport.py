"""Passports given as polynomials of reduced flow, as Soviet-era albums have them."""

from collections.abc import Sequence

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.compression import PASSPORT_ISENTROPIC_EXPONENT
from units.physics.passport import MapPoint, Passport, continuation


class _Curve:
    """A polynomial of reduced flow, as a function of position and continued beyond the map."""

    def __init__(self, coefficients: Sequence[float], flow_range: tuple[float, float]) -> None:
        surge, choke = flow_range
        curve: Floats = np.zeros(1)
        for coefficient in coefficients[::-1]:  # Horner's rule, with the flow as a polynomial of position
            curve = np.convolve(curve, [surge, choke - surge])
            curve[0] += coefficient
        self._descending = curve[-2::-1]
        self._log_slopes = (float(curve[1] / curve[0]), float(curve @ np.arange(curve.size) / curve.sum()))

    def __call__(self, position: Floats) -> Floats:
        inside = np.polyval(self._descending, np.clip(position, 0, 1))
        return inside * continuation(position, self._log_slopes)


class ReducedPassport(Passport):
    """Polynomials of q = Q·n0/n in m³/s, from the constant term up, at the reference product Z·R·T."""

    def __init__(
        self,
        nominal_speed: float,
        speed_range: tuple[float, float],
        flow_range: tuple[float, float],
        reference_zrt: float,
        pressure_ratio: Sequence[float],
        efficiency: Sequence[float],
    ) -> None:
        super().__init__(nominal_speed, speed_range)
        self._flow_range = flow_range
        self._reference_zrt = reference_zrt
        self._pressure_gain = _Curve([pressure_ratio[0] - 1, *pressure_ratio[1:]], flow_range)
        self._efficiency = _Curve(efficiency, flow_range)

    def flow_range(self, speed: Floats) -> tuple[Floats, Floats]:
        relative_speed = speed / self.nominal_speed
        return self._flow_range[0] * relative_speed, self._flow_range[1] * relative_speed

    def along(self, position: Floats, speed: Floats, k: PerRow = PASSPORT_ISENTROPIC_EXPONENT) -> MapPoint:
        """H = Zr·Rr·Tr·(ε0^σ − 1)/σ·(n/n0)², with σ = (k − 1)/(kη)."""
        surge, choke = self._flow_range
        relative_speed = speed / self.nominal_speed
        efficiency = np.minimum(self._efficiency(position), 1)
        sigma = (1 - 1 / k) / efficiency
        head = np.expm1(sigma * np.log1p(self._pressure_gain(position))) / sigma
        return MapPoint(
            position,
            (surge + position * (choke - surge)) * relative_speed,
            head * (self._reference_zrt * relative_speed**2),
            efficiency,
        )
