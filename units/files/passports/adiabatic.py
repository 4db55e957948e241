"""GasLib's maps, which are biquadratics of adiabatic head and efficiency, as polytropic speed lines."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval

from units.files.results import numbers
from units.physics.arrays import Floats, spans
from units.physics.constants import KJ, M3_MIN, MPA, ZERO_CELSIUS
from units.physics.discharge import compressed_to, discharge_state
from units.physics.gas import Gas

SUCTION_MPA, SUCTION_C = 5, 15
"""Where the conversion is made. Power does not depend on it, and the head only a little."""
_LINES, _POINTS = 17, 15
_FLOWS = np.geomspace(0.005, 100, 20_000)  # m³/s


@dataclass(frozen=True)
class AdiabaticMap:
    """`head` (kJ/kg) and `efficiency` are 3 × 3, by powers of m³/s and rpm. The edges are heads by flow."""

    speeds: tuple[float, float]
    head: Floats
    efficiency: Floats
    surge: Floats
    choke: Floats

    def at(self, flows: Floats, speed: float) -> tuple[Floats, Floats]:
        head, efficiency = (polyval(flows, polyval(speed, own.T)) for own in (self.head, self.efficiency))
        return head, efficiency

    def flow_range(self, speed: float) -> tuple[float, float] | None:
        head, efficiency = self.at(_FLOWS, speed)
        is_inside = (head <= polyval(_FLOWS, self.surge)) & (head >= polyval(_FLOWS, self.choke))
        is_sound = (head > 0.1) & (head < 1000) & (efficiency > 0.2) & (efficiency < 1)
        first, end = next(iter(spans(is_inside & is_sound)), (0, 0))
        return (_FLOWS[first], _FLOWS[end - 1]) if end - first > 20 else None


def speed_lines(chart: AdiabaticMap, gas: Gas) -> list[dict[str, Any]]:
    """The `lines` of a `curves` passport, for the speeds at which the map has any width."""
    lines = []
    for speed in np.unique(np.linspace(*chart.speeds, _LINES).round(1)).tolist():
        if ends := chart.flow_range(speed):
            flows = np.linspace(*ends, _POINTS)
            head, efficiency = chart.at(flows, speed)
            polytropic = _polytropic_efficiency(gas, head * KJ, efficiency)
            curves = {"head": head / efficiency * polytropic, "efficiency": polytropic}
            pairs = {
                name: list(zip(numbers(flows / M3_MIN, 6), numbers(own, 6), strict=True))
                for name, own in curves.items()
            }
            lines.append({"speed_rpm": speed, **pairs})
    return lines


def _polytropic_efficiency(gas: Gas, head: Floats, efficiency: Floats) -> Floats:
    """Of the compression to the same pressure, with the same rise of enthalpy."""
    suction = gas.state(np.full(head.size, SUCTION_MPA * MPA), np.full(head.size, SUCTION_C + ZERO_CELSIUS))
    pressure, polytropic = discharge_state(gas, suction, head, np.ones(head.size)).pressure, efficiency
    for _ in range(5):
        discharge = compressed_to(gas, suction, pressure, polytropic)
        polytropic = gas.compression(suction, discharge, polytropic).head * efficiency / head
    return polytropic
