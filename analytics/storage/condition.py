"""Stored day points, calibration and diagnosis."""

from datetime import datetime

import numpy as np
import pandas as pd
from django.db.models import F, FloatField, QuerySet
from django.db.models.fields.json import KT
from django.db.models.functions import Cast

from analytics.methods.condition import points as point_table
from analytics.methods.condition.calibration import Calibration
from analytics.models import CalibrationNode, DayPoint, Diagnosis
from analytics.storage.context import StoredUnit
from units.models import Unit
from units.storage.bulk import fetch, upsert


def load_points(unit: Unit) -> pd.DataFrame:
    return fetch(DayPoint.objects.filter(unit=unit).order_by("time", "metered"), point_table.COLUMNS)


def replace_points(unit: Unit, start: datetime, end: datetime, points: pd.DataFrame) -> bool:
    """True if the period's points are not the ones that were stored."""
    rows = DayPoint.objects.filter(unit=unit, time__gte=start, time__lt=end)
    stored = fetch(rows.order_by("time", "metered"), point_table.COLUMNS)
    if stored["time"].equals(points["time"]):
        old, new = (table.drop(columns="time").to_numpy(float) for table in (stored, points))
        if np.allclose(old, new, rtol=1e-5, atol=1e-6, equal_nan=True):
            return False
    rows.delete()
    upsert(DayPoint, points.assign(unit_id=unit.pk))
    return True


def replace_calibration(unit: StoredUnit, calibration: Calibration) -> None:
    nodes = calibration.nodes
    ids = np.array(unit.version_ids)[nodes["version"]]
    CalibrationNode.objects.filter(unit=unit.row).delete()
    upsert(
        CalibrationNode, nodes.drop(columns="version").assign(unit_id=unit.row.pk, passport_version_id=ids)
    )


def mark_diagnosis_stale(unit_id: int, *, due: bool) -> None:
    Diagnosis.objects.bulk_create([Diagnosis(unit_id=unit_id)], ignore_conflicts=True)
    Diagnosis.objects.filter(pk=unit_id).update(
        stale=True, due=True if due else F("due"), revision=F("revision") + 1
    )


def by_wear() -> QuerySet[Diagnosis]:
    """The most worn first; units whose wear is unknown come last."""
    wear = Cast(KT("report__wear__value"), FloatField())
    rows = Diagnosis.objects.filter(report__isnull=False).select_related("unit__station")
    return rows.order_by(wear.desc(nulls_last=True), "unit_id")
