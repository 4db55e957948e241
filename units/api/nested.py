"""Endpoints under one station or unit. Their times are read and written in the station's zone."""

from datetime import UTC, datetime
from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils import timezone
from rest_framework import generics, mixins, viewsets
from rest_framework.request import Request

from units.api.paging import TimePages
from units.models import Station, Unit

_EARLIEST, _LATEST = datetime.min.replace(tzinfo=UTC), datetime.max.replace(tzinfo=UTC)


class Nested(viewsets.GenericViewSet[Any]):
    """The address holds either `unit_id` or `station_code`."""

    station: Station
    unit: Unit

    def dispatch(self, *args: Any, **kwargs: Any) -> HttpResponseBase:
        with timezone.override(None):
            return super().dispatch(*args, **kwargs)

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        if "unit_id" in kwargs:
            self.unit = generics.get_object_or_404(
                Unit.objects.select_related("station"), pk=kwargs["unit_id"]
            )
            self.station = self.unit.station
        else:
            self.station = generics.get_object_or_404(Station, code=kwargs["station_code"])
        timezone.activate(self.station.zone)

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows
        return rows.filter(unit=self.unit) if "unit_id" in self.kwargs else rows.filter(station=self.station)


class MomentFilter(django_filters.IsoDateTimeFilter):
    """It asks in UTC, as PostgreSQL takes no offset beyond 16 hours."""

    def filter(self, rows: QuerySet[Any], moment: datetime | None) -> QuerySet[Any]:
        return super().filter(rows, moment and min(max(moment, _EARLIEST), _LATEST).astimezone(UTC))


class PeriodFilter(django_filters.FilterSet):
    since = MomentFilter("time", "gte", help_text="The first moment, included.")
    until = MomentFilter("time", "lt", help_text="The last moment, excluded.")


class Series(mixins.ListModelMixin, Nested):
    """Rows in the order of time."""

    pagination_class = TimePages
    filterset_class = PeriodFilter
