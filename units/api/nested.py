"""Endpoints under one station or unit. Their times are read and written in the station's zone."""

from typing import Any

import django_filters
from django.db.models import QuerySet
from django.http import HttpResponseBase
from django.utils import timezone
from rest_framework import generics, mixins, viewsets
from rest_framework.request import Request

from units.api.paging import TimePages
from units.models import Station, Unit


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


class PeriodFilter(django_filters.FilterSet):
    since = django_filters.IsoDateTimeFilter("time", "gte", help_text="The first moment, included.")
    until = django_filters.IsoDateTimeFilter("time", "lt", help_text="The last moment, excluded.")


class Series(mixins.ListModelMixin, Nested):
    """Rows in the order of time."""

    pagination_class = TimePages
    filterset_class = PeriodFilter
