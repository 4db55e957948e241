"""Writing and reading stored estimates."""

from collections.abc import Iterable
from datetime import datetime

import numpy as np
import pandas as pd
from django.db import connection, transaction

from analytics.methods.flow.estimation import METHOD_VERSION
from analytics.methods.summaries import hourly_summaries, row_summaries
from analytics.models import Estimate, HourlySummary
from analytics.storage.context import StoredUnit
from units.models import Unit
from units.physics.arrays import Columns, as_columns
from units.storage.bulk import delete_period, insert


def as_stored(unit: StoredUnit, estimates: pd.DataFrame) -> Columns:
    """An `estimate_table` with the columns of `Estimate`; -1 is no passport version."""
    columns = as_columns(estimates)
    columns["passport_version_id"] = np.array([*unit.version_ids, -1])[columns.pop("passport")]
    return columns | {"method_version": np.full(len(estimates), METHOD_VERSION)}


def store_estimates(
    unit: StoredUnit, start: datetime, end: datetime, readings: pd.DataFrame, estimates: pd.DataFrame
) -> None:
    """Replace a period's estimates and hourly summaries. Their partitions must exist."""
    hours = hourly_summaries(row_summaries(readings, estimates), start)
    with transaction.atomic(savepoint=False):
        for model, table in ((Estimate, as_stored(unit, estimates)), (HourlySummary, hours)):
            delete_period(model, unit.row.pk, start, end)
            insert(model, table, unit_id=unit.row.pk)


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
