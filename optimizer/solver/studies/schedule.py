"""A schedule for a day or a week of duties."""

import math
from collections.abc import Callable, Iterator
from datetime import timedelta

from optimizer.solver.commitment import Rules, UnitState
from optimizer.solver.schedule import OutOfReach, Period, Schedule, plan_schedule
from optimizer.solver.studies.figures import VALUES, describe
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.optimum import out_of_reach
from optimizer.solver.studies.requests import ScheduleRequest, UnitRules
from optimizer.solver.studies.setup import Setup
from units.errors import InputError
from units.files.results import Json, number, phrase
from units.files.schema import in_utc
from units.physics.constants import HOUR
from units.text import gettext as _

_SUMS = {
    "power_mw": "energy_mwh",
    "fuel_mw": "fuel_mwh",
    "electricity_mw": "electricity_mwh",
    "fuel_m3_h": "fuel_m3",
    "co2_t_h": "co2_t",
    "cost_per_h": "cost",
}


def make_schedule(
    inputs: Inputs, request: ScheduleRequest, progress: Callable[[float], None]
) -> Iterator[Json]:
    setup = Setup(inputs, request)
    periods = [Period(own.duty(inputs.station.p_atm_kpa), own.hours * HOUR) for own in request.periods]
    problems = [setup.problem(period.duty) for period in periods]
    if not problems[0].units:
        raise InputError(_("No unit is available."))
    running = inputs.running.codes if inputs.running else []
    rules, states = {}, {}
    for code in inputs.station.units:
        own = request.units.get(code, UnitRules())
        given = request.model_dump(include={"start_cost", "min_run_h", "min_rest_h"}) | own.document()
        rules[code] = Rules(*(given[name] * HOUR for name in ("start_cost", "min_run_h", "min_rest_h")))
        states[code] = UnitState(given.get("running", code in running), given.get("for_h", math.inf) * HOUR)
    result = setup.heading(period.duty for period in periods)
    try:
        schedule = plan_schedule(
            problems[0], periods, rules, {code: states[code] for code in problems[0].units}, progress
        )
    except OutOfReach as error:
        reasons = [phrase("rules")]
        if error.periods:
            reasons = [phrase("periods", periods=", ".join(str(index + 1) for index in error.periods))]
            reasons += out_of_reach(setup, problems[error.periods[0]])["reason_phrases"]
        yield result | {"feasible": False, "reason_phrases": reasons, "periods": []}
        return
    before = frozenset(code for code, state in states.items() if state.is_running)
    rows = [describe(setup, *pair) for pair in zip(problems, schedule.regimes, strict=True)]
    rows = [row | own for row, own in zip(rows, _timing(inputs, request, schedule, before), strict=True)]
    starts = [rules[code].start_cost for row in rows for code in row["start"]]
    cost = sum(r.cost * p.seconds for r, p in zip(schedule.regimes, periods, strict=True)) + sum(starts)
    yield result | {
        "feasible": True,
        "value": number(
            sum(row[VALUES[setup.objective]] * row["hours"] for row in rows) + sum(starts) / HOUR
        ),
        "starts": len(starts),
        "start_cost": number(sum(starts) / HOUR),
        **{total: _sum(rows, rate) for rate, total in _SUMS.items()},
        "bound": number(max(1 - schedule.floor / cost, 0), 2) if cost else 0,
        "line_ups": schedule.line_ups,
        "has_all_line_ups": schedule.has_all_line_ups,
        "running_before": [code for code in states if code in before],
        "periods": rows,
    }


def _timing(
    inputs: Inputs, request: ScheduleRequest, schedule: Schedule, before: frozenset[str]
) -> Iterator[Json]:
    zone, codes = inputs.station.zone, list(inputs.station.units)
    next_hour = inputs.time.astimezone(zone).replace(minute=0, second=0, microsecond=0)
    time = in_utc(request.start, zone) if request.start else in_utc(next_hour, zone) + timedelta(hours=1)
    for period, running in zip(request.periods, schedule.running, strict=True):
        yield {
            "time": time.astimezone(zone).isoformat(),
            "hours": period.hours,
            "p_in_mpa": period.p_in_mpa,
            "start": [code for code in codes if code in running - before],
            "stop": [code for code in codes if code in before - running],
        }
        time, before = time + timedelta(hours=period.hours), running


def _sum(rows: list[Json], rate: str) -> float | None:
    return None if any(row[rate] is None for row in rows) else number(sum(r[rate] * r["hours"] for r in rows))
