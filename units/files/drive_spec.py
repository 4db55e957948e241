"""The `drives` of a station file."""

from typing import Annotated, Literal, Self

import numpy as np
from numpy.polynomial.polynomial import polyval
from pydantic import Field, model_validator

from units.files.schema import Code, Factor, Fraction, Note, Number, Positive, Spec
from units.physics.constants import KW, MW, RPM, ZERO_CELSIUS
from units.physics.drive import Drive, ElectricDrive, GasTurbine
from units.text import gettext as _

_LARGE_MOTOR = 0.96
_Row = Annotated[list[Number], Field(min_length=3, max_length=3)]


class DriveSpec(Spec):
    """Of a drive of `unknown` kind only the power is known.

    The three fields from `thermal_factor` on give efficiency from turbine temperatures; the defaults are
    GPA-Ts1-16S's. `fuel_kw` and `power_kw` are curves that replace the rating.
    """

    code: Code
    kind: Literal["gas_turbine", "electric", "unknown"]
    note: Note | None = None
    nominal_power_mw: Annotated[Positive, Field(le=500)]
    nominal_efficiency: Fraction | None = None
    nominal_air_t_c: Annotated[Number, Field(ge=-60, le=60)] = 15
    condition_factor: Factor = 1
    temperature_factor: Annotated[Number, Field(ge=0, le=10)] = 0
    overload: Annotated[Number, Field(ge=1, le=2)] = 1
    mechanical_efficiency: Fraction = 0.99
    thermal_factor: Fraction = 0.9683
    air_heat_capacity_kj_kg_k: Positive = 1.02
    combustion_enthalpy_kj_kg: Annotated[list[Number], Field(min_length=2, max_length=6)] = [
        1.47,
        99.52,
        1.21,
    ]

    fuel_kw: Annotated[list[Number], Field(min_length=2, max_length=4)] | None = None
    power_kw: Annotated[list[_Row], Field(min_length=1, max_length=3)] | None = None

    @model_validator(mode="after")
    def _turbine_has_efficiency(self) -> Self:
        if self.kind == "gas_turbine" and self.nominal_efficiency is None and self.fuel_kw is None:
            raise ValueError("nominal_efficiency: " + _("this field is required"))
        if self.fuel_kw and not (
            self.kind == "gas_turbine" and is_fuel_curve(self.fuel_kw, self.nominal_power_mw)
        ):
            raise ValueError(
                "fuel_kw: " + _("a gas turbine's fuel must rise with its power, at an efficiency of 5 to 60%")
            )
        return self

    def build(self) -> Drive:
        power = self.nominal_power_mw * MW
        common = power, self.mechanical_efficiency, self.condition_factor, self.overload
        curve = (
            tuple(tuple(KW * c / RPM**i for i, c in enumerate(row)) for row in self.power_kw or []) or None
        )
        if self.kind == "unknown":
            return Drive(*common, power_curve=curve)
        if self.kind == "electric":
            return ElectricDrive(*common, self.nominal_efficiency or _LARGE_MOTOR, power_curve=curve)
        fuel = tuple(KW * c / KW**i for i, c in enumerate(self.fuel_kw or []))
        return GasTurbine(
            *common,
            self.nominal_efficiency or power / float(polyval(power, fuel)),
            self.nominal_air_t_c + ZERO_CELSIUS,
            self.temperature_factor,
            self.thermal_factor,
            self.air_heat_capacity_kj_kg_k,
            tuple(self.combustion_enthalpy_kj_kg),
            fuel or None,
            power_curve=curve,
        )


def is_fuel_curve(fuel_kw: list[float], nominal_power_mw: float) -> bool:
    power = np.linspace(0.1, 1, 10) * nominal_power_mw * MW / KW
    fuel = polyval(power, fuel_kw)
    return bool((np.diff(fuel) > 0).all() and fuel[0] > 0 and 0.05 < power[-1] / fuel[-1] < 0.6)
