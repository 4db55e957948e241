"""Readings and estimates as charts want them: row by row, or summarised by the hour."""

from datetime import datetime

import pandas as pd

from analytics.methods.flow.profile import Z_95
from analytics.methods.verdict import Status
from units.files.quantities import PROCESS_COLUMNS

SERIES = ["flow_mmscmd", "metered_flow_mmscmd", *PROCESS_COLUMNS]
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
}
"""Each column of a summary, and how it is carried over to a longer period."""


def row_summaries(readings: pd.DataFrame, estimates: pd.DataFrame) -> pd.DataFrame:
    """Each row as the summary of itself. Both tables have the same times; the readings are as logged."""
    flow, half_width = estimates["flow_mmscmd"], Z_95 * estimates["flow_sd_mmscmd"]
    from_inlet = readings["inlet_flow_m3_min"] * flow / estimates["inlet_flow_m3_min"]
    series = {
        "flow_mmscmd": flow,
        "metered_flow_mmscmd": readings["flow_mmscmd"].fillna(from_inlet),
        **{column: readings[column] for column in PROCESS_COLUMNS},
    }
    return pd.DataFrame(
        {
            "time": readings["time"],
            **{column: (estimates["status"] == status).astype(int) for status, column in COUNTS.items()},
            **{name + suffix: values for name, values in series.items() for suffix in ("", "_min", "_max")},
            "flow_low_mmscmd": (flow - half_width).clip(lower=0),
            "flow_high_mmscmd": flow + half_width,
        }
    )


def hourly_summaries(rows: pd.DataFrame, origin: datetime) -> pd.DataFrame:
    """Hours count from `origin`, so that in a half-hour zone none lies across two months."""
    start = pd.Timestamp(origin).tz_convert(None)
    hours = rows.groupby(start + (rows["time"] - start).dt.floor("h"))
    parts = [
        hours[[column for column, own in AGGREGATES.items() if own == how]].agg(how)
        for how in dict.fromkeys(AGGREGATES.values())
    ]
    return pd.concat(parts, axis=1).reset_index()
