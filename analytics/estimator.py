"""The estimate for a single set of readings."""

from dataclasses import replace

import pandas as pd
from django.utils import timezone

from analytics.methods.tables import estimate_table
from analytics.models import Estimate
from analytics.storage.context import StoredUnit
from analytics.storage.estimates import as_stored
from units.files.schema import Moment, Number, Spec, in_utc
from units.models import Unit
from units.storage.bulk import as_datetime, as_datetime64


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


def calculate(unit: Unit, readings: ReadingSet) -> Estimate:
    """With the passport, calibration and gas of its time. It is not stored, and no finding applies to it."""
    time = in_utc(readings.time, unit.station.zone) if readings.time else timezone.now()
    stored = StoredUnit.load(unit)
    history = stored.without_readings([time])
    logged = pd.DataFrame([readings.model_dump(exclude={"time"})], dtype=float).assign(
        time=as_datetime64(time)
    )
    history = replace(history, logged=logged, unit=history.unit.model_copy(update={"rulings": []}))
    row = pd.DataFrame(as_stored(stored, estimate_table(history, [], stored.calibration()))).iloc[0].dropna()
    fields = {
        str(name): as_datetime(v) if isinstance(v, pd.Timestamp) else v for name, v in row.to_dict().items()
    }
    if fields["passport_version_id"] == -1:
        del fields["passport_version_id"]
    return Estimate(unit=unit, **fields)
