"""How well polynomials stand in for the gas's Z around a regime."""

import numpy as np

from analytics.methods.dynamics.model import UnitModel
from units.files.results import Json, number, numbers
from units.physics.constants import MPA
from units.physics.gerg2008 import Gerg2008
from units.physics.surrogate import DEGREE
from units.physics.z_polynomial import fit_z


def describe_gas_fit(model: UnitModel) -> Json:
    """The paper's `cubic`, for users' own models; and the fit `in_use` for many states, if any."""
    gas, steady = model.gas, model.steady
    pressures = round(0.8 * model.p_in, -4), round(1.2 * steady.p_out.item(), -4)
    temperatures = float(round(model.t_in - 15)), float(round(steady.t_out.item() + 15))
    cubic, in_use = fit_z(gas, 3, pressures, temperatures), None
    if isinstance(gas, Gerg2008):
        states = np.reshape(np.meshgrid(np.linspace(*pressures, 40), np.linspace(*temperatures, 40)), (2, -1))
        in_use = {"degree": DEGREE, "error": number(gas.stand_in_error(*states), 2)}
    return {
        "model": gas.model,
        "p_mpa": numbers(np.divide(pressures, MPA)),
        "t_k": list(temperatures),
        "cubic": {
            "error": number(cubic.error, 2),
            "powers": cubic.powers.tolist(),
            "coefficients": numbers(cubic.coefficients),
        },
        "in_use": in_use,
    }
