"""A regime set by hand, beside the optimum for the flow that it gives."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

import numpy as np

from optimizer.solver.by_hand import NoBalance, balance
from optimizer.solver.plan import Place, Plan, Setting, Stage
from optimizer.solver.problem import Problem
from optimizer.solver.regime import Point
from optimizer.solver.search.optimum import cheapest
from optimizer.solver.studies.figures import beside, by_limit, describe
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.requests import UnitSetting, WhatIfRequest
from optimizer.solver.studies.setup import Setup, check_units
from units.errors import InputError, quoted
from units.files.results import Json, phrase
from units.files.schema import unknown_name
from units.physics.constants import MMSCMD, MPA, RPM
from units.text import gettext as _

_OFF_MAP = {"surge", "choke", "data", "speed_min", "speed_max"}


def evaluate(inputs: Inputs, request: WhatIfRequest, progress: Callable[[float], None]) -> Iterator[Json]:
    """`feasible` is false if there is no steady regime, or one that breaks a limit; that has figures."""
    setup = Setup(inputs, request)
    problem, plan = plan_by_hand(setup, request)
    result = setup.heading([problem.duty])
    result["note_phrases"] += [phrase("unlisted", shop=code) for code in _unlisted(problem, plan)]
    by_flow = [unit.code for unit in request.units if unit.speed_rpm is None]
    try:
        regime = balance(problem, plan, by_flow)
    except NoBalance as error:
        reason = phrase("too_slow" if error.is_too_slow else "too_fast", unit=error.unit)
        yield result | {"feasible": False, "reason_phrases": [reason], **describe(setup, problem, None)}
        return
    if backwards := [point.setting.unit for point in regime.points if point.setting.flow < 0]:
        reason = phrase("backwards", unit=backwards[0])
        yield result | {"feasible": False, "reason_phrases": [reason], **describe(setup, problem, None)}
        return
    broken = by_limit(regime.points, lambda point: point.broken)
    result |= {"feasible": not broken, "reason_phrases": [phrase("broken", limits=broken)] * bool(broken)}
    result["note_phrases"] += [phrase("off_map")] * bool(_OFF_MAP & broken.keys())
    flat = [p.setting.unit for p in regime.points if p.setting.unit not in by_flow and _is_flat(p)]
    result["note_phrases"] += [phrase("flat", units=", ".join(flat))] * bool(flat)
    result["note_phrases"] += [phrase("falling")] * any(stage.p_out < stage.p_in for stage in regime.plan)
    fitted = setup.problem(replace(problem.duty, flow=regime.flow / problem.standard_density))
    if optimum := cheapest(fitted):
        best = optimum.regime
        yield result | beside(setup, problem, regime, best) | {"optimum": describe(setup, fitted, best)}
    else:
        yield result | describe(setup, problem, regime)


def plan_by_hand(setup: Setup, request: WhatIfRequest) -> tuple[Problem, Plan]:
    problem = setup.problem(request.duty(setup.inputs.station.p_atm_kpa), wheels=True)
    _check(setup, problem, request)
    return problem, _starting_plan(problem, request.units)


def _is_flat(point: Point) -> bool:
    """Whether a flow 5% away on its speed line has its head within 0.1%."""
    line = point.setting.aggregate.along(np.linspace(0, 1, 201), np.array(point.setting.speed))
    is_far = np.abs(line.inlet_flow / point.inlet_flow - 1) > 0.05
    return bool((is_far & (np.abs(line.head / point.head - 1) < 1e-3)).any())


def _check(setup: Setup, problem: Problem, request: WhatIfRequest) -> None:
    codes = [unit.code for unit in request.units]
    check_units(setup.inputs, "units", codes)
    if request.p_out_mpa <= request.p_in_mpa:
        raise InputError("p_out_mpa: " + _("it must be above the suction pressure for a unit to run"))
    for unit in request.units:
        place = f"units[{codes.index(unit.code)}]: "
        if codes.count(unit.code) > 1:
            raise InputError(place + _("the code %(code)s comes twice") % {"code": quoted(unit.code)})
        if unit.code not in problem.units:
            message = _("unit %(unit)s cannot run: it is unavailable, or has no passport")
            raise InputError(place + message % {"unit": quoted(unit.code)})
        wheels = [wheel.passport_code for wheel in problem.units[unit.code].wheels]
        if unit.passport not in (None, *wheels):
            raise InputError(f"{place}passport: {unknown_name(str(unit.passport), wheels)}")
        if unit.throttle_mpa > 0.7 * request.p_in_mpa:
            raise InputError(place + _("throttling takes most of the suction pressure"))


def _starting_plan(problem: Problem, settings: list[UnitSetting]) -> Plan:
    """Every stage starts with an equal pressure ratio."""
    by_code, duty = {setting.code: setting for setting in settings}, problem.duty
    shops = []
    for index, section in enumerate(problem.sections):
        for shop in section.shops:
            own = sorted((by_code[u.code] for u in shop.units if u.code in by_code), key=lambda s: s.stage)
            stages = [list(stage) for _number, stage in groupby(own, lambda setting: setting.stage)]
            if own and own[-1].stage != len(stages):
                raise InputError(
                    "units: " + _("shop %(shop)s has an empty stage") % {"shop": quoted(shop.code)}
                )
            shops += [(index, shop.code, stages)] if own else []
    sections = sorted({index for index, _code, _stages in shops})
    in_series = [
        s for _index, _code, stages in shops if sections[1:] or stages[1:] for own in stages for s in own
    ]
    if any(setting.speed_rpm is None for setting in in_series):
        raise InputError("units: " + _("units in series are set by speed, since they share one flow"))
    headers, plan = np.geomspace(duty.p_in, duty.p_out, len(sections) + 1), []
    for index, code, stages in shops:
        at = sections.index(index)
        pressures = np.geomspace(headers[at], headers[at + 1], len(stages) + 1).tolist()
        for number, stage in enumerate(stages):
            p_in, p_out = pressures[number : number + 2]
            t_in = duty.t_in * (p_in / duty.p_in) ** 0.28
            members = tuple(_setting(problem, setting, p_in, t_in) for setting in stage)
            plan.append(Stage(Place(index, code, number), p_in, t_in, p_out, members))
    return tuple(plan)


def _setting(problem: Problem, given: UnitSetting, p_in: float, t_in: float) -> Setting:
    wheels, per_mmscmd = problem.units[given.code].wheels, MMSCMD * problem.standard_density
    wheel = next(wheel for wheel in wheels if given.passport in (None, wheel.passport_code))
    speed = given.speed_rpm * RPM if given.speed_rpm else wheel.passport.nominal_speed
    density = problem.gas.state(np.array([p_in]), np.array([t_in])).density
    usual = (wheel.along(np.array(0.6), np.array(speed)).inlet_flow * density).item()
    recycle = given.recycle_mmscmd * per_mmscmd
    flow = usual - recycle if given.flow_mmscmd is None else given.flow_mmscmd * per_mmscmd
    return Setting(given.code, wheel, speed, flow, recycle, given.throttle_mpa * MPA)


def _unlisted(problem: Problem, plan: Plan) -> Iterator[str]:
    for shop in problem.shops:
        stages = [{s.unit for s in stage.settings} for stage in plan if stage.place.shop == shop.code]
        listed = [list(map(set, configuration)) for configuration in shop.configurations]
        if stages and (stages not in listed if listed else len(stages) > shop.max_stages):
            yield shop.code
