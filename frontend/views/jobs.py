from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone

from frontend.overview import Backlog
from frontend.views.imports import report_context
from units.access import visible
from units.models import Import, Job


def jobs(request: HttpRequest) -> HttpResponse:
    own = visible(request.user, Job.objects.all())
    counts = dict(own.order_by().values_list("state").annotate(count=Count("pk")))
    state = request.GET.get("state", "")
    rows = own.select_related("station", "unit")
    context = {
        "page": Paginator(rows.filter(state=state) if state in Job.State.values else rows, 50).get_page(
            request.GET.get("page")
        ),
        "states": [(value, label, counts.get(value, 0)) for value, label in Job.State.choices],
        "state": state,
        "counts": counts,
        "unfinished": sum(counts.get(value, 0) for value in Job.UNFINISHED),
        "zone": timezone.get_default_timezone(),
    }
    return render(request, "frontend/jobs.html", context)


def job(request: HttpRequest, job_id: int) -> HttpResponse:
    job = get_object_or_404(Job.objects.select_related("station", "unit"), pk=job_id)
    upload = Import.objects.filter(job=job).first()
    context: dict[str, Any] = {
        "job": job,
        "station": job.station,
        "upload": upload,
        "zone": job.station.zone if job.station else timezone.get_default_timezone(),
    }
    if job.station and job.result and job.task in ("import_readings", "undo_import"):
        context |= {"backlog": Backlog.of(job.station)} | (report_context(upload) if upload else {})
    return render(request, "frontend/job.html", context)
