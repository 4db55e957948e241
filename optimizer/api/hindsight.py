"""Fuel used against the optimum, by the day."""

import django_filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from optimizer.models import HindsightDay
from optimizer.solver.studies.requests import HindsightRequest
from optimizer.tasks import queue_hindsight
from units.api.jobs import JobSerializer
from units.api.nested import Nested
from units.api.paging import HistoryPages
from units.files.schema import validate


class HindsightDaySerializer(serializers.ModelSerializer[HindsightDay]):
    class Meta:
        model = HindsightDay
        exclude = ["id", "station", "basis", "stamp"]


class DayFilter(django_filters.FilterSet):
    first = django_filters.DateFilter("day", "gte")
    last = django_filters.DateFilter("day", "lte")


class HindsightViewSet(mixins.ListModelMixin, Nested):
    """What each day's regimes took on the model, and the least that their duties needed."""

    queryset = HindsightDay.objects.all()
    serializer_class = HindsightDaySerializer
    filterset_class = DayFilter
    pagination_class = HistoryPages
    ordering = ("day",)

    @extend_schema(request=HindsightRequest, responses={202: JobSerializer})
    def create(self, request: Request, station_code: str) -> Response:
        """Compute these days now, or without any the 31 newest. Days that have not changed are left."""
        days = validate(HindsightRequest, request.data)
        job = queue_hindsight(self.station, days.first, days.last)
        return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED)
