import django_filters
from rest_framework import mixins, serializers, viewsets

from units.api.fleet import code_of
from units.api.nested import PeriodFilter
from units.api.paging import HistoryPages
from units.models import Change


class ChangeSerializer(serializers.ModelSerializer[Change]):
    station = code_of("station", allow_null=True)

    class Meta:
        model = Change
        fields = ["id", "time", "user", "station", "kind", "subject", "before", "after"]


class ChangeFilter(PeriodFilter):
    station = django_filters.CharFilter("station__code")
    user = django_filters.CharFilter()


class ChangeViewSet(mixins.ListModelMixin, viewsets.GenericViewSet[Change]):
    """Who changed what, newest first. For administrators."""

    queryset = Change.objects.select_related("station")
    serializer_class = ChangeSerializer
    filterset_class = ChangeFilter
    pagination_class = HistoryPages
