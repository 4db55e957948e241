"""The `gas` of a station file."""

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Field, field_validator

from units.files.schema import Number, Spec, unknown_name
from units.physics.bwr import Bwr
from units.physics.gas import Gas
from units.physics.gerg2008 import COMPONENTS, Gerg2008
from units.physics.ontp import Ontp, default_gas_constant
from units.text import gettext as _

TOTAL_RANGE = (98.0, 102.0)
"""A composition that adds up to within this is scaled to 100 mol%."""
DENSITY_RANGE = (0.4, 1.2)

Percent = Annotated[Number, Field(ge=0, le=TOTAL_RANGE[1])]
Density = Annotated[Number, Field(ge=DENSITY_RANGE[0], le=DENSITY_RANGE[1])]


class Gerg2008Spec(Spec):
    model: Literal["gerg2008"]
    composition: dict[str, Percent]

    @field_validator("composition")
    @classmethod
    def _is_whole(cls, composition: dict[str, float]) -> dict[str, float]:
        for component in composition:
            if component not in COMPONENTS:
                raise ValueError(unknown_name(component, list(COMPONENTS)))
        total = sum(composition.values())
        if not TOTAL_RANGE[0] <= total <= TOTAL_RANGE[1]:
            raise ValueError(_("the components add up to %(total).4g, not to 100 mol%%") % {"total": total})
        return composition

    def build(self) -> Gas:
        return Gerg2008.of(self.composition)


class BwrSpec(Spec):
    model: Literal["bwr"]
    density_std_kg_m3: Density

    def build(self) -> Gas:
        return Bwr(self.density_std_kg_m3)


class OntpSpec(Spec):
    model: Literal["ontp"]
    density_std_kg_m3: Density
    carbon_dioxide: Annotated[Number, Field(ge=0, le=30)] = 0
    nitrogen: Annotated[Number, Field(ge=0, le=30)] = 0
    r_j_kg_k: Annotated[Number, Field(ge=250, le=900)] | None = None
    metering_density_kg_m3: Density | None = None
    as_published: bool = False

    def build(self) -> Gas:
        density = self.density_std_kg_m3
        return Ontp(
            density,
            self.carbon_dioxide / 100,
            self.nitrogen / 100,
            self.r_j_kg_k or default_gas_constant(density),
            self.metering_density_kg_m3 or density,
            self.as_published,
        )


def _default_model(value: Any) -> Any:
    if isinstance(value, dict) and "composition" in value:
        return {"model": "gerg2008"} | value
    return value


GasSpec: TypeAlias = Annotated[
    Gerg2008Spec | BwrSpec | OntpSpec, Field(discriminator="model"), BeforeValidator(_default_model)
]
