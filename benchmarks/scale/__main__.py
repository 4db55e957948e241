"""`python -m benchmarks.scale`: the same days on a short stored history, and on one ten times as long."""

import argparse
import multiprocessing
from concurrent.futures import ProcessPoolExecutor

from benchmarks.scale.run import measure


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--stations", type=int, default=100, help="of seven units each")
    parser.add_argument("--history", type=int, nargs="+", default=[40, 400], help="in days")
    parser.add_argument("--days", type=int, default=3, help="that are timed; one more has the users")
    parser.add_argument("--workers", type=int, default=3, help="processes")
    options, results = parser.parse_args(), []
    for days in options.history:  # Django's settings are read once, so each has a process of its own
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
            results.append(pool.submit(measure, options, days).result())
    for name, first in results[0].items():
        print(f"{name}: {first:.1f} and {results[-1][name]:.1f}, {results[-1][name] / first:.2f} times")


if __name__ == "__main__":
    main()
