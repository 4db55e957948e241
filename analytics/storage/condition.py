"""Stored day points, calibration and diagnosis."""

from datetime import datetime

import numpy as np
import pandas as pd
from django.db import connection
from django.db.models import FloatField, Q, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast
from django.utils import timezone

from analytics.methods.condition import points as point_table
from analytics.methods.condition.calibration import Calibration
from analytics.models import CalibrationNode, DayPoint, Diagnosis
from analytics.storage.context import StoredUnit
from units.files.results import Json
from units.models import Unit
from units.physics.arrays import as_columns, take
from units.storage.bulk import as_datetime, delete_period, fetch_period, insert


def load_points(unit: Unit) -> pd.DataFrame:
    return fetch_period(DayPoint, unit.pk, point_table.COLUMNS)


def replace_points(unit: Unit, start: datetime, end: datetime, points: pd.DataFrame) -> None:
    delete_period(DayPoint, unit.pk, start, end)
    insert(DayPoint, as_columns(points), unit_id=unit.pk)


def replace_calibration(unit: StoredUnit, old: Calibration, new: Calibration) -> None:
    """Only the nodes from the first that differs are written. Those of withdrawn passport versions go."""
    count = min(len(old.nodes), len(new.nodes))
    same = [old.columns[name][:count] == own[:count] for name, own in new.columns.items()] if count else [[]]
    first, gone = (
        int(np.append(np.all(same, axis=0), False).argmin()),
        CalibrationNode.objects.filter(unit=unit.row),
    )
    if first:
        gone = gone.exclude(
            time__lte=as_datetime(old.columns["time"][first - 1]), passport_version__in=unit.version_ids
        )
    if unit.is_calibrated:
        gone.delete()
    if len(new.nodes):
        nodes = take(new.columns, slice(first, None))
        nodes["passport_version_id"] = np.array(unit.version_ids)[nodes.pop("version")]
        insert(CalibrationNode, nodes, unit_id=unit.row.pk)


def mark_diagnosis_stale(unit_id: int, *, due: bool) -> None:
    with connection.cursor() as cursor:
        cursor.execute(
            f"""
            INSERT INTO {Diagnosis._meta.db_table} AS own (unit_id, stale, due, revision)
            VALUES (%s, true, true, 1)
            ON CONFLICT (unit_id) DO UPDATE SET stale = true, due = own.due OR %s, revision = own.revision + 1
            """,
            [unit_id, due],
        )


def store_report(unit_id: int, report: Json, revision: int) -> None:
    """`revision` is from before the points were read. If it has moved since, the diagnosis stays stale."""
    has_moved = ~Q(revision=revision)
    Diagnosis.objects.filter(pk=unit_id).update(
        report=report, computed=timezone.now(), stale=has_moved, due=has_moved & Q(due=True)
    )


def by_wear() -> QuerySet[Diagnosis]:
    """The most worn first; units whose wear is unknown come last."""
    wear = Cast(KT("report__wear__value"), FloatField())
    rows = Diagnosis.objects.filter(report__isnull=False).select_related("unit__station")
    return rows.order_by(wear.desc(nulls_last=True), "unit_id")
