"""The maintenance log."""

from units.files.schema import in_utc
from units.files.station_spec import EventSpec
from units.models import MaintenanceEvent, Unit


def save_event(unit: Unit, event: EventSpec) -> MaintenanceEvent:
    time = in_utc(event.time, unit.station.zone)
    row, _is_new = unit.events.update_or_create(time=time, kind=event.kind, defaults={"note": event.note})
    return row


def delete_event(event: MaintenanceEvent) -> None:
    event.delete()
