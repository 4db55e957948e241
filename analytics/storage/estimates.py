"""Writing and reading stored estimates."""

from collections.abc import Iterable
from datetime import datetime

import pandas as pd
from django.db import connection, transaction

from analytics.methods.summaries import hourly_summaries, row_summaries
from analytics.models import Estimate, HourlySummary
from units.models import Unit
from units.storage.bulk import upsert
from units.storage.partitions import ensure_partitions


def store_estimates(
    unit: Unit, start: datetime, end: datetime, readings: pd.DataFrame, estimates: pd.DataFrame
) -> None:
    """Replace a period's estimates and hourly summaries."""
    tables = {Estimate: estimates, HourlySummary: hourly_summaries(row_summaries(readings, estimates), start)}
    for model, table in tables.items():
        ensure_partitions(model, table["time"].to_numpy())
    with transaction.atomic():
        for model, table in tables.items():
            model._default_manager.filter(unit=unit, time__gte=start, time__lt=end).delete()
            upsert(model, table.assign(unit_id=unit.pk))


def latest_estimates(units: Iterable[Unit]) -> dict[int, Estimate]:
    """Each unit's newest estimate, by the unit's id, in one query."""
    with connection.cursor() as cursor:  # QuerySet.raw cannot build a row with a composite key
        cursor.execute(
            f"""
            SELECT newest.* FROM unnest(%s::bigint[]) AS wanted (id), LATERAL (
                SELECT * FROM {Estimate._meta.db_table} WHERE unit_id = wanted.id ORDER BY time DESC LIMIT 1
            ) AS newest
            """,
            [[unit.pk for unit in units]],
        )
        names = [column.name for column in cursor.description]
        rows = [Estimate(**dict(zip(names, values, strict=True))) for values in cursor]
    return {row.unit_id: row for row in rows}
