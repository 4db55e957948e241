"""A station's past regimes, hour by hour, from its meters alone."""

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.methods.tables import performance_table
from units.files.station_spec import StationSpec
from units.physics.constants import MMSCMD

_LOGGED = ["p_in_mpa", "p_out_mpa", "t_in_c", "t_out_c", "t_air_c"]


def unit_hours(history: History, findings: Sequence[Finding]) -> pd.DataFrame:
    """Hourly means. `runs` is 0 or 1, or a fraction in an hour with a start or a stop."""
    measured, density = performance_table(history, findings), history.gas.standard_densities(history.times)
    table = history.table.reindex(columns=_LOGGED).assign(
        runs=np.where(np.isnan(history.readings["speed"]), np.nan, ~history.stopped),
        flow_mmscmd=measured["mass_flow_kg_s"].to_numpy() / density / MMSCMD,
        power=measured["power_mw"].to_numpy(),
        fuel=measured["fuel_mw"].to_numpy(),
    )
    hours = table.groupby(history.times.astype("datetime64[h]")).mean().rename_axis("time")
    return hours.reset_index().assign(unit=history.unit.code)


def past_regimes(station: StationSpec, units: Iterable[pd.DataFrame]) -> pd.DataFrame:
    """A row for each hour in which every logged unit stood, or ran with a metered flow, throughout.

    `line_up` is the count of running units in each shop, and then the count that took gas from the suction.
    """
    tables = [table for table in units if len(table)]
    if not tables:
        return pd.DataFrame(columns=[*_LOGGED, "flow_mmscmd", "power", "fuel", "line_up"], dtype=float)
    hours = pd.concat(tables, ignore_index=True)
    is_running = hours["runs"] == 1
    hours["is_clear"] = (hours["runs"] == 0) | is_running & hours["flow_mmscmd"].notna()
    # A unit counts from its first reading to its last: in between, an hour without one is unknown.
    life = hours.groupby("unit")["time"].agg(["min", "max"])
    clear = hours.groupby("time")["is_clear"].sum()
    times = clear.index.to_numpy()[:, None]
    alive = ((times >= life["min"].to_numpy()) & (times <= life["max"].to_numpy())).sum(axis=1)
    rows = hours[is_running & hours["time"].isin(clear.index[clear == alive])]

    by_time, half = rows.groupby("time"), np.sqrt(rows["p_out_mpa"] / rows["p_in_mpa"])
    first = rows[rows["p_in_mpa"] < half * by_time["p_in_mpa"].transform("min")].groupby("time")
    last = rows[rows["p_out_mpa"] * half > by_time["p_out_mpa"].transform("max")].groupby("time")
    shops = {unit.code: shop.code for shop in station.shops for unit in shop.units}
    counts = pd.crosstab(rows["time"], rows["unit"].map(shops)).reindex(
        columns=[shop.code for shop in station.shops], fill_value=0
    )
    line_ups = np.column_stack([counts, first.size()]).tolist()
    return pd.concat(
        [
            first["flow_mmscmd"].sum(),
            first[["p_in_mpa", "t_in_c"]].mean(),
            last[["p_out_mpa", "t_out_c"]].mean(),
            by_time["t_air_c"].mean(),
            by_time[["power", "fuel"]].sum(skipna=False),
        ],
        axis=1,
    ).assign(line_up=pd.Series(map(tuple, line_ups), counts.index, object))
