"""A day's trusted, steady rows boiled down to a few points along the speed line.

Calibration, features and trends work on these points alone, so that their cost does not depend on how
often a station logs, and a month's readings are read only when they change.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from analytics.methods.flow.reconciliation import reconcile_by_head
from analytics.methods.grouping import label_rows, means, medians, ranks
from analytics.methods.history import History
from analytics.methods.performance import measure_drive, performance_at
from analytics.methods.screening import Running, Verdicts, screen
from analytics.methods.sensors.findings import Finding, apply_findings
from units.files.times import local_clock
from units.physics.arrays import Bools, Columns, Floats, take
from units.physics.meters import best_inlet_flow, meters_in

PER_DAY = 6
MEANS = [
    "reduced_flow", "speed", "t_in", "efficiency", "mass_flow", "power", "reduced_power",
    "head_residual", "efficiency_residual", "head_noise", "efficiency_noise", "flow_noise",
    "heating_value", "drive_efficiency", "fuel_ratio",
]  # fmt: skip
RESIDUALS, SCATTERS = ["head_residual", "efficiency_residual"], ["head_scatter", "efficiency_scatter"]
COLUMNS = ["time", "metered", "rows", *MEANS, *SCATTERS]
"""In SI units. A point's flow is a meter's if `metered`, and otherwise the one that head and passport give.

A residual is ln(measured/passport), and a noise is the relative sd that the instruments give one row.
"""

_CHUNK = 16_384
_REACH = 0.4  # of the map's width: how far beyond it a flow is still believed
_CLOSE, _SETTLING = np.timedelta64(5, "m"), "15min"
_STEADY = {"speed": 0.015, "ratio": 0.02}


def day_points(history: History, findings: Sequence[Finding], *, metered_only: bool = False) -> pd.DataFrame:
    trusted = apply_findings(history, findings)
    if metered_only and not meters_in(history.machines[-1], trusted.readings):
        return no_points()
    steady, tables = is_steady(history), []
    with np.errstate(all="ignore"):
        for rows, machine, gas in history.parts():
            running = screen(
                machine,
                gas,
                take(trusted.readings, rows),
                Verdicts.all_ok(rows.size),
                take(trusted.doubts, rows),
            )
            running = replace(running, rows=rows[running.rows])
            running = take(running, steady[running.rows])
            for start in range(0, running.rows.size, _CHUNK):
                chunk = take(running, slice(start, start + _CHUNK))
                flow, sd = best_inlet_flow(machine, chunk.gas, chunk.readings, chunk.suction)
                if not np.isnan(flow).all():
                    tables.append(row_points(history, chunk, flow, sd, metered=True))
                if not metered_only:
                    by_head = reconcile_by_head(chunk)
                    flow = np.where(by_head.solved & by_head.adequate, by_head.inlet_flow, np.nan)
                    tables.append(row_points(history, chunk, flow, by_head.relative_sd, metered=False))
    if not any(table["time"].size for table in tables):
        return no_points()
    return _boil_down({name: np.concatenate([own[name] for own in tables]) for name in tables[0]}, history)


def no_points() -> pd.DataFrame:
    kinds = dict.fromkeys(COLUMNS, "float") | {"time": "datetime64[us]", "metered": "bool", "rows": "int64"}
    return pd.DataFrame({column: np.empty(0, kind) for column, kind in kinds.items()})


def is_steady(history: History) -> Bools:
    """Speed and pressure ratio have held for a quarter of an hour. A slower log cannot tell, and passes."""
    is_close = np.append(False, np.diff(history.times) <= _CLOSE)
    unsteady = np.zeros(is_close.size, bool)
    if is_close.any():
        readings = history.readings
        with np.errstate(all="ignore"):
            courses = {"speed": readings["speed"], "ratio": readings["p_out"] / readings["p_in"]}
        for name, values in courses.items():
            recent = pd.Series(values, history.times).rolling(_SETTLING)
            unsteady |= (recent.max() - recent.min()).to_numpy() > _STEADY[name] * np.abs(values)
    return ~(unsteady & is_close)


def row_points(
    history: History, running: Running, flow: Floats, flow_sd: Floats, *, metered: bool
) -> Columns:
    """A point for each row whose flow and efficiency are believable. `running.rows` index the history."""
    machine, gas, speed = running.machine, running.gas, running.readings["speed"]
    result, compression = performance_at(running, flow), gas.compression(running.suction, running.discharge)
    expected = machine.passport.at(flow, speed, compression.isentropic_exponent)
    head, rise = gas.slopes(running.suction, running.discharge, compression)
    sd = np.array(
        [machine.instruments[name].sd_at(running.readings[name]) + 0 * speed for name in head._fields]
    )
    drive = measure_drive(
        machine, gas, running.readings, result.power if metered else np.full(flow.size, np.nan)
    )
    slowdown = machine.passport.nominal_speed / speed
    table = {
        "time": history.times[running.rows],
        "metered": metered,
        "rows": 1,
        "reduced_flow": flow * slowdown,
        "speed": speed,
        "t_in": running.suction.temperature,
        "efficiency": result.efficiency,
        "mass_flow": result.mass_flow,
        "power": result.power,
        "reduced_power": result.power / running.suction.density * slowdown**3,
        "head_residual": np.log(result.head / (expected.head * machine.condition.head_factor)),
        "efficiency_residual": np.log(
            result.efficiency / (expected.efficiency * machine.condition.efficiency_factor)
        ),
        "head_noise": np.linalg.norm(np.array(head) * sd, axis=0),
        "efficiency_noise": np.linalg.norm((np.array(head) - np.array(rise)) * sd, axis=0),
        "flow_noise": flow_sd,
        "heating_value": machine.heating_value or gas.heating_value,
        "drive_efficiency": np.where(
            np.isnan(drive.efficiency), drive.efficiency_by_temperatures, drive.efficiency
        ),
        "fuel_ratio": drive.fuel_ratio,
        **dict.fromkeys(SCATTERS, 0.0),
    }
    believable = (np.abs(expected.position - 0.5) <= 0.5 + _REACH) & (result.efficiency <= 1)
    columns = {name: np.broadcast_to(values, flow.shape) for name, values in table.items()}
    return take(columns | {"order": _load_order(running, columns, result.head)}, believable)


def _load_order(running: Running, table: Columns, head: Floats) -> Floats:
    """Load by flow and head together: sorted by the meter alone, its noise would pass for a slope."""
    passport = running.machine.passport
    line = passport.along(np.array([0.25, 0.75]), np.array(passport.nominal_speed))
    slope = np.log(line.head[1] / line.head[0]) / np.log(line.inlet_flow[1] / line.inlet_flow[0])
    reduced_head = np.log(head / table["speed"] ** 2)
    by_head = slope * reduced_head * table["metered"]  # both are taken as about equally noisy
    return np.asarray(np.log(table["reduced_flow"]) + by_head)


def _boil_down(rows: Columns, history: History) -> pd.DataFrame:
    """Each day's rows in groups by load, and the means of the groups without their outliers."""
    dates = local_clock(rows["time"], history.station.zone).astype("datetime64[D]")
    day = label_rows(rows["metered"], dates, history.version_at(rows["time"]))
    point = label_rows(day, ranks(rows["order"], day) * PER_DAY // np.bincount(day)[day])
    is_member = np.ones(day.size, bool)
    for name in ("head", "efficiency"):
        residual, noise = rows[f"{name}_residual"], np.hypot(rows[f"{name}_noise"], rows["flow_noise"])
        astray = np.abs(residual - medians(residual, point)[point])
        is_member &= astray <= 5 * np.maximum(noise, medians(astray, day)[day] / 0.6745)
    rows = take(rows, is_member)
    _labels, first, point, sizes = np.unique(point[is_member], True, True, True)
    # A point's time is a row's own, so that no two points share one.
    points = {"time": rows["time"][first], "metered": rows["metered"][first], "rows": sizes}
    points |= {name: means(rows[name], point) for name in MEANS}
    for scatter, name in zip(SCATTERS, RESIDUALS, strict=True):
        variance = means((rows[name] - points[name][point]) ** 2, point)
        points[scatter] = np.sqrt(variance * sizes / np.maximum(sizes - 1, 1))
    return pd.DataFrame(take(points, np.lexsort([points["metered"], points["time"]])))
