"""A station at one time: its file, its gas and its units' condition. Stored with what is computed from it."""

from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.condition.present import UnitCondition
from units.files.gas_samples import GasHistory, sample_faults
from units.files.schema import Spec
from units.files.station_spec import StationSpec
from units.physics.arrays import take
from units.physics.gas import Gas
from units.physics.machine import Factors


class Situation(Spec):
    """`gas_sample` has the columns of a readings file's; without it the gas is the station file's."""

    station: StationSpec
    time: datetime
    gas_sample: dict[str, float] | None = None
    conditions: dict[str, UnitCondition] = {}

    @cached_property
    def gas(self) -> Gas:
        times = np.zeros(1, "datetime64[us]")
        samples = pd.DataFrame([self.gas_sample], index=times) if self.gas_sample else None
        [(_rows, gas)] = GasHistory(self.station.gas, samples).by_model(times)
        return take(gas, 0)

    def factors(self, code: str, condition: str = "diagnosed") -> Factors:
        """A unit that has not been diagnosed has the factors of the station's file."""
        if condition == "factory":
            return Factors()
        unit, own = self.station.units[code], self.conditions.get(code)
        return own.build() if own else Factors(unit.head_factor, unit.efficiency_factor)

    def condition_source(self, code: str, condition: str = "diagnosed") -> str:
        return "factory" if condition == "factory" else self.conditions.get(code, UnitCondition()).source


def newest_sample(samples: pd.DataFrame) -> dict[str, float] | None:
    sound = samples[sample_faults(samples) == ""]
    return {str(name): value for name, value in sound.iloc[-1].dropna().items()} if len(sound) else None


def bare(station: StationSpec) -> StationSpec:
    """Without the tags and engineers' entries, which nothing made from a situation reads."""
    nothing: dict[str, Any] = {"events": [], "flow_tests": [], "rulings": []}
    return station.model_copy(update={"tags": {}, "layouts": []}).with_unit_fields(nothing)
