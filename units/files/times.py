"""Moments in UTC as a station's clocks show them."""

from datetime import UTC
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from units.physics.arrays import Times


def local_clock(times: Times, zone: ZoneInfo) -> Times:
    """What the zone's clocks show."""
    return pd.DatetimeIndex(times, tz=UTC).tz_convert(zone).tz_localize(None).to_numpy()


def format_times(times: Times, zone: ZoneInfo) -> list[str]:
    local = local_clock(times, zone)
    whole = (local == local.astype("datetime64[s]")).all()
    clocks = local.astype("datetime64[s]").astype("S19") if whole else local.astype("S26")
    index, offsets = pd.factorize((local - times) // np.timedelta64(1, "m"))
    suffixes = [
        f"{'-' if offset < 0 else '+'}{abs(offset) // 60:02}:{abs(offset) % 60:02}\n" for offset in offsets
    ]
    return np.strings.add(clocks, np.array(suffixes, "S7")[index]).tobytes().decode().splitlines()
