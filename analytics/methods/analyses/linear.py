"""The linear model in users' units, through python-control."""

from typing import Any

import control
import numpy as np

from analytics.methods.analyses.gas_fit import describe_gas_fit
from analytics.methods.analyses.requests import LinearRequest
from analytics.methods.analyses.steady import Steady
from analytics.methods.analyses.transient import ending, settling_time
from analytics.methods.dynamics.linear import Linear, block_gains, linearise, rotor_response
from analytics.methods.dynamics.simulation import Change, simulate
from units.files.results import Json, number, numbers, phrase
from units.physics.constants import MPA, MW, RPM

_STATES = {"speed_rpm": RPM, "mass_flow_kg_s": 1, "p_in_mpa": MPA, "p_out_mpa": MPA}
_OUTPUTS = {"speed_rpm": RPM, "p_out_mpa": MPA, "compressor_flow_kg_s": 1, "power_mw": MW}
_INPUT_SCALES = np.array([MW, 1, MPA])
_KNM = 1e3
_DIGITS = 10


def run_linear(steady: Steady, request: LinearRequest) -> Json:
    model, result = steady.model, steady.heading()
    linear, (time_constant, gain) = linearise(model), rotor_response(model)
    system, per_mw = _system(steady, linear), number(gain * MW / RPM)
    result["note_phrases"] += [] if linear.is_stable else [phrase("unstable")]
    result |= {
        "rotor": {
            "inertia_kg_m2": model.inertia,
            "time_constant_s": number(time_constant),
            "rpm_per_fuel_mw": per_mw if steady.intake_name == "fuel_mw" else None,
            "rpm_per_intake_mw": per_mw,
        },
        "stable": linear.is_stable,
        "poles": _roots(system.poles()),
        "gains": _gains(steady),
        "state_space": {name: [numbers(row, _DIGITS) for row in getattr(system, name)] for name in "ABCD"}
        | {"states": system.state_labels, "inputs": system.input_labels, "outputs": system.output_labels},
        "transfer_functions": [
            _transfer(system, i, o) for i in system.input_labels for o in system.output_labels
        ],
        "gas_fit": describe_gas_fit(model),
    }
    if request.responses:
        steps = [_step(steady, system, index, request.step_percent / 100) for index in range(3)]
        result |= {"steps": steps, "bode": _bode(system)}
    return result


def _system(steady: Steady, linear: Linear) -> Any:
    states = dict(list(_STATES.items())[: len(linear.a)])
    x, y = (np.array(list(scales.values()), float) for scales in (states, _OUTPUTS))
    held = ["demand_kg_s", "p_supply_mpa"] if steady.model.piping else ["mass_flow_kg_s", "p_in_mpa"]
    return control.ss(
        linear.a * x / x[:, None],
        linear.b * _INPUT_SCALES / x[:, None],
        linear.c * x / y[:, None],
        linear.d * _INPUT_SCALES / y[:, None],
        states=list(states),
        inputs=[steady.intake_name, *held],
        outputs=list(_OUTPUTS),
    )


def _roots(roots: np.ndarray) -> list[list[float | None]]:
    return [numbers([root.real, root.imag]) for root in np.sort_complex(roots)[::-1]]


def _transfer(system: Any, source: str, target: str) -> Json:
    """Polynomials of s, from the constant term up, scaled so that the denominator's is 1."""
    function = control.ss2tf(system[target, source])
    numerator, denominator = function.num[0][0][::-1], function.den[0][0][::-1]
    # Rounding leaves terms that would matter only far above the fastest pole, or far below the slowest.
    poles = np.abs(system.poles())
    sizes = np.abs(numerator) * np.array([[poles.min()], [poles.max()]]) ** np.arange(numerator.size)
    numerator = np.where((sizes > 1e-6 * sizes.max(axis=1, keepdims=True)).any(axis=0), numerator, 0)
    numerator = np.trim_zeros(numerator, "b") if numerator.any() else np.zeros(1)
    return {
        "input": source,
        "output": target,
        "gain": number(numerator[0] / denominator[0]),
        "numerator": numbers(numerator / denominator[0], _DIGITS),
        "denominator": numbers(denominator / denominator[0], _DIGITS),
    }


def _gains(steady: Steady) -> Json:
    causes = {
        "intake": (steady.intake_name, MW),
        "speed": ("speed_rpm", RPM),
        "mass_flow": ("mass_flow_kg_s", 1),
        "p_in": ("p_in_mpa", MPA),
        "p_out": ("p_out_mpa", MPA),
    }
    gains = {}
    for effect, own in block_gains(steady.model).items():
        name, scale = ("p_out_mpa", MPA) if effect == "p_out" else (f"{effect}_knm", _KNM)
        gains[name] = {
            causes[cause][0]: number(gain * causes[cause][1] / scale) for cause, gain in own.items()
        }
    return gains


def _step(steady: Steady, system: Any, index: int, share: float) -> Json:
    """`deviation` is the largest gap between the two models, over the nonlinear one's largest change."""
    model, source = steady.model, system.input_labels[index]
    transient = simulate(model, [Change(index, share)], settling_time(model))
    times, size = transient.times, share * model.inputs[index] / _INPUT_SCALES[index]
    # python-control wants even times; the solver's are close where things happen, so the modes are summed.
    poles, modes = np.linalg.eig(system.A)
    states = (
        modes
        @ (np.expm1(np.outer(poles, times)) * (np.linalg.solve(modes, system.B[:, index]) / poles)[:, None])
    ).real
    linear = size * (system.C @ states + np.outer(system.D[:, index], times > 0))
    result = {
        "input": source,
        "size": number(size),
        "left_map": ending(steady, transient)["left_map"],
        "time_s": numbers(times),
    }
    for row, values in enumerate((transient.signals.speed / RPM, transient.signals.p_out / MPA)):
        change = values - values[0]
        result[system.output_labels[row]] = {
            "linear": numbers(linear[row], 5),
            "nonlinear": numbers(change, 5),
            "deviation": number(np.abs(linear[row] - change).max() / np.abs(change).max(), 3)
            if change.any()
            else None,
        }
    return result


def _bode(system: Any) -> Json:
    poles = np.abs(system.poles())
    frequencies, curves = np.geomspace(poles.min() / 100, poles.max() * 100, 200), []
    for source in system.input_labels:
        for target in system.output_labels[:2]:
            response = control.frequency_response(system[target, source], frequencies)
            magnitude, phase = (
                20 * np.log10(np.maximum(response.magnitude, 1e-30)),
                np.degrees(np.unwrap(response.phase)),
            )
            curves.append(
                {
                    "input": source,
                    "output": target,
                    "gain_db": numbers(magnitude, 5),
                    "phase_deg": numbers(phase, 5),
                }
            )
    return {"rad_s": numbers(frequencies, 5), "curves": curves}
