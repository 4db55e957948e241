"""The forward calculation: the discharge state that a given head and efficiency lead to."""

import numpy as np

from units.physics.arrays import Floats
from units.physics.compression import PASSPORT_ISENTROPIC_EXPONENT
from units.physics.gas import Gas
from units.physics.state import State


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
        if not (np.abs(head_gap) + np.abs(rise_gap) > 1e-6).any():
            break
        by_head, by_rise = gas.slopes(suction, discharge, compression)
        determinant = by_head.p_out * by_rise.t_out - by_head.t_out * by_rise.p_out
        pressure = pressure + (head_gap * by_rise.t_out - rise_gap * by_head.t_out) / determinant
        temperature = temperature + (rise_gap * by_head.p_out - head_gap * by_rise.p_out) / determinant
    return discharge
