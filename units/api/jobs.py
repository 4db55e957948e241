"""The state of all background work."""

import django_filters
from rest_framework import serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from units.api.fleet import code_of
from units.api.paging import HistoryPages
from units.jobs import send
from units.models import Job


class JobSerializer(serializers.ModelSerializer[Job]):
    station = code_of("station", allow_null=True)
    unit = code_of("unit", allow_null=True)

    class Meta:
        model = Job
        exclude = ["language"]


class JobFilter(django_filters.FilterSet):
    station = django_filters.CharFilter("station__code")
    task = django_filters.CharFilter()
    state = django_filters.MultipleChoiceFilter(choices=Job.State.choices, distinct=False)


class JobViewSet(viewsets.ReadOnlyModelViewSet[Job]):
    """Background work, newest first. An import's `result` is its report."""

    queryset = Job.objects.select_related("station", "unit")
    serializer_class = JobSerializer
    filterset_class = JobFilter
    pagination_class = HistoryPages


def accepted(request: Request, job: Job) -> Response:
    """Send the job, and answer with it."""
    send([job])
    location = reverse("api:job-detail", [job.pk], request=request)
    return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED, headers={"Location": location})
