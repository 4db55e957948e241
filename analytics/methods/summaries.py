"""Readings and estimates as charts want them: row by row, or summarised by the hour."""

from datetime import UTC, datetime

import numpy as np
import pandas as pd

from analytics.methods.flow.profile import Z_95
from analytics.methods.grouping import means
from analytics.methods.verdict import Status
from units.files.quantities import PROCESS_COLUMNS
from units.physics.arrays import Columns

SERIES = ["flow_mmscmd", "metered_flow_mmscmd", *PROCESS_COLUMNS]
_ONLY_MEANS = ["t_air_c", "fuel_m3_h"]
COUNTS = {status: f"rows_{status.code}" for status in Status}
AGGREGATES = {
    **dict.fromkeys(COUNTS.values(), "sum"),
    **{
        f"{name}{suffix}": how
        for name in SERIES
        for suffix, how in (("", "mean"), ("_min", "min"), ("_max", "max"))
    },
    "flow_low_mmscmd": "min",
    "flow_high_mmscmd": "max",
    **dict.fromkeys(_ONLY_MEANS, "mean"),
}
"""Each column of a summary, and how it is carried over to a longer period."""
_REDUCERS: dict[str, np.ufunc] = {"sum": np.add, "min": np.fmin, "max": np.fmax}
_HOUR = np.timedelta64(1, "h")


def row_summaries(readings: pd.DataFrame, estimates: pd.DataFrame) -> Columns:
    """Each row as the summary of itself. Both tables have the same times; the readings are as logged."""
    flow, half_width = estimates["flow_mmscmd"].to_numpy(), Z_95 * estimates["flow_sd_mmscmd"].to_numpy()
    metered, status = readings["flow_mmscmd"].to_numpy(), estimates["status"].to_numpy()
    with np.errstate(all="ignore"):
        from_inlet = (
            readings["inlet_flow_m3_min"].to_numpy() * flow / estimates["inlet_flow_m3_min"].to_numpy()
        )
    series = {
        "flow_mmscmd": flow,
        "metered_flow_mmscmd": np.where(np.isnan(metered), from_inlet, metered),
        **{column: readings[column].to_numpy() for column in PROCESS_COLUMNS},
    }
    return {
        "time": readings["time"].to_numpy(),
        **{column: (status == own).astype(int) for own, column in COUNTS.items()},
        **{name + suffix: values for name, values in series.items() for suffix in ("", "_min", "_max")},
        "flow_low_mmscmd": np.maximum(flow - half_width, 0),
        "flow_high_mmscmd": flow + half_width,
        **{column: readings[column].to_numpy() for column in _ONLY_MEANS},
    }


def hourly_summaries(rows: Columns, origin: datetime) -> Columns:
    """Hours count from `origin`, so that in a half-hour zone none lies across two months."""
    start = np.datetime64(origin.astimezone(UTC).replace(tzinfo=None), "us")
    hours, firsts, labels = np.unique((rows["time"] - start) // _HOUR, return_index=True, return_inverse=True)
    table = {
        column: means(rows[column], labels)
        if how == "mean"
        else _REDUCERS[how].reduceat(rows[column], firsts)
        for column, how in AGGREGATES.items()
    }
    return {"time": start + hours * _HOUR} | table
