"""The columns of the clean form, and the units of measure that a tag may come in."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from units.files.measures import find_uom, skeleton
from units.physics.arrays import Floats
from units.physics.constants import (
    KGF_CM2,
    KPA,
    M3_H,
    MMSCMD,
    MPA,
    RPM,
    STANDARD_TEMPERATURE,
    ZERO_CELSIUS,
)
from units.physics.gerg2008 import COMPONENTS
from units.physics.machine import PROCESS, Readings

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Measure:
    """A unit of measure: SI value = value · scale + offset. A flow that `is_mass` is then in kg/s."""

    scale: float
    offset: float = 0.0
    is_mass: bool = False

    def to_si(self, values: Floats) -> Floats:
        return values * self.scale + self.offset

    def from_si(self, values: Floats) -> Floats:
        return (values - self.offset) / self.scale


def _scales(scales: dict[str, float]) -> dict[str, Measure]:
    return {name: Measure(scale) for name, scale in scales.items()}


_PRESSURE = _scales(
    {
        "MPa": MPA, "kPa": KPA, "hPa": 100, "Pa": 1, "bar": 1e5, "mbar": 100, "atm": 101_325,
        "kgf/cm2": KGF_CM2, "kgf/m2": 9.80665, "psi": 6894.757293, "mmHg": 133.322387, "mmH2O": 9.80665,
        "inHg": 3386.389,
    }
)  # fmt: skip
_TEMPERATURE = {"degC": Measure(1, ZERO_CELSIUS), "K": Measure(1), "degF": Measure(5 / 9, 459.67 * 5 / 9)}
_SPEED = _scales({"rpm": RPM, "rad/s": 1, "Hz": 60 * RPM})
_SECONDS = {"s": 1, "min": 60, "h": 3600, "d": 86_400}
_VOLUME_FLOW = _scales(
    {f"m3/{time}": 1 / seconds for time, seconds in _SECONDS.items()} | {"1000m3/h": 1000 * M3_H}
)
_STANDARD_FLOW = _scales(
    {"mmscmd": MMSCMD, "Sm3/h": M3_H, "Nm3/h": M3_H * STANDARD_TEMPERATURE / ZERO_CELSIUS}
    | {
        f"{prefix}m3/{time}{suffix}": size / seconds * (STANDARD_TEMPERATURE / (ZERO_CELSIUS + celsius))
        for suffix, celsius in (("", 20), ("@15C", 15), ("@0C", 0))
        for prefix, size in (("", 1), ("1000", 1e3), ("1e6", 1e6))
        for time, seconds in _SECONDS.items()
    }
) | {
    f"{mass}/{time}": Measure(size / seconds, is_mass=True)
    for mass, size in (("kg", 1), ("t", 1000))
    for time, seconds in _SECONDS.items()
}
_FRACTION = _scales({"mol%": 0.01, "%": 0.01, "fraction": 1, "ppm": 1e-6})


@dataclass(frozen=True)
class Quantity:
    """`column` is its name in the clean form, where it is in `uom`."""

    name: str
    column: str
    uom: str
    measures: dict[str, Measure]
    gauge_column: str | None = None

    @property
    def measure(self) -> Measure:
        return self.measures[self.uom]

    def find_measure(self, uom: str) -> Measure | None:
        """By its name, or as a header would spell it."""
        if own := next(
            (measure for name, measure in self.measures.items() if name.lower() == uom.lower()), None
        ):
            return own
        written = find_uom(skeleton(uom))
        is_whole = not written.rest.strip(" .()[],") and written.gauge is None
        return self.measures.get(written.uom or "") if is_whole else None


UNIT_QUANTITIES = (
    Quantity("p_in", "p_in_mpa", "MPa", _PRESSURE, "p_in_gauge_mpa"),
    Quantity("p_out", "p_out_mpa", "MPa", _PRESSURE, "p_out_gauge_mpa"),
    Quantity("t_in", "t_in_c", "degC", _TEMPERATURE),
    Quantity("t_out", "t_out_c", "degC", _TEMPERATURE),
    Quantity("speed", "speed_rpm", "rpm", _SPEED),
    Quantity("inlet_flow", "inlet_flow_m3_min", "m3/min", _VOLUME_FLOW),
    Quantity("flow", "flow_mmscmd", "mmscmd", _STANDARD_FLOW),
    Quantity("confuser_dp", "confuser_dp_kpa", "kPa", _PRESSURE),
    Quantity("fuel", "fuel_m3_h", "m3/h", _STANDARD_FLOW),
    Quantity("t_air", "t_air_c", "degC", _TEMPERATURE),
    Quantity("p_atm", "p_atm_kpa", "kPa", _PRESSURE),
    Quantity("t_turbine_in", "t_turbine_in_c", "degC", _TEMPERATURE),
    Quantity("t_exhaust", "t_exhaust_c", "degC", _TEMPERATURE),
)
GAS_QUANTITIES = (
    *(Quantity(name, f"{name}_molpct", "mol%", _FRACTION) for name in COMPONENTS),
    Quantity("density_std", "density_std_kg_m3", "kg/m3", _scales({"kg/m3": 1})),
)
QUANTITIES = {quantity.name: quantity for quantity in UNIT_QUANTITIES + GAS_QUANTITIES}

CLEAN_COLUMNS = [quantity.column for quantity in UNIT_QUANTITIES]
PROCESS_COLUMNS = [QUANTITIES[name].column for name in PROCESS]
GAUGE_COLUMNS = {q.gauge_column: q.column for q in UNIT_QUANTITIES if q.gauge_column}
"""A gauge pressure is kept as logged, and made absolute when used: the barometer may arrive later."""
LOGGED_COLUMNS = CLEAN_COLUMNS + list(GAUGE_COLUMNS)
MASS_COLUMNS = {"flow_kg_s": QUANTITIES["flow"], "fuel_kg_s": QUANTITIES["fuel"]}
"""Mass flows are read as such, and become standard flows once the gas at their time is known."""
GAS_COLUMNS = [quantity.column for quantity in GAS_QUANTITIES]


def to_si(table: "pd.DataFrame") -> Readings:
    """A table in the clean form as the methods want it."""
    with np.errstate(over="ignore"):
        readings = {
            quantity.name: quantity.measure.to_si(table[quantity.column].to_numpy(float))
            for quantity in UNIT_QUANTITIES
            if quantity.column in table
        }
    return {name: np.full(len(table), np.nan) for name in PROCESS} | readings


def from_si(readings: Readings) -> dict[str, Floats]:
    return {QUANTITIES[name].column: QUANTITIES[name].measure.from_si(si) for name, si in readings.items()}
