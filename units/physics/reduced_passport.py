"""Passports given as polynomials of reduced flow, as Soviet-era albums have them."""

from collections.abc import Sequence

import numpy as np
from numpy.polynomial import Polynomial

from units.physics.arrays import Floats, PerRow
from units.physics.compression import PASSPORT_ISENTROPIC_EXPONENT
from units.physics.passport import MapPoint, Passport, continuation


class _Curve:
    """A polynomial of reduced flow, as a function of position and continued beyond the map."""

    def __init__(self, polynomial: Polynomial, flow_range: tuple[float, float]) -> None:
        surge, choke = flow_range
        curve = polynomial(Polynomial([surge, choke - surge]))
        slope = curve.deriv()
        self._descending = curve.coef[::-1].astype(float)
        self._log_slopes = (float(slope(0) / curve(0)), float(slope(1) / curve(1)))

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
        self._pressure_gain = _Curve(Polynomial(pressure_ratio) - 1, flow_range)
        self._efficiency = _Curve(Polynomial(efficiency), flow_range)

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
