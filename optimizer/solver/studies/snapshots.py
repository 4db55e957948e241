"""Which units ran at a moment, by their estimates."""

from datetime import UTC, timedelta

import pandas as pd

from analytics.methods.verdict import Status
from optimizer.solver.studies.inputs import Running, RunningUnit

FIGURES = [name for name in RunningUnit.model_fields if name != "code"]
TRUSTED = (Status.OK, Status.OUTSIDE_LIMITS)
SAME_MOMENT = timedelta(hours=1)


def running_regime(newest: pd.DataFrame) -> Running | None:
    """A row for each unit, with `unit`, `time`, `status`, `t_air_c`, `logged_speed` and the `FIGURES`."""
    if newest.empty:
        return None
    time, rows, air = newest["time"].max(), newest.to_dict("records"), []
    units, doubtful, turning = [], [], []
    for row in rows:
        is_current = row["time"] >= time - SAME_MOMENT
        if is_current and row["status"] in TRUSTED and row["flow_mmscmd"] > 0:
            units.append(RunningUnit(code=row["unit"], **{name: row[name] for name in FIGURES}))
        elif row["status"] != Status.STOPPED:
            doubtful.append(row["unit"])
            turning += [row["unit"]] if is_current and row["logged_speed"] > 0 else []
        air += [row["t_air_c"]] if is_current and -60 <= row["t_air_c"] <= 60 else []
    t_air = sum(air) / len(air) if air else None
    return Running(
        time=time.tz_localize(UTC).to_pydatetime(),
        t_air_c=t_air,
        units=units,
        doubtful=doubtful,
        turning=turning,
    )
