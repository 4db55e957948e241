"""What engineers enter about a unit: maintenance events, flow tests and rulings on periods."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import transaction

from units.files.entry_specs import EventSpec, FlowTestSpec, RulingSpec
from units.files.schema import Spec, in_utc
from units.models import FlowTest, MaintenanceEvent, Ruling, Station, Unit
from units.storage import months
from units.storage.audit import log_change


@dataclass(frozen=True)
class EntryKind:
    """`field` is its name in a station file and on a unit. Entries that agree in `key` are the same."""

    field: str
    spec: type[Spec]
    model: Any
    key: tuple[str, ...]


EVENTS = EntryKind("events", EventSpec, MaintenanceEvent, ("time", "kind"))
FLOW_TESTS = EntryKind("flow_tests", FlowTestSpec, FlowTest, ("time",))
RULINGS = EntryKind("rulings", RulingSpec, Ruling, ("since", "until", "action", "scope"))
KINDS = (EVENTS, FLOW_TESTS, RULINGS)


def entry_documents(station: Station, kind: EntryKind) -> dict[int, list[dict[str, Any]]]:
    """By the unit's id."""
    documents: dict[int, list[dict[str, Any]]] = {}
    for row in kind.model.objects.filter(unit__station=station).values("unit_id", *kind.spec.model_fields):
        unit_id = row.pop("unit_id")
        plain = {
            name: v.astimezone(station.zone) if isinstance(v, datetime) else v for name, v in row.items()
        }
        documents.setdefault(unit_id, []).append(plain)
    return documents


@transaction.atomic
def save_entry(unit: Unit, kind: EntryKind, entry: Spec) -> Any:
    """Add the entry, or update the stored one with its key."""
    fields = {name: in_utc(v, unit.station.zone) if isinstance(v, datetime) else v for name, v in entry}
    rows = kind.model.objects.filter(unit=unit)
    if same := rows.filter(**fields).first():
        return same
    key = {name: fields[name] for name in kind.key}
    log_change(kind.field, unit.code, unit.station, rows.filter(**key).values(*fields).first() or {}, fields)
    row, _is_new = rows.update_or_create(unit=unit, **key, defaults=fields)
    _announce(row)
    return row


@transaction.atomic
def delete_entry(row: Any) -> None:
    kind = next(kind for kind in KINDS if isinstance(row, kind.model))
    log_change(
        kind.field,
        row.unit.code,
        row.unit.station,
        {name: getattr(row, name) for name in kind.spec.model_fields},
        {},
    )
    row.delete()
    _announce(row)


def _announce(row: Any) -> None:
    if isinstance(row, Ruling):
        months.announce(months.mark_stale(row.unit.months.all(), row.since, row.until))
    months.announce_change([row.unit_id])
