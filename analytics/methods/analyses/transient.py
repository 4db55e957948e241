"""Steps and ramps through the nonlinear model."""

import numpy as np

from analytics.methods.analyses.requests import TransientRequest
from analytics.methods.analyses.steady import Steady
from analytics.methods.dynamics.linear import linearise
from analytics.methods.dynamics.model import FLOW, INTAKE, SUCTION, UnitModel
from analytics.methods.dynamics.simulation import Change, Transient, simulate
from units.errors import InputError
from units.files.results import Json, number, numbers, phrase
from units.physics.constants import MJ, MPA, MW, RPM
from units.text import gettext as _

INPUTS = {"fuel": INTAKE, "flow": FLOW, "p_in": SUCTION}
_LONGEST = 86_400


def run_transient(steady: Steady, request: TransientRequest) -> Json:
    """`feasible` is false if the unit left its map; the series then end there."""
    changes = [Change(INPUTS[own.input], own.percent / 100, own.at_s, own.over_s) for own in request.changes]
    corners = np.array([time + 1e-6 for own in changes for time in (own.start, own.start + own.duration)])
    for name, index in INPUTS.items():
        if (
            sum((own.at(corners) for own in changes if own.input == index), 0 * corners)
            < (-0.9 if index else -1)
        ).any():
            raise InputError("changes: " + _("together they leave too little of %(input)s") % {"input": name})
    duration = request.duration_s or min(corners.max() + settling_time(steady.model), _LONGEST)
    transient = simulate(steady.model, changes, duration)
    signals = transient.signals
    least = int(np.argmin(np.nan_to_num(signals.surge_margin)))
    energies = {
        "drive": transient.drive_energy,
        "shaft": transient.shaft_energy,
        "rotor": transient.rotor_energy,
    }
    return (
        steady.heading(signals)
        | ending(steady, transient)
        | {
            "duration_s": number(transient.times[-1], 5),
            "least_surge_margin": {
                "value": number(
                    0
                    if steady.edge_name(transient.left_map or "") == "surge"
                    else signals.surge_margin[least],
                    4,
                ),
                "time_s": number(transient.times[-1 if transient.left_map == "surge" else least], 4),
            },
            "energy_mj": {name: number(value / MJ) for name, value in energies.items()},
            "series": series(steady, transient),
        }
    )


def settling_time(model: UnitModel) -> float:
    """Seven of the longest time constants, rounded."""
    return float(f"{min(7 * linearise(model).slowest, _LONGEST):.2g}")


def ending(steady: Steady, transient: Transient) -> Json:
    if transient.left_map is None:
        return {"left_map": None}
    edge = steady.edge_name(transient.left_map)
    reason = phrase("left_map", edge=edge, time=round(transient.times[-1], 3))
    return {"feasible": False, "left_map": edge, "reason_phrases": [reason]}


def series(steady: Steady, transient: Transient) -> Json:
    signals = transient.signals
    columns = {
        "time_s": transient.times,
        steady.intake_name: transient.inputs[INTAKE] / MW,
        "speed_rpm": signals.speed / RPM,
        "mass_flow_kg_s": signals.mass_flow,
        "p_in_mpa": signals.p_in / MPA,
        "p_out_mpa": signals.p_out / MPA,
        "drive_power_mw": signals.drive_power / MW,
        "power_mw": signals.shaft_power / MW,
        "surge_margin": signals.surge_margin,
    }
    return {name: numbers(values) for name, values in columns.items()}
