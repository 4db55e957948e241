"""A fleet's stored past. One station's is imported and computed by the product; the others get copies."""

import numpy as np
import pandas as pd
from celery import current_app
from django.db import connection

from analytics import models as results
from benchmarks.scale import simulation
from optimizer.models import HindsightDay
from tests.support import simulator, work
from units.models import Job, Reading, Station, UnitMonth

DENSE = 1 / 20
"""The newest share of the days has a reading a minute, and the rest one an hour."""
_OF_UNITS = (
    *(Reading, UnitMonth, results.Estimate, results.HourlySummary, results.DayPoint),
    *(results.CalibrationNode, results.SensorFinding, results.Diagnosis),
)


def store_history(truth: dict[str, pd.DataFrame], stations: int, days: int) -> None:
    end = simulation.FIRST_NEW_DAY
    start, dense = (end - pd.Timedelta(days=round(share * days)) for share in (1, DENSE))
    hours, minutes = (
        pd.date_range(*ends, freq=step, inclusive="left", unit="us")
        for ends, step in (((start, dense), "h"), ((dense, end), "min"))
    )
    log = simulation.log(truth, hours.append(minutes), np.random.default_rng(1))
    first, *others = (work.saved(simulation.document(f"s{index}")) for index in range(stations))
    work.store_and_estimate(first, simulator.as_csv(log))
    current_app.tasks["nightly"]()
    work.run_jobs()
    Job.objects.all().delete()
    with connection.cursor() as cursor:
        for station in others:
            _copy(first, station)
        cursor.execute("VACUUM ANALYZE")


def _copy(source: Station, target: Station) -> None:
    version = target.passports.get().versions.get()
    owners = [(HindsightDay, "station_id", source.pk, target.pk)] + [
        (model, "unit_id", old.pk, new.pk)
        for old, new in zip(source.units.all(), target.units.all(), strict=True)
        for model in _OF_UNITS
    ]
    with connection.cursor() as cursor:
        for model, key, old, new in owners:
            names = [field.column for field in model._meta.concrete_fields if field.column != "id"]
            own = {key: str(new), "passport_version_id": str(version.pk)}
            columns, values = (", ".join(given.get(n, f'"{n}"') for n in names) for given in ({}, own))
            table = model._meta.db_table
            cursor.execute(
                f"INSERT INTO {table} ({columns}) SELECT {values} FROM {table} WHERE {key} = {old}"
            )


def size() -> str:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_database_size(current_database())")
        [gigabytes] = np.divide(cursor.fetchone(), 1e9)
    return f"{Reading.objects.count() / 1e6:.1f} million readings, {gigabytes:.1f} GB in all"
