"""A stretch of one unit's history, with the passport version and the gas that hold at each time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime
from functools import cached_property

import numpy as np
import pandas as pd

from analytics.methods.screening import is_stopped
from units.files.barometer import atmospheric_kpa, make_absolute
from units.files.entry_specs import RENEWALS
from units.files.gas_samples import GasHistory
from units.files.quantities import to_si
from units.files.schema import in_utc
from units.files.station_spec import StationSpec, UnitSpec
from units.physics.arrays import Bools, Ints, Times, groups
from units.physics.constants import KPA
from units.physics.gas import Gas
from units.physics.machine import Machine, Readings


@dataclass(frozen=True)
class History:
    """`logged` has `time` and any of `LOGGED_COLUMNS`, in the order of time. `barometer` is in kPa."""

    station: StationSpec
    unit: UnitSpec
    logged: pd.DataFrame
    gas: GasHistory
    barometer: pd.Series

    def between(self, first: int, end: int) -> "History":
        if (first, end) == (0, len(self.logged)):
            return self
        return replace(self, logged=self.logged.iloc[first:end].reset_index(drop=True))

    @cached_property
    def times(self) -> Times:
        return self.logged["time"].to_numpy()

    @cached_property
    def table(self) -> pd.DataFrame:
        """With absolute pressures."""
        return make_absolute(self.logged, self.barometer, self.station.p_atm_kpa)

    @cached_property
    def readings(self) -> Readings:
        return to_si(self.table) | {
            "p_atm": KPA * atmospheric_kpa(self.times, self.barometer, self.station.p_atm_kpa)
        }

    @cached_property
    def machines(self) -> list[Machine]:
        """One for each version of the passport, oldest first; without any, one that has no map."""
        versions = self.station.passport_versions(self.unit.passport)
        return [self.station.machine(self.unit, v) for v in versions] or [
            self.station.machine(self.unit, None)
        ]

    @cached_property
    def version_starts(self) -> Times:
        versions = self.station.passport_versions(self.unit.passport)
        return np.array(
            [self.station.passport_start(v).replace(tzinfo=None) for v in versions], "datetime64[us]"
        )

    def version_at(self, times: Times) -> Ints:
        """Indices into `machines`; -1 before the first version."""
        return self.version_starts.searchsorted(times, "right") - 1

    @cached_property
    def stopped(self) -> Bools:
        return is_stopped(self.machines[-1], self.readings["speed"])

    @cached_property
    def renewals(self) -> list[tuple[np.datetime64, str]]:
        """The time and kind of each maintenance event that changes the machine."""
        return [(self.moment(event.time), event.kind) for event in self.unit.events if event.kind in RENEWALS]

    def parts(self, *, needs_map: bool = True) -> Iterator[tuple[Ints, Machine, Gas]]:
        """Rows that share a passport version and a gas model; if a map is needed, those that have one."""
        for version, dated in groups(self.version_at(self.times)):
            if version >= 0 or not needs_map:
                for members, gas in self.gas.by_model(self.times[dated]):
                    yield dated[members], self.machines[max(version, 0)], gas

    def moment(self, time: datetime) -> np.datetime64:
        """A time of the station file."""
        return np.datetime64(in_utc(time, self.station.zone).replace(tzinfo=None), "us")
