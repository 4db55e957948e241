"""What every gas model answers."""

from typing import Any, ClassVar, Protocol

from units.physics.arrays import Bools, Floats, PerRow
from units.physics.compression import Compression, Slopes
from units.physics.state import State


class Gas(Protocol):
    """A gas that may differ from row to row; `arrays.take` selects rows of it."""

    model: ClassVar[str]
    pressure_limit: ClassVar[float]
    temperature_range: ClassVar[tuple[float, float]]

    @property
    def standard_density(self) -> PerRow:
        """Density at 20 °C and 101.325 kPa: what turns mass flow into standard flow."""

    @property
    def heating_value(self) -> PerRow:
        """The lower heating value of a standard m³."""

    @property
    def emission_factor(self) -> PerRow:
        """The kg of CO2 that burning it gives off for each joule."""

    def state(self, pressure: Floats, temperature: Floats) -> State:
        """States on one-dimensional arrays; NaN where the model has no answer."""

    def compression(self, suction: Any, discharge: Any, efficiency: Floats | None = None) -> Compression:
        """The compression between two of this model's states.

        A model whose isentropic exponent depends on efficiency takes it at `efficiency`, if given.
        """

    def slopes(self, suction: Any, discharge: Any, compression: Compression) -> tuple[Slopes, Slopes]:
        """Slopes of head and of enthalpy rise, with the isentropic exponent held."""


def within_range(gas: Gas, state: State) -> Bools:
    """Whether the model is meant for these states."""
    coldest, hottest = gas.temperature_range
    return (
        (state.pressure <= gas.pressure_limit)
        & (state.temperature >= coldest)
        & (state.temperature <= hottest)
    )
