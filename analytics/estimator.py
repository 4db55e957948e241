"""The estimation of a stored unit: its station, passport versions and gas come from the database."""

from datetime import datetime, timedelta

import numpy as np
import pandas as pd
from django.utils import timezone

from analytics.methods.estimation import METHOD_VERSION
from analytics.methods.history import estimate_history
from analytics.models import Estimate
from units.files.gas_samples import GasHistory
from units.files.schema import Moment, Number, Spec, in_utc
from units.models import Unit
from units.storage.bulk import as_datetime, as_datetime64
from units.storage.series import load_samples
from units.storage.stations import current_versions, load_station


class ReadingSet(Spec):
    """One row of the clean form. Pressures are absolute."""

    time: Moment | None = None
    p_in_mpa: Number
    p_out_mpa: Number
    t_in_c: Number
    t_out_c: Number
    speed_rpm: Number
    inlet_flow_m3_min: Number | None = None
    flow_mmscmd: Number | None = None
    confuser_dp_kpa: Number | None = None


def estimate_readings(unit: Unit, readings: pd.DataFrame, start: datetime, end: datetime) -> pd.DataFrame:
    """The columns of `Estimate` for clean readings that lie in the period; -1 is no passport version."""
    versions = current_versions(unit.station)
    spec = load_station(unit.station, versions)
    gas = GasHistory(spec.gas, load_samples(unit.station, start, end))
    estimates = estimate_history(spec, spec.units[unit.code], readings, gas)
    ids = np.array([*(version.pk for version in versions if version.passport_id == unit.passport_id), -1])
    version_ids = ids[estimates.pop("passport")]
    return estimates.assign(passport_version_id=version_ids, method_version=METHOD_VERSION)


def calculate(unit: Unit, readings: ReadingSet) -> Estimate:
    """The estimate for one set of readings. It is not stored."""
    time = in_utc(readings.time, unit.station.zone) if readings.time else timezone.now()
    table = pd.DataFrame([readings.model_dump(exclude={"time"})], dtype=float).assign(
        time=as_datetime64(time)
    )
    row = estimate_readings(unit, table, time, time + timedelta(microseconds=1)).iloc[0].dropna()
    fields = {
        str(name): as_datetime(v) if isinstance(v, pd.Timestamp) else v for name, v in row.to_dict().items()
    }
    if fields["passport_version_id"] == -1:
        del fields["passport_version_id"]
    return Estimate(unit=unit, **fields)
