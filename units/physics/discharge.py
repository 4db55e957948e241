"""The forward calculation: the states that a compressor or a valve leads to."""

from collections.abc import Callable
from typing import cast

import numpy as np

from units.physics.arrays import Floats, PerRow
from units.physics.compression import PASSPORT_ISENTROPIC_EXPONENT
from units.physics.gas import Gas
from units.physics.passport import MapPoint
from units.physics.state import CaloricState, State


def discharge_state(gas: Gas, suction: State, head: Floats, efficiency: Floats) -> State:
    """Newton's method on pressure and temperature, from the ideal-gas answer."""
    sigma = (1 - 1 / PASSPORT_ISENTROPIC_EXPONENT) / efficiency
    warming = 1 + sigma * head * suction.density / suction.pressure
    pressure, temperature = suction.pressure * warming ** (1 / sigma), suction.temperature * warming
    for _ in range(20):
        discharge = gas.state(pressure, temperature)
        compression = gas.compression(suction, discharge, efficiency)
        head_gap = np.log(head / compression.head)
        rise_gap = np.log(head / efficiency / compression.enthalpy_rise)
        by_head, by_rise = gas.slopes(suction, discharge, compression)
        determinant = by_head.p_out * by_rise.t_out - by_head.t_out * by_rise.p_out
        pressure = pressure + (head_gap * by_rise.t_out - rise_gap * by_head.t_out) / determinant
        temperature = temperature + (rise_gap * by_head.p_out - head_gap * by_rise.p_out) / determinant
        if not (np.abs(head_gap) + np.abs(rise_gap) > 1e-6).any():
            break
    return discharge.moved(pressure, temperature)


def run_map(gas: Gas, suction: State, on_map: Callable[[PerRow], MapPoint]) -> tuple[MapPoint, State]:
    """A map's point and its discharge state. `on_map` reads the map with k, which a gas model may bring."""
    k: PerRow = PASSPORT_ISENTROPIC_EXPONENT
    for _ in range(8):
        point = on_map(k)
        discharge = discharge_state(gas, suction, point.head, point.efficiency)
        k, before = gas.compression(suction, discharge, point.efficiency).isentropic_exponent, k
        if not np.any(np.abs(k - before) > 1e-8):
            break
    return point, discharge


def compressed_to(gas: Gas, suction: State, pressure: Floats, efficiency: Floats) -> State:
    """The state at a discharge pressure: Newton's method on Δh = H/η, from the ideal-gas answer."""
    sigma = (1 - 1 / PASSPORT_ISENTROPIC_EXPONENT) / efficiency
    temperature = suction.temperature * (pressure / suction.pressure) ** sigma
    for _ in range(20):
        discharge = gas.state(pressure, temperature)
        compression = gas.compression(suction, discharge, efficiency)
        by_head, by_rise = gas.slopes(suction, discharge, compression)
        wanted, rise = compression.head / efficiency, compression.enthalpy_rise
        step = (wanted - rise) / (rise * by_rise.t_out - wanted * by_head.t_out)
        temperature = temperature + step
        if not (np.abs(step) > 0.02).any():
            break
    return discharge.moved(pressure, temperature)


def throttled(gas: Gas, state: State, pressure: Floats) -> State:
    """The state behind a valve: at the same enthalpy or, if the model knows none, the same temperature."""
    if not isinstance(state, CaloricState):
        return gas.state(pressure, state.temperature)
    near = state.moved(pressure, state.temperature)
    for _ in range(2 if (np.abs(pressure / state.pressure - 1) > 1e-5).any() else 0):
        near = cast(CaloricState, gas.state(pressure, _isenthalpic(near, state.enthalpy)))
    return near.moved(pressure, _isenthalpic(near, state.enthalpy))


def _isenthalpic(near: CaloricState, enthalpy: Floats) -> Floats:
    return near.temperature + (enthalpy - near.enthalpy) / near.heat_capacity
