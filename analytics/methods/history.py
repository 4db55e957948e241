"""Estimates for a unit's history, in the clean form's units: what commands, workers and pages all call."""

import numpy as np
import pandas as pd

from analytics.methods.estimation import FlowEstimate, estimate_flow
from analytics.methods.verdict import STATUS_CODES, Reason, Status, explain_all
from units.files.gas_samples import GasHistory
from units.files.quantities import PROCESS_COLUMNS, from_si, to_si
from units.files.station_spec import StationSpec, UnitSpec
from units.physics.arrays import groups, put, take
from units.physics.constants import KJ, M3_MIN, MMSCMD

NUMBER_COLUMNS = ["flow_mmscmd", "flow_sd_mmscmd", "inlet_flow_m3_min", *PROCESS_COLUMNS, "objective"]
EXTRA_COLUMNS = ["head_kj_kg", "efficiency", "surge_margin"]
GAS_MODELS = ["gerg2008", "bwr", "ontp"]
"""A row's `gas_model` is an index into this, and is stored."""


def estimate_history(
    station: StationSpec, unit: UnitSpec, table: pd.DataFrame, gas: GasHistory
) -> pd.DataFrame:
    """Estimate each row of one unit's clean table, with the passport version and the gas of its time.

    `passport` is the index into the station's versions of the unit's passport, or -1 before the first.
    """
    times, readings = table["time"].to_numpy(), to_si(table)
    versions = station.passport_versions(unit.passport)
    starts = np.array([station.passport_start(v).replace(tzinfo=None) for v in versions], "datetime64[us]")
    version_of_row = starts.searchsorted(times, "right") - 1
    estimate, gas_model = FlowEstimate.blank(len(table)), np.zeros(len(table), np.int16)
    for version, dated in groups(version_of_row):
        if version < 0:
            estimate.verdicts.reject(dated, Status.FAILED, Reason.NO_PASSPORT)
            continue
        machine = station.machine(unit, versions[version])
        for members, model in gas.by_model(times[dated]):
            rows = dated[members]
            put(estimate, rows, estimate_flow(machine, model, take(readings, rows)))
            gas_model[rows] = GAS_MODELS.index(model.model)
    return pd.DataFrame(
        {
            "time": times,
            "status": estimate.verdicts.status,
            "reasons": estimate.verdicts.reasons,
            "subjects": estimate.verdicts.subjects,
            "flow_mmscmd": estimate.flow / MMSCMD,
            "flow_sd_mmscmd": estimate.flow_sd / MMSCMD,
            "inlet_flow_m3_min": estimate.inlet_flow / M3_MIN,
            **from_si(estimate.readings),
            "objective": estimate.objective,
            "head_kj_kg": estimate.head / KJ,
            "efficiency": estimate.efficiency,
            "surge_margin": estimate.surge_margin,
            "passport": version_of_row,
            "gas_model": gas_model,
            "gas_sample_time": gas.sample_times(times),
        },
        index=table.index,
    )


def estimate_station(station: StationSpec, table: pd.DataFrame, gas: GasHistory) -> pd.DataFrame:
    """The table of `gpa estimate`, for a clean table that is ordered by unit and is not empty."""
    units = station.units
    result = pd.concat(
        estimate_history(station, units[str(code)], rows, gas) for code, rows in table.groupby("unit")
    )
    index, explanations = explain_all(result["reasons"].to_numpy(), result["subjects"].to_numpy())
    result["unit"] = table["unit"]
    result["status"] = pd.Categorical.from_codes(result["status"], pd.Index(STATUS_CODES))
    result["reason"] = np.array(explanations, object)[index]
    return result[["time", "unit", "status", *NUMBER_COLUMNS, "reason", *EXTRA_COLUMNS]]
