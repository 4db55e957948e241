"""Progress on a terminal."""

import sys


def show_progress(share: float) -> None:
    """On a terminal only; a share of 1 clears the line."""
    if sys.stderr.isatty():
        print("\r" + (f"{share:4.0%}" if share < 1 else "    \r"), end="", file=sys.stderr, flush=True)
