"""The gas between two headers, as polynomials of throttling and efficiency: what makes sampling cheap."""

from typing import NamedTuple

import numpy as np

from units.physics.arrays import Floats, take
from units.physics.discharge import compressed_to, throttled
from units.physics.gas import Gas

DEEPEST = 1.2
"""The most throttling that is looked at, as the logarithm of its pressure ratio."""
LEAST_RATIO = 1.002  # below it, head and efficiency drown in rounding
_NODES = np.array([0, 0.2, 0.6, 1])
_FROM_NODES = np.linalg.inv(np.vander(_NODES))
_BY_EFFICIENCY = (1.2, 1.4)  # values of 1/η


class Span(NamedTuple):
    """What a stage works between. Each true pressure is within its `play` of the one given, in ln p."""

    p_in: float
    t_in: float
    p_out: float
    play_in: float = 0
    play_out: float = 0


class Lift:
    """Arrays have a row for each span. `drop` is ln(header pressure/suction pressure)."""

    def __init__(self, gas: Gas, spans: list[Span], most_head: float) -> None:
        self.p_in, t_in, self.p_out, self.play_in, self.play_out = np.array(spans).T[..., None, None]
        self.log_ratio = np.log(self.p_out / self.p_in)
        header = gas.state(self.p_in.ravel(), t_in.ravel())
        volume_work = (header.pressure / header.density)[:, None, None]
        self._depth = np.clip(np.log1p(0.3 * most_head / volume_work) / 0.3 - self.log_ratio, 0.05, DEEPEST)

        drop = (self._depth * _NODES).ravel()
        header = take(header, np.arange(len(spans)).repeat(_NODES.size))
        suction = throttled(gas, header, header.pressure * np.exp(-drop))
        suction = take(suction, np.tile(np.arange(drop.size), 2))
        ratio = np.tile(np.maximum(self.log_ratio.repeat(_NODES.size) + drop, np.log(LEAST_RATIO)), 2)
        efficiency = 1 / np.repeat(_BY_EFFICIENCY, drop.size)
        discharge = compressed_to(gas, suction, suction.pressure * np.exp(ratio), efficiency)
        compression = gas.compression(suction, discharge, efficiency)
        samples = {
            "head_per_ratio": compression.head / ratio,
            "warming_per_ratio": np.log(discharge.temperature / suction.temperature) / ratio,
            "k": compression.isentropic_exponent + 0 * ratio,
            "t_in": suction.temperature,
            "density_per_pressure": suction.density / suction.pressure,
        }
        self.has_own_k = bool(np.ndim(compression.isentropic_exponent))
        self._coefficients = {
            name: (values.reshape(2, len(spans), -1) @ _FROM_NODES.T).transpose(2, 0, 1)[..., None, None]
            for name, values in samples.items()
        }

    def head(self, drop: Floats, efficiency: Floats) -> Floats:
        return self._at("head_per_ratio", drop, efficiency) * (self.log_ratio + drop)

    def drop(self, head: Floats, efficiency: Floats) -> Floats:
        """The throttling that asks for this head; negative where the head is too low without any."""
        drop = np.zeros_like(self.log_ratio)
        for _ in range(4):
            drop = head / self._at("head_per_ratio", drop, efficiency) - self.log_ratio
        return drop

    def k(self, drop: Floats, efficiency: Floats) -> Floats:
        return self._at("k", drop, efficiency)

    def density(self, drop: Floats) -> Floats:
        return self._at("density_per_pressure", drop) * self.p_in * np.exp(-drop)

    def t_out(self, drop: Floats, efficiency: Floats) -> Floats:
        warming = self._at("warming_per_ratio", drop, efficiency) * (self.log_ratio + drop)
        return self._at("t_in", drop) * np.exp(warming)

    def _at(self, name: str, drop: Floats, efficiency: Floats | None = None) -> Floats:
        x = np.clip(drop / self._depth, -1, 1.2)
        coefficients = self._coefficients[name][:, : 1 if efficiency is None else 2]
        values = coefficients[0]
        for coefficient in coefficients[1:]:
            values = values * x + coefficient
        if efficiency is None:
            return values[0]
        low, high = _BY_EFFICIENCY
        return values[0] + (values[1] - values[0]) * ((1 / efficiency - low) / (high - low))
