"""Alerts, and where they are sent."""

from typing import Any

import django_filters
from django.conf import settings
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from analytics.alerts.delivery import add_recipient, remove_recipient
from analytics.alerts.episodes import acknowledge
from analytics.alerts.words import sentence
from analytics.models import Alert, Recipient
from units.api.fleet import code_of
from units.api.paging import HistoryPages
from units.models import Station


class AlertSerializer(serializers.ModelSerializer[Alert]):
    station = code_of("station", allow_null=True)
    unit = code_of("unit", allow_null=True)
    acknowledged_by = serializers.CharField(allow_null=True)
    text = serializers.SerializerMethodField()

    class Meta:
        model = Alert
        exclude = ["key"]

    def get_text(self, alert: Alert) -> str:
        return sentence(alert)


class AlertFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("station__code")
    kind = django_filters.ChoiceFilter(choices=Alert.Kind.choices)
    open = django_filters.BooleanFilter("closed", "isnull")


class CommentSerializer(serializers.Serializer[Any]):
    comment = serializers.CharField(max_length=2000)


class AlertViewSet(viewsets.ReadOnlyModelViewSet[Alert]):
    """One for each episode, newest first."""

    queryset = Alert.objects.select_related("station", "unit", "acknowledged_by")
    serializer_class = AlertSerializer
    filterset_class = AlertFilter
    pagination_class = HistoryPages

    @extend_schema(request=CommentSerializer)
    @action(["POST"], detail=True)
    def acknowledge(self, request: Request, pk: str) -> Response:
        alert = self.get_object()
        (form := CommentSerializer(data=request.data)).is_valid(raise_exception=True)
        acknowledge(alert, request.user.pk, form.validated_data["comment"])
        return Response(AlertSerializer(alert).data)


class RecipientSerializer(serializers.ModelSerializer[Recipient]):
    station = serializers.SlugRelatedField(
        "code", queryset=Station.objects.all(), default=None, allow_null=True
    )
    language = serializers.ChoiceField(settings.LANGUAGES, default="en")

    class Meta:
        model = Recipient
        fields = ["id", "address", "station", "language", "secret"]
        read_only_fields = ["secret"]

    def create(self, validated_data: Any) -> Recipient:
        return add_recipient(**validated_data)


class RecipientViewSet(
    mixins.ListModelMixin,
    mixins.CreateModelMixin,
    mixins.DestroyModelMixin,
    viewsets.GenericViewSet[Recipient],
):
    """For administrators."""

    queryset = Recipient.objects.select_related("station")
    serializer_class = RecipientSerializer

    def perform_destroy(self, instance: Recipient) -> None:
        remove_recipient(instance)
