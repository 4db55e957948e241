"""All that a study knows of a station. It is stored with the result, which can so be made again."""

from datetime import datetime
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from optimizer.solver.plant import Plant
from optimizer.solver.problem import Factors
from optimizer.solver.running import Observed
from units.files.gas_samples import GasHistory, sample_faults
from units.files.schema import Spec
from units.files.station_spec import StationSpec
from units.physics.arrays import take
from units.physics.constants import MMSCMD, MPA, RPM, ZERO_CELSIUS
from units.physics.gas import Gas


class UnitCondition(Spec):
    """Factors on the passport and the drive's rating, with the station file's own included."""

    source: Literal["file", "wear", "calibration"] = "file"
    head_factor: float = 1
    efficiency_factor: float = 1
    flow_factor: float = 1
    fuel_factor: float = 1
    head_per_speed: float = 0
    usual_speed_rpm: float = 1

    def build(self) -> Factors:
        return Factors(
            *(self.head_factor, self.efficiency_factor, self.flow_factor, self.fuel_factor),
            *(self.head_per_speed, self.usual_speed_rpm * RPM),
        )


class RunningUnit(Spec):
    code: str
    flow_mmscmd: float
    p_in_mpa: float
    p_out_mpa: float
    t_in_c: float
    speed_rpm: float

    def build(self) -> Observed:
        pressures = self.p_in_mpa * MPA, self.p_out_mpa * MPA
        return Observed(
            self.code, self.flow_mmscmd * MMSCMD, *pressures, self.t_in_c + ZERO_CELSIUS, self.speed_rpm * RPM
        )


class Running(Spec):
    """The newest estimates. `doubtful` units are not known to stand, but have no flow to be trusted."""

    time: datetime
    t_air_c: float | None = None
    units: list[RunningUnit]
    doubtful: list[str] = []


class Inputs(Spec):
    """`gas_sample` has the columns of a readings file's; without it the gas is the station file's."""

    station: StationSpec
    time: datetime
    gas_sample: dict[str, float] | None = None
    conditions: dict[str, UnitCondition] = {}
    running: Running | None = None

    @cached_property
    def gas(self) -> Gas:
        times = np.zeros(1, "datetime64[us]")
        samples = pd.DataFrame([self.gas_sample], index=times) if self.gas_sample else None
        [(_rows, gas)] = GasHistory(self.station.gas, samples).by_model(times)
        return take(gas, 0)

    def plant(self, condition: str = "diagnosed") -> Plant:
        if condition == "factory":
            return Plant(self.station, self.time, dict.fromkeys(self.station.units, Factors()))
        return Plant(self.station, self.time, {code: own.build() for code, own in self.conditions.items()})

    def condition_source(self, code: str, condition: str) -> str:
        return "factory" if condition == "factory" else self.conditions.get(code, UnitCondition()).source


def newest_sample(samples: pd.DataFrame) -> dict[str, float] | None:
    sound = samples[sample_faults(samples) == ""]
    return {str(name): value for name, value in sound.iloc[-1].dropna().items()} if len(sound) else None


def bare(station: StationSpec) -> StationSpec:
    """Without the tags and engineers' entries, which no study reads."""
    nothing: dict[str, Any] = {"events": [], "flow_tests": [], "rulings": []}
    return station.model_copy(update={"tags": {}}).with_unit_fields(nothing)
