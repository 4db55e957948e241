"""What engineers enter about a unit."""

from datetime import datetime
from typing import Any

from django.db.models import DateTimeField
from rest_framework import mixins, serializers

from units.api.nested import Nested, PeriodFilter
from units.api.paging import HistoryPages
from units.files.schema import Spec, validate
from units.models import MaintenanceEvent, Ruling
from units.storage.entries import EVENTS, RULINGS, EntryKind, delete_entry, save_entry


class MomentField(serializers.DateTimeField):
    def enforce_timezone(self, value: datetime) -> datetime:
        try:
            return super().enforce_timezone(value)
        except OverflowError:  # the calendar's first or last day, without an offset
            self.fail("overflow")


class EntrySerializer(serializers.ModelSerializer[Any]):
    serializer_field_mapping = {
        **serializers.ModelSerializer.serializer_field_mapping,
        DateTimeField: MomentField,
    }


class Entries(mixins.ListModelMixin, mixins.CreateModelMixin, mixins.DestroyModelMixin, Nested):
    kind: EntryKind
    pagination_class = HistoryPages
    ordering = ("time", "id")

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = self.save(validate(self.kind.spec, serializer.validated_data))

    def save(self, entry: Spec) -> Any:
        return save_entry(self.unit, self.kind, entry)

    def perform_destroy(self, instance: Any) -> None:
        delete_entry(instance)


class EventSerializer(EntrySerializer):
    class Meta:
        model = MaintenanceEvent
        exclude = ["unit"]


class EventViewSet(Entries):
    """A unit's maintenance log. An event of the same time and kind as a stored one replaces its note."""

    kind = EVENTS
    queryset = MaintenanceEvent.objects.all()
    serializer_class = EventSerializer
    filterset_class = PeriodFilter


class RulingSerializer(EntrySerializer):
    class Meta:
        model = Ruling
        exclude = ["unit"]


class RulingViewSet(Entries):
    """Periods that are excluded by hand, or restored in spite of findings. Exclusion prevails."""

    kind = RULINGS
    queryset = Ruling.objects.all()
    serializer_class = RulingSerializer
    ordering = ("since", "id")
