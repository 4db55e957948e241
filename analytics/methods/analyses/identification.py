"""Inertia or a time constant from a stretch of a unit's log, or why the log cannot tell."""

from dataclasses import dataclass

import numpy as np

from analytics.methods.analyses.requests import IdentificationRequest
from analytics.methods.dynamics.identification import Identified, identify
from analytics.methods.dynamics.signals import filled, hold_rows, span_and_noise, undamped, without_holds
from analytics.methods.flow.profile import Z_95
from analytics.methods.history import History
from analytics.methods.sensors.findings import apply_findings
from analytics.methods.situation import Situation
from units.errors import InputError
from units.files.results import Json, number, numbers, phrase
from units.files.times import format_times
from units.physics.arrays import Floats, Ints, spans, take
from units.physics.constants import RPM
from units.physics.machine import METERS, Readings
from units.physics.meters import best_inlet_flow
from units.text import gettext as _

FEWEST_ROWS, MOST_ROWS = 30, 100_000
_LEAST_SPAN = 0.01  # of the speed
_OVER_NOISE = 10
_SLOWEST_LOG = 60  # s
_LEAST_EXPLAINED, _WIDEST = 0.9, 2.0
_DAMPINGS = (1.0, 3.0)  # s, tried where a meter's own is not given; the interval allows for the first
_NOTABLE = 0.02
_SHOWN = 1500


@dataclass(frozen=True)
class _Load:
    """Shaft power by the passport, its slope by ω²/2, and the relative sd of both."""

    power: Floats
    stiffness: Floats
    sd: float


def run_identification(situation: Situation, history: History, request: IdentificationRequest) -> Json:
    """On the longest stretch of the history in which the unit runs."""
    if history.times.size > MOST_ROWS:
        raise InputError(
            _("The period has over %(rows)d readings. Choose the transient's own.") % {"rows": MOST_ROWS}
        )
    result = {"feasible": False, "unit": history.unit.code, "inertia_kg_m2": None, "time_constant_s": None}
    trusted = apply_findings(history, [])
    rows = _longest_run(history, np.where(trusted.doubts.status == 0, trusted.readings["speed"], np.nan))
    if history.times.size > 1 and (step := _usual_step(history)) > _SLOWEST_LOG:
        return result | {"reason_phrases": [phrase("slow_log", step=step)]}
    if rows.size < FEWEST_ROWS:
        return result | {"reason_phrases": [phrase("few_rows", rows=FEWEST_ROWS)]}
    times = (history.times[rows] - history.times[rows[0]]) / np.timedelta64(1, "s")
    readings = {name: filled(times, values) for name, values in take(trusted.readings, rows).items()}
    speed, fuel = readings["speed"], readings.get("fuel", np.nan * times)
    first, last = format_times(history.times[rows[[0, -1]]], history.station.zone)
    shown = slice(None, None, 1 + rows.size // _SHOWN)
    series = {"time_s": numbers(times[shown]), "speed_rpm": numbers(speed[shown] / RPM)}
    result |= {"from": first, "to": last, "rows": int(rows.size), "series": series}
    if reasons := _lacks(speed, fuel):
        return result | {"reason_phrases": reasons}

    slowest = max(hold_rows(readings[name]) for name in ("speed", "fuel", *METERS) if name in readings)
    readings = {name: without_holds(times, values) for name, values in readings.items()}
    stated = {"flow": request.flow_damping_s, "fuel": request.fuel_damping_s}

    def fitted(is_thorough: bool = False, **damping: float) -> tuple[Identified, _Load | None, list[Json]]:
        flow_damping, fuel_damping = (damping.get(name, own or 0) for name, own in stated.items())
        load, notes = _load(situation, history, readings, times, flow_damping)
        speed, fuel = readings["speed"], undamped(times, readings["fuel"], fuel_damping)
        power, stiffness = (load.power, load.stiffness) if load else (speed**2 / 2, 1 + 0 * speed)
        return identify(times, speed, fuel, power, stiffness, request.drive_lag_s, is_thorough), load, notes

    (found, load, notes), step = fitted(is_thorough=True), float(np.median(np.diff(times)))
    series["model_rpm"] = numbers(found.speed[shown] / RPM)
    if reasons := _doubts(found, step, slowest * step):
        return result | {"reason_phrases": reasons}
    low, high = found.low, found.high
    for name in [name for name, own in stated.items() if own is None and (load or name == "fuel")]:
        rivals = [fitted(False, **{name: seconds}) for seconds in _DAMPINGS]
        rivals_found = [own for own, its_load, _notes in rivals if bool(its_load) == bool(load)]
        if any(found.cost > own.cost_limit for own in rivals_found):
            return result | {"reason_phrases": [phrase("damped")]}
        ratio = rivals_found[0].size / found.size if rivals_found else 1
        if abs(ratio - 1) > _NOTABLE:
            low, high = min(low, found.low * ratio), max(high, found.high * ratio)
            notes.append(phrase(f"unknown_{name}_damping", percent=100 * (ratio - 1)))
    if high > _WIDEST * low:
        return result | {"reason_phrases": [phrase("too_wide", factor=high / low)]}
    ends = np.log([low / found.size, high / found.size])
    if load:
        result["inertia_kg_m2"] = _interval(found.size, np.hypot(ends, Z_95 * load.sd))
    return result | {
        "feasible": True,
        "note_phrases": notes
        + [phrase("drive_lag", lag=found.lag)] * bool(found.lag and not request.drive_lag_s),
        "time_constant_s": _interval(found.time_constant, np.abs(ends)),
        "drive_lag_s": number(found.lag, 3),
        "explained": number(found.explained, 4),
    }


def _usual_step(history: History) -> float:
    return float(np.median(np.diff(history.times) / np.timedelta64(1, "s")))


def _longest_run(history: History, speed: Floats) -> Ints:
    """Rows that have a speed, with no stop and no gap of five steps among them."""
    rows = np.flatnonzero(np.isfinite(speed))
    if rows.size < 2:
        return rows
    steps, runs = np.diff(history.times[rows]).astype(float), ~history.stopped[rows]
    stretches = spans(runs[1:] & runs[:-1] & (steps < 5 * np.median(steps)))
    first, end = max(stretches, key=lambda own: own[1] - own[0], default=(0, -1))
    return rows[first : end + 1]


def _lacks(speed: Floats, fuel: Floats) -> list[Json]:
    (span, noise), reasons = span_and_noise(speed), []
    if span < (least := max(_LEAST_SPAN, _OVER_NOISE * noise)):
        reasons.append(phrase("little_movement", percent=100 * span, least=100 * least))
    if np.isnan(fuel).any():
        return [*reasons, phrase("no_fuel")]
    span, noise = span_and_noise(fuel)
    return reasons or ([phrase("still_fuel")] if span <= max(4 * noise, 0.003) else [])


def _load(
    situation: Situation, history: History, readings: Readings, times: Floats, damping: float
) -> tuple[_Load | None, list[Json]]:
    version = situation.station.passport_at(history.unit.passport, situation.time)
    machine, gas, speed = history.station.machine(history.unit, version), situation.gas, readings["speed"]
    with np.errstate(all="ignore"):
        suction = gas.state(readings["p_in"], readings["t_in"])
        flow, _sd = best_inlet_flow(machine, gas, readings, suction)
    flow = undamped(times, filled(times, flow), damping)
    if version is None or np.isnan(flow * suction.density).any():
        return None, [phrase("apparent")]
    factors, passport = situation.factors(history.unit.code), machine.passport
    if (np.abs(passport.position(flow / factors.flow, speed) - 0.5) > 0.6).mean() > 0.05:
        return None, [phrase("off_map")]

    def power(own: Floats) -> Floats:
        point = factors.apply(passport.at(flow / factors.flow, own), own)
        return (
            flow
            * suction.density
            * point.head
            / point.efficiency
            / (machine.drive.mechanical_efficiency if machine.drive else 1)
        )

    stiffness = (power(1.001 * speed) - power(0.999 * speed)) / (0.002 * speed**2)
    if not (stiffness > 0).all():
        return None, [phrase("off_map")]
    return _Load(
        power(speed), stiffness, float(np.hypot(version.tolerance.head, version.tolerance.efficiency))
    ), []


def _doubts(found: Identified, step: float, slowest_update: float) -> list[Json]:
    if found.explained < _LEAST_EXPLAINED or found.fuel_slope <= 0:
        return [phrase("unexplained", percent=max(100 * found.explained, 0) * (found.fuel_slope > 0))]
    if found.time_constant < 1.5 * step:
        return [phrase("slow_log" if step > 1 else "too_quick", step=step)]
    if slowest_update > step and found.time_constant < 3 * slowest_update:
        return [phrase("held", step=slowest_update)]
    return []


def _interval(value: float, spreads: Floats) -> Json:
    """`spreads` are of ln value, down and up."""
    ends = {"value": value, "low": value * np.exp(-spreads[0]), "high": value * np.exp(spreads[1])}
    return {name: number(own, 4) for name, own in ends.items()}
