"""Which results a change to a station's file makes stale."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from itertools import zip_longest
from typing import Any

from units.files.instrument_spec import build_instruments
from units.files.station_spec import StationSpec, UnitSpec

# What is named here changes no month's results, or is marked stale where it is saved. A new field counts.
_APART = {
    "code", "name", "passport", "drive", "instruments", "inertia_kg_m2", "wheels", "limits",
    "baseline_month", "feature_interval", "events", "flow_tests", "rulings",
}  # fmt: skip


def changed_periods(
    before: StationSpec, after: StationSpec
) -> Iterator[tuple[str, datetime | None, datetime | None]]:
    """A unit's code, and the first and last moment affected; None where there is no bound."""
    old_units = before.units
    for code, new in after.units.items():
        old = old_units.get(code)
        if old is None:
            continue
        if _inputs(before, old) != _inputs(after, new):
            yield code, None, None
            continue
        old_versions, new_versions = _versions(before, old), _versions(after, new)
        starts = sorted(old_versions.keys() | new_versions.keys())
        old_version = new_version = None
        for start, end in zip_longest(starts, starts[1:]):
            old_version, new_version = (
                old_versions.get(start, old_version),
                new_versions.get(start, new_version),
            )
            if old_version != new_version:
                yield code, start if start.year > 1 else None, end and end - timedelta(microseconds=1)


def _inputs(station: StationSpec, unit: UnitSpec) -> tuple[Any, ...]:
    return (
        (station.gas, station.p_atm_kpa, station.heating_value_mj_m3, station.limits_of(unit).build()),
        build_instruments(station.instruments | unit.instruments),
        station.drive_of(unit),
        {other.code for other in station.parallel_units(unit)},
        unit.model_dump(exclude=_APART),
    )


def _versions(station: StationSpec, unit: UnitSpec) -> dict[datetime, Any]:
    starts = (
        (station.passport_start(version), version) for version in station.passport_versions(unit.passport)
    )
    return {start: (start, version.model_dump(exclude={"valid_from"})) for start, version in starts}
