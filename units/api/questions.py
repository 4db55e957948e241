"""What the endpoints of stored questions share."""

from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from units.api.paging import HistoryPages
from units.models import Question

LISTED = ["user", "created", "kind", "job", "state", "error", "request"]


class QuestionSerializer(serializers.ModelSerializer[Any]):
    user = serializers.CharField(source="user.username", allow_null=True)
    state = serializers.CharField(help_text="As a job's: queued, running, done or failed.")
    error = serializers.CharField(source="job.error", allow_null=True)


class Questions(viewsets.ReadOnlyModelViewSet[Any]):
    """A list has no results or inputs."""

    list_serializer_class: type[QuestionSerializer]
    pagination_class = HistoryPages

    def get_queryset(self) -> QuerySet[Any]:
        rows = super().get_queryset()
        return rows.defer("inputs") if self.action == "list" else rows

    def get_serializer_class(self) -> Any:
        return self.list_serializer_class if self.action == "list" else self.serializer_class


def accepted(request: Request, question: Question, serializer: type[QuestionSerializer]) -> Response:
    location = reverse(f"api:{question._meta.model_name}-detail", [question.pk], request=request)
    return Response(serializer(question).data, status.HTTP_202_ACCEPTED, headers={"Location": location})
