"""The dynamics paper's stand-in for an equation of state: Z as a least-squares polynomial of p and T."""

from dataclasses import dataclass

import numpy as np

from units.physics.arrays import Floats, Ints
from units.physics.gas import Gas

PIPELINE_PRESSURES, PIPELINE_TEMPERATURES = (2.5e6, 10e6), (265.0, 380.0)


@dataclass(frozen=True)
class ZPolynomial:
    """Of p and T scaled to [0, 1] over their ranges. `error` is the largest relative one, on a fine grid."""

    powers: Ints
    coefficients: Floats
    points: int
    error: float


def fit_z(
    gas: Gas, degree: int, pressures: tuple[float, float], temperatures: tuple[float, float]
) -> ZPolynomial:
    """The plan is a square grid with the centres of its cells: for a cubic, the paper's 41 points."""
    powers = np.array([(i, total - i) for total in range(degree + 1) for i in range(total, -1, -1)])

    def sample(*sides: Floats) -> tuple[Floats, Floats]:
        p, t = np.hstack([np.reshape(np.meshgrid(side, side), (2, -1)) for side in sides])
        z = gas.state(pressures[0] + p * np.ptp(pressures), temperatures[0] + t * np.ptp(temperatures)).z
        return p[:, None] ** powers[:, 0] * t[:, None] ** powers[:, 1], z

    corners = np.linspace(0, 1, degree + 2)
    terms, z = sample(corners, (corners[1:] + corners[:-1]) / 2)
    coefficients = np.linalg.lstsq(terms, z)[0]
    fine, exact = sample(np.linspace(0, 1, 18))
    return ZPolynomial(powers, coefficients, z.size, float(np.abs(fine @ coefficients / exact - 1).max()))
