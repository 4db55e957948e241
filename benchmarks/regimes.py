"""The search against an independent exhaustive one, on many random stations of up to six unlike units."""

import numpy as np

from tests.support import fleets
from tests.support.studies import against_exhaustive

CASES = {"parallel": 400, "two": 60, "three": 20, "shops": 40, "sections": 60}


def main() -> None:
    for layout, count in CASES.items():
        nodes = 1500 if layout == "parallel" else 160
        rows = [against_exhaustive(*fleets.random_case(seed, layout), nodes) for seed in range(count)]
        ours, theirs, bound = np.array(
            [(cost, least, answer["bound"]) for answer, cost, least in rows], float
        ).T
        both = np.isfinite(ours) & np.isfinite(theirs)
        excess = ours[both] / theirs[both] - 1
        print(
            f"{layout}: {count} stations, {both.sum()} feasible for both, "
            f"{(np.isfinite(ours) & ~both).sum()} for us alone, {(np.isfinite(theirs) & ~both).sum()} for it "
            f"alone; dearer by at most {excess.max():+.4%}, median {np.median(excess):+.3%}; bound median "
            f"{np.nanmedian(bound):.2%}, at most {np.nanmax(bound):.2%}, "
            f"wrong in {(ours * (1 - bound) > theirs).sum()}",
            flush=True,
        )


if __name__ == "__main__":
    main()
