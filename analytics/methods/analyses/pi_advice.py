"""PI settings for a regime and over the map, with the closed loop's responses. Advice only."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from analytics.methods.analyses.requests import ControlRequest
from analytics.methods.analyses.steady import Steady
from analytics.methods.analyses.transient import ending, series
from analytics.methods.dynamics.model import FLOW, INTAKE, UnitModel
from analytics.methods.dynamics.simulation import Change, simulate
from analytics.methods.dynamics.tuning import Actuator, Controller, Loop, Settings, tune
from units.files.results import Json, number, numbers, phrase
from units.physics.constants import MMSCMD, MPA, MW, RPM

SET_POINT_STEP, FLOW_STEP = 0.005, -0.02
_SPEEDS, _LOADS = 4, 3
_SETTLED = 0.05


def advise(steady: Steady, request: ControlRequest, progress: Callable[[float], None]) -> Json:
    actuator, limits = Actuator(request.lag_s, request.delay_s), (request.max_sensitivity, request.max_gain)
    loop, result = Loop(steady.model, actuator), steady.heading()
    if not loop.is_controllable:
        return result | {"feasible": False, "reason_phrases": [phrase("uncontrollable")]}
    settings, loops = tune([loop], *limits), [Loop(model, actuator) for model in _over_the_map(steady)]
    progress(0.3)
    able = [loop, *(own for own in loops if own.is_controllable)]
    common = tune(able, *limits)
    margins = [own.margins(common) for own in able]
    schedule = [
        _regime(own.model) | _describe(own, tune([own], *limits) if own.is_controllable else None)
        for own in loops
    ]
    progress(0.5)
    responses, saturates = _responses(steady, loop, actuator, settings)
    result["note_phrases"] += [phrase("saturates")] * saturates
    return (
        result
        | responses
        | {
            "settings": _describe(loop, settings),
            "schedule": schedule,
            "whole_range": {
                "gain": number(common.gain, 3),
                "integral_time_s": number(common.integral_time, 3),
                "gain_margin": number(min(own.gain for own in margins), 3),
                "phase_margin_deg": number(min(own.phase for own in margins), 3),
            },
        }
    )


def _over_the_map(steady: Steady) -> Iterator[UnitModel]:
    """At this suction, from the surge margin to near choke, as far as the power and the pressure may go."""
    model, limits = steady.model, steady.situation.station.limits_of(steady.unit).build()
    passport = model.passport
    density = model.gas.state(np.array([model.p_in]), np.array([model.t_in])).density.item()
    for speed in np.linspace(*passport.speed_range, _SPEEDS):
        least, most = passport.flow_range(speed)
        least = np.fmax(least, passport.surge_flow(speed) * (1 + limits.surge_margin))
        for flow in np.linspace(least, least + 0.95 * (most - least), _LOADS) if least < most else ():
            own = replace(model, speed=float(speed), mass_flow=float(flow) * model.factors.flow * density)
            if own.steady.shaft_power <= model.drive.available and own.steady.p_out <= limits.p_out_max:
                yield own


def _regime(model: UnitModel) -> Json:
    return {
        "speed_rpm": number(model.speed / RPM, 5),
        "flow_mmscmd": number(model.mass_flow / float(model.gas.standard_density) / MMSCMD, 4),
        "p_out_mpa": number(model.steady.p_out.item() / MPA, 4),
    }


def _describe(loop: Loop, settings: Settings | None) -> Json:
    if settings is None:
        return {"gain": None}
    margins, per_share = loop.margins(settings), loop.model.inputs[INTAKE] / loop.model.steady.p_out.item()
    figures = {
        "gain": settings.gain,
        "gain_mw_per_mpa": settings.gain * per_share * MPA / MW,
        "integral_time_s": settings.integral_time,
        "gain_margin": margins.gain,
        "phase_margin_deg": margins.phase,
        "crossover_rad_s": margins.crossover,
        "sensitivity": margins.sensitivity,
    }
    return {name: number(value, 4) for name, value in figures.items()}


def _responses(steady: Steady, loop: Loop, actuator: Actuator, settings: Settings) -> tuple[Json, bool]:
    """Of the nonlinear model, to steps of the set point and of flow; and whether the drive saturated."""
    model, p_out = steady.model, steady.model.steady.p_out.item()
    long = np.linspace(0, 12 * max(settings.integral_time, 2 / loop.margins(settings).crossover), 2000)
    unsettled = long[np.abs(loop.step_response(settings, long) - 1) > 0.01].max()
    times = np.linspace(0, float(f"{1.5 * unsettled:.2g}"), 300)
    runs = {
        name: simulate(model, changes, times[-1], Controller(model, actuator, settings, share))
        for name, changes, share in (
            ("set_point", [], SET_POINT_STEP),
            ("flow", [Change(FLOW, FLOW_STEP)], 0),
        )
    }
    result = {
        name: {"left_map": ending(steady, run)["left_map"], **series(steady, run)}
        for name, run in runs.items()
    }
    step = runs["set_point"]
    reached = (step.signals.p_out / p_out - 1) / SET_POINT_STEP
    is_settled = step.left_map is None and abs(reached[-1] - 1) < _SETTLED
    result["set_point"] |= {
        "percent": 100 * SET_POINT_STEP,
        "overshoot": number(max(reached.max() - 1, 0), 3) if is_settled else None,
        "settling_s": number(step.times[np.abs(reached - 1) > _SETTLED].max(), 3) if is_settled else None,
        "linear": {
            "time_s": numbers(times),
            "p_out_mpa": numbers(p_out * (1 + SET_POINT_STEP * loop.step_response(settings, times)) / MPA),
        },
    }
    result["flow"] |= {"percent": 100 * FLOW_STEP}
    powers = np.concatenate([run.signals.drive_power for run in runs.values()])
    return {"responses": result}, bool(powers.max() >= 0.9999 * model.drive.available or powers.min() <= 1)
