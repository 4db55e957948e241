"""A unit's hours, volume and fuel over a period, from its readings and estimates."""

from datetime import timedelta

import numpy as np
import pandas as pd

from analytics.methods.flow.profile import Z_95
from analytics.methods.history import History
from analytics.methods.performance import rated_heat
from analytics.methods.sensors.findings import Finding, apply_findings
from analytics.methods.verdict import WITH_FLOW, Status
from units.files.results import Json, number
from units.physics.arrays import Floats, Times, take
from units.physics.constants import KJ, M3_H, MMSCMD, NATURAL_GAS_EMISSION
from units.physics.drive import GasTurbine
from units.physics.machine import Readings

_HOUR = np.timedelta64(1, "h")
_GAP = 3  # usual steps; across a longer pause nothing is known
_LONGEST_STEP = 24  # hours
LONGEST_HOLD = timedelta(hours=_GAP * _LONGEST_STEP)


def hours_held(times: Times, start: np.datetime64, end: np.datetime64) -> Floats:
    """In the period. A row holds until the next; the last, and one before a gap, for the usual step."""
    steps = np.diff(times) / _HOUR
    usual = pd.Series(steps).rolling(9, 1, center=True).median().clip(upper=_LONGEST_STEP).to_numpy()
    held = np.append(np.where(steps > _GAP * usual, usual, steps), usual[-1:] if steps.size else 0)
    return np.asarray(
        np.minimum(held[: times.size], (end - times) / _HOUR) - np.maximum((start - times) / _HOUR, 0)
    ).clip(0)


def unit_totals(
    history: History,
    findings: list[Finding],
    estimates: pd.DataFrame,
    start: np.datetime64,
    end: np.datetime64,
) -> Json:
    """Errors of the flow are taken as common to all rows. Fuel is metered where it can be, or else rated.

    The history starts `LONGEST_HOLD` before the period, since a row from then may hold into it.
    """
    hours = hours_held(history.times, start, end)
    first = int(np.append((hours > 0) | (history.times >= start), True).argmax())
    history, hours = history.between(first, hours.size), hours[first:]
    rows = pd.DataFrame({"time": history.times}).merge(estimates, on="time", how="left")
    readings, has_flow = apply_findings(history, findings).readings, rows["status"].isin(WITH_FLOW).to_numpy()
    is_stopped = (rows["status"] == Status.STOPPED).to_numpy()
    runs = has_flow | (~is_stopped & ~history.stopped & (history.readings["speed"] > 0))
    logged = readings.get("fuel", np.nan * hours)
    metered, (rated, co2) = (
        np.where(runs & (logged > 0), logged, np.nan),
        _rated_fuel(history, readings, rows),
    )
    fuel = np.where(np.isnan(metered), rated, metered) / M3_H * hours
    totals = {
        "running_h": hours[runs].sum(),
        "stopped_h": hours[is_stopped].sum(),
        "unknown_flow_h": hours[runs & ~has_flow].sum(),
        "volume_million_m3": np.nansum(rows["flow_mmscmd"] * hours) / 24,
        "volume_half_width": Z_95 * np.nansum(rows["flow_sd_mmscmd"] * hours) / 24,
        "uncalibrated_h": hours[has_flow & ~rows["calibrated"].eq(True)].sum(),
        "fuel_m3": np.nansum(fuel) if np.isfinite(fuel).any() else np.nan,
        "fuel_metered_h": hours[~np.isnan(metered)].sum(),
        "fuel_unknown_h": hours[runs & np.isnan(fuel)].sum(),
        "co2_t": np.nansum(fuel * co2) / 1000 if np.isfinite(fuel).any() else np.nan,
    }
    return {name: number(float(value), 6) for name, value in totals.items()}


def _rated_fuel(history: History, readings: Readings, rows: pd.DataFrame) -> tuple[Floats, Floats]:
    """Standard m³/s by the turbine's rating, and the kg of CO2 from each m³."""
    fuel, co2 = np.full((2, len(rows)), np.nan)
    work = (rows["flow_mmscmd"] * MMSCMD * rows["head_kj_kg"] * KJ / rows["efficiency"]).to_numpy()
    for own, machine, gas in history.parts(needs_map=False):
        heat = machine.heating_value or gas.heating_value
        co2[own] = heat * (NATURAL_GAS_EMISSION if machine.heating_value else gas.emission_factor)
        if isinstance(turbine := machine.drive, GasTurbine):
            power = work[own] * gas.standard_density / turbine.mechanical_efficiency
            fuel[own] = rated_heat(turbine, take(readings, own), power) / heat
    return fuel, co2
