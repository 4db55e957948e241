"""Stored sensor findings. A month's job finds most; the unit's job finds those that take months to see."""

from collections.abc import Iterable
from datetime import datetime

import numpy as np
from django.db.models import Q, QuerySet

from analytics.methods.sensors.findings import EFFICIENCY_SHIFT, Finding
from analytics.models import SensorFinding
from units.models import Unit
from units.storage.bulk import as_datetime, as_datetime64

_LONG_TERM = Q(quantity="meter") | Q(kind=EFFICIENCY_SHIFT)


def is_long_term(finding: Finding) -> bool:
    return finding.quantity == "meter" or finding.kind == EFFICIENCY_SHIFT


def of_diagnosis(unit: Unit) -> QuerySet[SensorFinding]:
    return unit.findings.filter(_LONG_TERM)


def load_findings(
    rows: QuerySet[SensorFinding], start: datetime | None = None, end: datetime | None = None
) -> list[Finding]:
    if start and end:
        rows = rows.filter(last__gte=start, first__lt=end)
    return sorted(
        Finding(as_datetime64(r.first), as_datetime64(r.last), r.kind, r.quantity, r.continues) for r in rows
    )


def add_findings(unit: Unit, findings: Iterable[Finding]) -> None:
    SensorFinding.objects.bulk_create(
        SensorFinding(
            unit=unit,
            kind=f.kind,
            quantity=f.quantity,
            first=as_datetime(f.first),
            last=as_datetime(f.last),
            continues=f.continues,
        )
        for f in findings
    )


def clear_period(unit: Unit, start: datetime, end: datetime, row_before: np.datetime64 | None) -> None:
    """Remove the months' findings from `start` to the month's `end`; one that began earlier is cut short."""
    rows = unit.findings.exclude(_LONG_TERM).filter(last__gte=start, first__lt=end)
    if row_before is not None:
        rows.filter(first__lt=start).update(last=as_datetime(row_before))
    rows.delete()
