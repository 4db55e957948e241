"""What explains an optimum: its rivals, the savings, the paper's table and curves, and the envelope."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from optimizer.solver.comparisons import Split, next_best, speed_curves, splits, usual_practice
from optimizer.solver.nearest import envelope
from optimizer.solver.problem import Problem
from optimizer.solver.regime import Regime
from optimizer.solver.running import as_it_ran
from optimizer.solver.search.optimum import cheapest
from optimizer.solver.studies.figures import beside, describe, mmscmd, value_of
from optimizer.solver.studies.setup import Setup
from units.files.results import Json, number
from units.physics.constants import M3_MIN, MPA, MW, RPM, ZERO_CELSIUS
from units.physics.drive import has_known_intake


def explain(setup: Setup, problem: Problem, best: Regime | None, progress: Callable[[float], None]) -> Json:
    """Without a best regime, or with one in which nothing runs, only the envelope is filled."""
    parts: dict[str, Callable[[Setup, Problem, Regime], Any]] = {
        "next_best": _next_best,
        "usual_practice": _usual_practice,
        "running": _running,
        "splits": _splits,
        "speed_curves": _speed_curves,
    }
    explanation: Json = dict.fromkeys(parts)
    for done, (name, part) in enumerate(parts.items() if best and best.points else (), 1):
        progress(done / (len(parts) + 2))
        explanation[name] = best and part(setup, problem, best)
    progress(0.85)
    return explanation | {"envelope": _envelope(problem)}


def _next_best(setup: Setup, problem: Problem, best: Regime) -> list[Json]:
    return [beside(setup, problem, regime, best) for regime in next_best(problem, best)]


def _usual_practice(setup: Setup, problem: Problem, best: Regime) -> Json | None:
    usual = usual_practice(problem, best)
    return beside(setup, problem, usual, best) if usual else None


def _running(setup: Setup, problem: Problem, best: Regime) -> Json | None:
    """`as_it_runs` is beside the optimum for its own duty; `kept` is its units at the duty asked."""
    running = setup.inputs.running
    if running is None:
        return None
    codes, chosen = running.codes, [point.setting.unit for point in best.points]
    kept = cheapest(problem.with_running(codes)) if codes and set(codes) <= problem.units.keys() else None
    result: Json = {
        "time": running.time.astimezone(setup.inputs.station.zone).isoformat(),
        "codes": codes,
        "doubtful": running.doubtful,
        "start": [code for code in chosen if code not in codes],
        "stop": [code for code in codes if code not in chosen],
        "kept": kept and beside(setup, problem, kept.regime, best),
        "as_it_runs": None,
    }
    station = setup.inputs.station
    drives = [station.drive_of(station.units[code]) for code in codes]
    if running.turning or (setup.objective != "power" and not all(map(has_known_intake, drives))):
        return result
    whole = replace(problem, sections=setup.plant.sections())
    if running.t_air_c is not None:
        whole = whole.with_duty(t_air=running.t_air_c + ZERO_CELSIUS)
    if found := as_it_ran(whole, [unit.build() for unit in running.units]):
        own_problem, regime = found
        own_problem = replace(own_problem, sections=problem.sections)
        if optimum := cheapest(own_problem):
            result["as_it_runs"] = beside(setup, own_problem, regime, optimum.regime) | {
                "p_in_mpa": number(own_problem.duty.p_in / MPA, 5),
                "optimum": describe(setup, own_problem, optimum.regime),
            }
    return result


def _splits(setup: Setup, problem: Problem, best: Regime) -> list[Json]:
    rows = splits(problem, best)

    def value(row: Split) -> float | None:
        regimes = [regime for regime in row.regimes if regime]
        return sum(value_of(setup, regime) for regime in regimes) if len(regimes) == 2 else None

    worst = max((value(row) or 0 for row in rows), default=0)
    return [
        {
            "share": round(row.share, 4),
            "ratio": number(row.share / (1 - row.share), 4) if row.share < 1 - 1e-6 else None,
            "is_optimum": row.is_optimum,
            "value": number(own := value(row)),
            "to_worst": number(own / worst, 5) if own is not None and worst else None,
            "shops": [
                {"code": shop.code, "flow_mmscmd": number(mmscmd(problem, share * problem.mass_flow), 5)}
                | _shop_row(regime)
                for shop, share, regime in zip(
                    problem.shops, (1 - row.share, row.share), row.regimes, strict=True
                )
            ],
        }
        for row in rows
    ]


def _shop_row(regime: Regime | None) -> Json:
    """Speed and power are the means of the running units, over their nominal ones."""
    points = regime.points if regime else ()
    speeds = [point.setting.speed / point.setting.aggregate.passport.nominal_speed for point in points]
    powers = [
        point.shaft_power / drive.nominal_power
        for point in points
        if (drive := point.setting.aggregate.drive)
    ]
    return {
        "units": len(points) if regime else None,
        "inlet_flow_m3_min": regime and number(sum(p.inlet_flow for p in points if p.stage == 1) / M3_MIN, 5),
        "relative_speed": number(float(np.mean(speeds)), 4) if speeds else None,
        "relative_power": number(float(np.mean(powers)), 4) if powers else None,
        "recycles": any(point.setting.recycle for point in points),
    }


def _speed_curves(setup: Setup, problem: Problem, best: Regime) -> list[Json]:
    return [
        {
            "passport": curve.aggregate.passport_code,
            "unit": curve.unit,
            "p_in_mpa": number(curve.span.p_in / MPA, 4),
            "p_out_mpa": number(curve.span.p_out / MPA, 4),
            "speed_rpm": (curve.speed / RPM).round(1).tolist(),
            "flow_mmscmd": (curve.flow * mmscmd(problem, 1)).round(3).tolist(),
            "power_mw": (curve.shaft_power / MW).round(3).tolist(),
        }
        for curve in speed_curves(problem, best)
    ]


def _envelope(problem: Problem) -> list[Json]:
    return [
        {
            "pressure_ratio": number(row.p_out / problem.duty.p_in, 5),
            "least_unrecycled_mmscmd": row.least_unrecycled
            and number(mmscmd(problem, row.least_unrecycled), 4),
            "most_mmscmd": number(mmscmd(problem, row.most), 4),
        }
        for row in (envelope(problem) if problem.units else [])
    ]
