"""The `instruments` of a station file, and their defaults."""

from collections.abc import Mapping
from typing import Annotated, Self, TypeAlias

from pydantic import AfterValidator, model_validator

from units.files.quantities import CLEAN_COLUMNS, UNIT_QUANTITIES
from units.files.schema import Positive, Spec, unknown_name
from units.physics.machine import Instrument
from units.text import gettext as _


class InstrumentSpec(Spec):
    """In the column's unit or, if `relative`, as fractions of the reading. One is enough: max = 2·sd."""

    sd: Positive | None = None
    max_error: Positive | None = None
    relative: bool = False

    @property
    def errors(self) -> tuple[float, float]:
        sd = self.sd or (self.max_error or 0) / 2
        return sd, self.max_error or 2 * sd

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        sd, max_error = self.errors
        if not sd:
            raise ValueError(_("give sd, max_error or both"))
        if max_error < sd:
            raise ValueError(_("max_error is less than sd"))
        if self.relative and sd > 0.3:
            raise ValueError(_("a relative sd is a fraction of the reading, not a percentage"))
        return self


DEFAULT_INSTRUMENTS = {
    "p_in_mpa": InstrumentSpec(sd=0.015),
    "p_out_mpa": InstrumentSpec(sd=0.02),
    "t_in_c": InstrumentSpec(sd=0.4),
    "t_out_c": InstrumentSpec(sd=0.4),
    "speed_rpm": InstrumentSpec(sd=10),
    "inlet_flow_m3_min": InstrumentSpec(sd=0.015, max_error=0.045, relative=True),
    "flow_mmscmd": InstrumentSpec(sd=0.015, max_error=0.045, relative=True),
    "confuser_dp_kpa": InstrumentSpec(sd=0.04, max_error=0.12, relative=True),
}


def _known_columns(instruments: dict[str, InstrumentSpec]) -> dict[str, InstrumentSpec]:
    for column, instrument in instruments.items():
        if column not in CLEAN_COLUMNS:
            raise ValueError(unknown_name(column, CLEAN_COLUMNS))
        if instrument.relative and column.endswith("_c"):
            raise ValueError(f"{column}: " + _("a temperature's error is given in degrees"))
    return instruments


InstrumentsSpec: TypeAlias = Annotated[dict[str, InstrumentSpec], AfterValidator(_known_columns)]


def build_instruments(specs: Mapping[str, InstrumentSpec]) -> dict[str, Instrument]:
    specs = {**DEFAULT_INSTRUMENTS, **specs}
    instruments = {}
    for quantity in UNIT_QUANTITIES:
        if spec := specs.get(quantity.column):
            scale = 1 if spec.relative else quantity.measure.scale
            sd, max_error = spec.errors
            instruments[quantity.name] = Instrument(sd * scale, max_error * scale, spec.relative)
    return instruments
