"""Stored series as tables. A period includes its start and excludes its end."""

from datetime import datetime, timedelta

import pandas as pd

from units.files.barometer import REACH, make_absolute
from units.files.quantities import GAS_COLUMNS, LOGGED_COLUMNS
from units.models import BarometerReading, GasSample, Reading, Station, Unit
from units.storage.bulk import fetch, fetch_period

INSTANT = timedelta(microseconds=1)
"""Added to a time, it gives the end of a period that just includes it."""
BAROMETER_REACH: timedelta = REACH.item()


def load_logged(unit_id: int, start: datetime, end: datetime) -> pd.DataFrame:
    """Readings as they are stored, with gauge pressures apart."""
    return fetch_period(Reading, unit_id, ["time", *LOGGED_COLUMNS], start, end)


def load_readings(unit: Unit, start: datetime, end: datetime) -> pd.DataFrame:
    """Readings in clean form."""
    barometer = load_barometer(unit.station, start, end)
    return make_absolute(load_logged(unit.pk, start, end), barometer, unit.station.p_atm_kpa)


def load_barometer(station: Station, start: datetime, end: datetime) -> pd.Series:
    """All the barometer readings that bear on the period."""
    rows = BarometerReading.objects.filter(
        station=station, time__range=(start - BAROMETER_REACH, end + BAROMETER_REACH)
    )
    return fetch(rows.order_by("time"), ["time", "p_atm_kpa"]).set_index("time")["p_atm_kpa"]


def load_samples(station: Station, start: datetime, end: datetime) -> pd.DataFrame:
    """The period's gas samples, from the last usable one before it."""
    samples = GasSample.objects.filter(station=station).order_by("time")
    first = samples.filter(usable=True, time__lte=start).values_list("time", flat=True).last()
    return fetch(samples.filter(time__gte=first or start, time__lt=end), ["time", *GAS_COLUMNS]).set_index(
        "time"
    )
