"""Parts that a test may need and a machine may lack. In CI their absence is a failure."""

import os
import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


def lacking(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing, and CI skips nothing")
    pytest.skip(f"{what} is missing")


def shared(relative):
    path = ROOT.parent / "shared" / relative
    if not path.exists():
        lacking(f"../shared/{relative}")
    return path


def program(*names):
    for name in names:
        if path := shutil.which(name):
            return path
    lacking(names[0])
