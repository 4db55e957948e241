"""The `drives` of a station file."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from units.files.schema import Code, Factor, Fraction, Number, Positive, Spec
from units.physics.constants import MW, ZERO_CELSIUS
from units.physics.drive import ElectricDrive, GasTurbine
from units.text import gettext as _


class DriveSpec(Spec):
    """The last three fields give efficiency from turbine temperatures; the defaults are GPA-Ts1-16S's."""

    code: Code
    kind: Literal["gas_turbine", "electric"]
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

    @model_validator(mode="after")
    def _turbine_has_efficiency(self) -> Self:
        if self.kind == "gas_turbine" and self.nominal_efficiency is None:
            raise ValueError("nominal_efficiency: " + _("this field is required"))
        return self

    def build(self) -> ElectricDrive | GasTurbine:
        efficiency = self.nominal_efficiency or 0.96  # a large motor's
        if self.kind == "electric":
            power = self.nominal_power_mw * MW * min(self.condition_factor, self.overload)
            return ElectricDrive(power, efficiency, self.mechanical_efficiency)
        return GasTurbine(
            self.nominal_power_mw * MW,
            efficiency,
            self.nominal_air_t_c + ZERO_CELSIUS,
            self.mechanical_efficiency,
            self.condition_factor,
            self.temperature_factor,
            self.overload,
            self.thermal_factor,
            self.air_heat_capacity_kj_kg_k,
            tuple(self.combustion_enthalpy_kj_kg),
        )
