"""Storing what an import's file holds, batch by batch: all that can be used or, on any error, nothing."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime, timedelta
from functools import partial
from typing import Any, TypeAlias
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from units.errors import InputError, quoted
from units.files.barometer import make_absolute
from units.files.log import Log
from units.files.merging import OUTCOMES, Merge, all_added, merge
from units.files.quantities import MASS_COLUMNS
from units.files.read_options import LayoutSpec, ReadOptions
from units.files.reading.problems import MOST_LISTED
from units.files.readings_file import Reader, open_readings
from units.files.station_spec import StationSpec, TagSpec
from units.files.times import format_times
from units.models import Import, Reading
from units.physics.arrays import Times, groups
from units.storage.bulk import as_datetime64
from units.storage.changes import record_change
from units.storage.months import announce, stale_months
from units.storage.partitions import ensure_partitions
from units.storage.series import load_barometer, load_samples
from units.storage.stations import load_station
from units.storage.uploads import original
from units.storage.writing import SERIES, SeriesWriter, period_of

_CLOCK_ERROR = timedelta(days=1)
_READING = 0.3  # its share of the work

Stretches: TypeAlias = dict[tuple[str, int], list[tuple[datetime, datetime]]]
"""Periods, by series and owner."""


def store_import(upload: Import, progress: Callable[[float], None] = lambda share: None) -> dict[str, Any]:
    """Returns the report: each series' counts by outcome, the rows left out, and warnings."""
    if upload.report is not None:  # its worker may have died before it queued the estimates
        months = stale_months().filter(unit__station=upload.station_id)
        announce(list(months.values_list("pk", flat=True)))
        return upload.report
    spec = load_station(upload.station)
    with _read(upload, spec, lambda share: progress(_READING * share)) as reader:
        spooled = reader.spool.months()
        ensure_partitions(Reading, spooled[spooled <= as_datetime64(timezone.now() + _CLOCK_ERROR)])
        with transaction.atomic():
            writer = SeriesWriter(upload.station_id)
            intake = _Intake(writer, upload, reader)
            intake.take(lambda share: progress(_READING + (1 - _READING) * share))
            writer.finish()
            upload.report, upload.stored = intake.report(), timezone.now()
            upload.read_with = _read_with(spec, reader)
            upload.save()
    return upload.report


def store_again(writer: SeriesWriter, upload: Import, within: Stretches) -> None:
    """Where an undone import had written: as if that had not come before this one."""
    then = {
        "timezone": upload.read_with["timezone"],
        "tags": {name: TagSpec.model_validate(tag) for name, tag in upload.read_with["tags"].items()},
        "layouts": [LayoutSpec.model_validate(layout) for layout in upload.read_with["layouts"]],
    }
    with _read(upload, writer.spec.model_copy(update=then)) as reader:
        _Intake(writer, upload, reader, within).take()


def _read_with(spec: StationSpec, reader: Reader) -> dict[str, Any]:
    headers = [sheet.layout.heading.names for sheet in reader.sheets]
    return {
        "timezone": spec.timezone,
        "tags": {name: tag.document() for name, tag in spec.tags.items()},
        "layouts": [layout.document() for layout in spec.layouts if layout.header in headers],
    }


def refuse_future(times: Times, zone: ZoneInfo) -> None:
    """A mistyped year would stand as the newest reading for years."""
    future = times[times > as_datetime64(timezone.now() + _CLOCK_ERROR)] if times.size else times
    if future.size:
        raise InputError(
            _("The time %(time)s is in the future.") % {"time": format_times(future[:1], zone)[0]}
        )


@contextmanager
def _read(
    upload: Import, spec: StationSpec, progress: Callable[[float], None] = lambda share: None
) -> Iterator[Reader]:
    options = ReadOptions.model_validate(upload.options)
    with (
        original(upload) as file,
        open_readings(spec, file, upload.file_name, options, is_strict=False) as reader,
    ):
        reader.read(progress=progress)
        yield reader


class _Intake:
    def __init__(
        self, writer: SeriesWriter, upload: Import, reader: Reader, within: Stretches | None = None
    ) -> None:
        self._writer, self._upload, self._reader, self._within = writer, upload, reader, within
        self._counts = {series: Counter[str]() for series in SERIES}
        self._conflicts: list[dict[str, str]] = []

    def take(self, progress: Callable[[float], None] = lambda share: None) -> None:
        station = self._writer.station
        for log in self._reader.logs(progress):
            for times in (log.barometer.index, log.samples.index, log.readings["time"]):
                self._cover(times.to_numpy())
            self._merge("barometer", station.pk, _("The barometer"), log.barometer.reset_index())
            self._merge("gas_samples", station.pk, _("The gas"), log.samples.reset_index())
            if len(log.readings):
                self._take_readings(log)

    def report(self) -> dict[str, Any]:
        counts = {series: {key: count[key] for key in OUTCOMES} for series, count in self._counts.items()}
        problems, warnings = self._reader.problems, self._reader.warnings
        if self._conflicts:
            advice = _(
                "Stored values were kept; to overwrite them, import the file again and ask to replace."
            )
            warnings.append(f"{self._conflicts[0]['reason']}. {advice}")
        return counts | {
            "refused": problems.refused,
            "refused_rows": problems.listed,
            "conflict_rows": self._conflicts,
            "warnings": warnings,
        }

    def _take_readings(self, log: Log) -> None:
        writer, period = self._writer, period_of(log.readings["time"].to_numpy())
        if any(column in log.readings for column in MASS_COLUMNS):
            log = log.with_standard_flows(writer.spec, load_samples(writer.station, *period))
        table, absolute = log.readings, None
        if self._within or writer.has_readings(table["time"].to_numpy()):
            barometer = load_barometer(writer.station, *period)
            absolute = partial(make_absolute, barometer=barometer, default_kpa=writer.station.p_atm_kpa)
        for _index, rows in groups(table["unit"].cat.codes.to_numpy()):
            part = table.iloc[rows]
            unit = {"unit": quoted(code := part["unit"].iloc[0])}
            if code not in writer.unit_ids:
                raise InputError(_("Unit %(unit)s was removed during the import.") % unit)
            if absolute:
                self._merge("readings", writer.unit_ids[code], _("Unit %(unit)s") % unit, part, absolute)
            else:
                self._store("readings", writer.unit_ids[code], all_added(part.drop(columns=["unit", "line"])))
        writer.flush()

    def _cover(self, times: Times) -> None:
        if times.size:
            refuse_future(times, self._writer.station.zone)
            upload, (first, last) = self._upload, period_of(times)
            upload.first, upload.last = min(first, upload.first or first), max(last, upload.last or last)

    def _store(self, series: str, owner: int, merged: Merge) -> None:
        self._counts[series] += merged.counts
        self._writer.write(series, owner, merged.rows, are_new=bool(merged.added.all()))
        record_change(self._upload, series, owner, merged)

    def _merge(self, series: str, owner: int, subject: str, table: pd.DataFrame, *comparable: Any) -> None:
        if self._within:
            is_inside = np.zeros(len(table), bool)
            for first, end in self._within.get((series, owner), []):
                is_inside |= (
                    table["time"].between(as_datetime64(first), as_datetime64(end), "left").to_numpy()
                )
            table = table[is_inside]
        if table.empty:
            return
        times, zone = table["time"].to_numpy(), self._writer.station.zone
        merged = merge(self._writer.load(series, owner, times), table, self._upload.replace, *comparable)
        self._store(series, owner, merged)
        message = _(
            "%(subject)s at %(time)s: %(column)s is %(incoming).7g in the file, and %(stored).7g is stored"
        )
        if len(listed := merged.conflicts[: MOST_LISTED - len(self._conflicts)]):
            for row in listed.assign(
                time=format_times(listed["time"].to_numpy(), zone), subject=subject
            ).to_dict("records"):
                place = self._reader.problems.place(row["line"]) if pd.notna(row["line"]) else ""
                self._conflicts.append({"place": place, "reason": message % row})
