"""How a station's units can be connected, and what their energy costs."""

from typing import Annotated

from pydantic import Field

from units.files.schema import Code, Name, Number, Spec

MOST_STAGES = 3

Price = Annotated[Number, Field(ge=0)]


class ConfigurationSpec(Spec):
    """One way to run a shop: the units of each stage, all of which run."""

    name: Name = ""
    stages: Annotated[
        list[Annotated[list[Code], Field(min_length=1)]], Field(min_length=1, max_length=MOST_STAGES)
    ]


class SectionSpec(Spec):
    """Shops in parallel. The loss and the cooler are at their inlet, and are bypassed when they stand."""

    shops: Annotated[list[Code], Field(min_length=1)]
    pressure_loss_mpa: Annotated[Number, Field(ge=0, le=2)] = 0
    cooler_t_c: Annotated[Number, Field(ge=-20, le=100)] | None = None


class PricesSpec(Spec):
    currency: Annotated[Name, Field(max_length=16)] = "EUR"
    gas_per_1000_m3: Price
    electricity_per_mwh: Price
    co2_per_t: Price = 0
