"""The accuracy of identified inertia, of GMDH, and of fitted passports. The last needs the field's data."""

import numpy as np

from tests.support import stations, transients
from tests.support.analyses import analyse
from tests.support.fitting import PLANTED, against_least_squares, later_ratio_errors
from units.physics.gerg2008 import Gerg2008
from units.physics.z_polynomial import PIPELINE_PRESSURES, PIPELINE_TEMPERATURES, fit_z

SEEDS = 40
UNDAMPED = {"flow_damping_s": 0, "fuel_damping_s": 0}
LOGS = {
    "as rated": {},
    "a turbine 20% below its rating": {"slope": 0.8},
    "flow that follows the speed": {"follows": 1.5},
    "a gas generator that lags by 2 s": {"lag": 2},
    "the same, with the lag given": {"lag": 2},
}


def inertia() -> None:
    for name, options in LOGS.items():
        logs = (
            transients.logged(300, np.random.default_rng(seed), transients.square_wave, **options)
            for seed in range(SEEDS)
        )
        known = UNDAMPED | ({"drive_lag_s": options["lag"]} if "given" in name else {})
        found = [
            analyse(transients.station(), "identification", log, **known)["inertia_kg_m2"] for log in logs
        ]
        value, low, high = np.array([list(own.values()) for own in found if own]).reshape(-1, 3).T / 300
        if not value.size:
            print(f"inertia, {name}: all refused")
            continue
        print(
            f"inertia, {name}: {value.size} of {SEEDS} answered, bias {value.mean() - 1:+.1%}, worst "
            f"{np.abs(value - 1).max():.1%}, within 5% {np.mean(np.abs(value - 1) < 0.05):.0%}, "
            f"covered {np.mean((low < 1) & (high > 1)):.0%}"
        )


def gmdh() -> None:
    for criterion in ("regularity", "bias"):
        for rows, noise in ((400, 0.01), (30, 0.05), (22, 0.03)):
            runs = [against_least_squares(PLANTED[s % 2], criterion, rows, noise, s) for s in range(SEEDS)]
            exact = [
                set(map(tuple, run.polynomial.powers)) == set(PLANTED[s % 2])
                for s, (run, _) in enumerate(runs)
            ]
            ratios = np.array([ratio for _run, ratio in runs])
            print(
                f"GMDH, {criterion}, {rows} points: exact terms {np.mean(exact):.0%}, error over the full "
                f"polynomial's {np.median(ratios):.2f}, better in {np.mean(ratios < 1):.0%}"
            )


def field() -> None:
    for code in "AE":
        for until in ("2019-07-01", "2019-09-01"):
            inside, *errors = later_ratio_errors(code, until)
            for name, rows in (("all", np.ones_like(inside)), ("inside", inside)):
                fitted, factory = (np.sqrt(np.mean(own[rows] ** 2)) for own in errors)
                print(
                    f"unit {code} after {until}, {name} {rows.sum()}: fitted {fitted:.1%}, factory "
                    f"{factory:.1%}"
                )


def compressibility() -> None:
    for name in ("LEAN", "NITROGEN_RICH", "HYDROGEN_BLEND", "RICH"):
        gas = Gerg2008.of(getattr(stations, name))
        states = np.meshgrid(np.linspace(*PIPELINE_PRESSURES, 100), np.linspace(*PIPELINE_TEMPERATURES, 100))
        cubic = fit_z(gas, 3, PIPELINE_PRESSURES, PIPELINE_TEMPERATURES)
        print(
            f"Z, {name}: cubic {cubic.error:.2%}, in use "
            f"{gas.stand_in_error(*np.reshape(states, (2, -1))):.1e}"
        )


if __name__ == "__main__":
    for part in (inertia, gmdh, field, compressibility):
        part()
