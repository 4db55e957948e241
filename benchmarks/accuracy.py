"""The figures of docs/validation.md that come from simulated histories.

python -m benchmarks.accuracy
"""

from typing import Any

import numpy as np
import pandas as pd

from analytics.methods.whole_log import diagnose_log, estimate_log
from tests.support import seasons, simulator, stations

ROWS, SEEDS = 10_000, 40
TOLERANT = stations.REDUCED | {"tolerance": {"head": 0.03, "efficiency": 0.02}}
BWR = {"model": "bwr", "density_std_kg_m3": 0.67857}


def flow(
    name: str, passport: dict[str, Any], composition: dict[str, float], gas: dict[str, Any] | None = None
) -> None:
    rng, tolerance = np.random.default_rng(list(name.encode())), passport["tolerance"]
    factors = {f"{key}_factor": rng.lognormal(0, sd, ROWS) for key, sd in tolerance.items()}
    truth = simulator.history(passport, composition, ROWS, rng, flows=(160, 268), **factors)
    table, spec = (
        simulator.logged(truth, rng),
        stations.spec(passport, gas=gas or {"composition": composition}),
    )
    result, hot = (
        estimate_log(spec, seasons.as_log(spec, table.assign(t_out_c=table["t_out_c"] + error)))
        for error in (0, 5)
    )
    error = result["flow_mmscmd"] - truth["flow_mmscmd"]
    covered = (error.abs() <= 1.96 * result["flow_sd_mmscmd"]).mean()
    alarms, caught = ((each["status"] != "ok").mean() for each in (result, hot))
    bias = (error / truth["flow_mmscmd"]).mean()
    print(f"| {name} | {bias:+.2%} | {covered:.1%} | {alarms:.1%} | {caught:.1%} |")


def wear(name: str, step_h: int, memory_h: int, per_year: float = 0.036, meter: bool = True) -> None:
    spec, worst, covered, misses, dates_covered = seasons.station(), [], [], [], []
    lives = [seasons.live(step_h=step_h, wear=seasons.linear_wear(per_year), seed=seed) for seed in range(4)]
    for seed in range(SEEDS):
        truth = lives[seed % len(lives)]
        log = seasons.as_log(spec, seasons.observed(truth, seed, memory_h / step_h, meter))
        report = diagnose_log(spec, log)["units"]["1"]
        months = pd.DataFrame(report["months"]).set_index("month").assign(true=seasons.true_features(truth))
        months = months.dropna(subset="efficiency_feature")[1:]
        worst.append((months["efficiency_feature"] - months["true"]).abs().max())
        covered += list(
            months["true"].between(months["efficiency_feature_low"], months["efficiency_feature_high"])
        )
        if dates := report["limit_date"]:
            true = seasons.true_limit_date(truth, per_year, 0.07) if per_year else pd.Timestamp.max
            misses.append(abs((pd.Timestamp(dates["expected"]) - true).days))
            dates_covered.append(dates["earliest"] <= f"{true:%Y-%m-%d}" <= dates["latest"])
    on_dates = f"{max(misses)} | {np.mean(dates_covered):.0%}" if misses else " | "
    print(f"| {name} | {max(worst):.4f} | {np.mean(covered):.1%} | {len(misses)} | {on_dates} |")


def main() -> None:
    print("| Case | Bias | Covered | False alarms | 5 K caught |\n|---|---|---|---|---|")
    flow("`reduced`, lean gas", stations.REDUCED, stations.LEAN)
    flow("`reduced`, nitrogen-rich gas", stations.REDUCED, stations.NITROGEN_RICH)
    flow("`curves`, 20% hydrogen", stations.CURVES, stations.HYDROGEN_BLEND)
    flow("`curves`, rich gas", stations.CURVES, stations.RICH)
    flow("machines scattered by the default tolerance", TOLERANT, stations.LEAN)
    flow("lean gas, read as `bwr`", stations.REDUCED, stations.LEAN, BWR)
    flow(
        "lean gas, read as `ontp`", stations.REDUCED, stations.LEAN, BWR | {"model": "ontp", "nitrogen": 0.8}
    )
    print(
        "\n| Log | Worst month | Covered | Dates given | Worst date, days | Dates covered |"
        "\n|---|---|---|---|---|---|"
    )
    wear("hourly", 1, 0)
    wear("hourly, noise with 6 h of memory", 1, 6)
    wear("4-hourly", 4, 0)
    wear("4-hourly, noise with 24 h of memory", 4, 24)
    wear("4-hourly, noise with 72 h of memory", 4, 72)
    wear("4-hourly, no meter", 4, 0, meter=False)
    wear("4-hourly, a sound unit", 4, 0, per_year=0)
    wear("4-hourly, a sound unit, 24 h of memory", 4, 24, per_year=0)


if __name__ == "__main__":
    main()
