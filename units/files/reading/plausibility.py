"""Columns whose values do not suit their unit of measure, or the machine."""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import pandas as pd

from units.errors import quoted
from units.files.barometer import make_absolute
from units.files.quantities import QUANTITIES
from units.files.reading.vocabulary import Column
from units.files.station_spec import StationSpec, UnitSpec
from units.physics.arrays import Bools, Floats, groups
from units.physics.constants import M3_MIN, RPM
from units.text import gettext as _

# In the clean form's units, while a unit is under load.
_RANGES = {
    "p_in": (0.9, 25),
    "p_out": (1.2, 30),
    "t_in": (-40, 75),
    "t_out": (-10, 170),
    "speed": (1000, 30_000),
    "inlet_flow": (3, 3000),
    "flow": (0.1, 150),
    "confuser_dp": (0.05, 500),
    "fuel": (50, 30_000),
    "t_air": (-60, 55),
    "t_turbine_in": (250, 1100),
    "t_exhaust": (150, 650),
}
_SAMPLE = 5000


class Plausibility:
    """A column is named if most values are implausible; single wild ones are for the sensor checks."""

    def __init__(self, station: StationSpec) -> None:
        self._station, self._judged, self._wild = (
            station,
            Counter[tuple[str, str]](),
            Counter[tuple[str, str]](),
        )
        self._examples: dict[tuple[str, str], float] = {}
        self._ranges = {code: _ranges(station, unit) for code, unit in station.units.items()}

    def add(self, readings: pd.DataFrame) -> None:
        for index, rows in groups(readings["unit"].cat.codes.to_numpy()):
            code, own = (
                readings["unit"].cat.categories[index],
                readings.iloc[rows[:: 1 + rows.size // _SAMPLE]],
            )
            own = make_absolute(own, pd.Series(dtype=float), self._station.p_atm_kpa)
            values = dict(
                zip(
                    _RANGES,
                    own.reindex(columns=[QUANTITIES[n].column for n in _RANGES]).to_numpy(float).T,
                    strict=True,
                )
            )
            for name, shown, is_judged, is_wild in self._checks(code, values):
                self._judged[code, name] += int(is_judged.sum())
                self._wild[code, name] += int((is_judged & is_wild).sum())
                if (is_judged & is_wild).any():
                    self._examples.setdefault((code, name), float(np.median(shown[is_judged & is_wild])))

    def warnings(self, sources: list[Column]) -> list[str]:
        found: dict[object, str] = {}
        for (code, name), wild in self._wild.items():
            if 2 * wild > self._judged[code, name]:
                holds = name.removesuffix(" order")
                own = (s for unit in (code, None) for s in sources if (s.holds, s.unit) == (holds, unit))
                header = next((source.name for source in own), holds)
                values = {"name": quoted(header), "unit": quoted(code), "value": self._examples[code, name]}
                if holds == name:
                    message = _(
                        "Column %(name)s gives about %(value).4g %(uom)s for unit %(unit)s, which is "
                        "implausible. Check its unit of measure."
                    )
                else:
                    message = _(
                        "Column %(name)s is below the suction's while unit %(unit)s runs. The two may be "
                        "swapped."
                    )
                found.setdefault((header, name), message % (values | {"uom": QUANTITIES[holds].uom}))
        return list(found.values())

    def _checks(self, code: str, values: dict[str, Floats]) -> Iterator[tuple[str, Floats, Bools, Bools]]:
        ranges, speed = self._ranges[code], values["speed"]
        with np.errstate(all="ignore"):
            is_loaded = (speed > ranges["speed"][0]) | (
                (values["p_out"] > 1.15 * values["p_in"])
                & (speed > 0)
                & (values["t_out"] > values["t_in"] + 8)
            )
            is_loaded |= np.isnan(speed).all()
        for name, (low, high) in ranges.items():
            own = values[name]
            yield name, own, ~np.isnan(own) & is_loaded & ((own != 0) | (low < 0)), (own < low) | (own > high)
        for name, suction, margin in (("p_out", "p_in", 0.1), ("t_out", "t_in", 5)):
            yield (
                f"{name} order",
                values[name],
                is_loaded & (speed > 0),
                values[name] < values[suction] - margin,
            )


def _ranges(station: StationSpec, unit: UnitSpec) -> dict[str, tuple[float, float]]:
    ranges = dict[str, tuple[float, float]](_RANGES)
    if versions := station.passport_versions(unit.passport):
        passport = versions[-1].build()
        least, most = passport.flow_range(np.array(passport.speed_range))
        low, high = 0.4 * float(least[0]) / M3_MIN, 2 * float(most[1]) / M3_MIN
        ranges["speed"] = 0.4 * passport.speed_range[0] / RPM, 1.5 * passport.speed_range[1] / RPM
        ranges["inlet_flow"], ranges["flow"] = (low, high), (0.02 * low, 0.16 * high)  # from 1.3 to 10 MPa
    return ranges
