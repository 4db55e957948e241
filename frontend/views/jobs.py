from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from frontend.forms import ReadingsFileForm
from frontend.overview import Backlog
from units.files.merging import OUTCOMES
from units.jobs import send
from units.models import Import, Job, Station
from units.tasks import record_import


def upload(request: HttpRequest, code: str) -> HttpResponse:
    station = get_object_or_404(Station, code=code)
    form = ReadingsFileForm(request.POST, request.FILES) if request.method == "POST" else ReadingsFileForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        job = record_import(station, file.name, file.read(), form.cleaned_data["replace"], request.user.pk)
        send([job])
        return redirect("job", job.pk)
    return render(request, "frontend/upload.html", {"station": station, "form": form})


def jobs(request: HttpRequest) -> HttpResponse:
    counts = dict(Job.objects.order_by().values_list("state").annotate(count=Count("pk")))
    state = request.GET.get("state", "")
    rows = Job.objects.select_related("station", "unit")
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
    upload = Import.objects.defer("content").filter(job=job).first()
    context: dict[str, Any] = {
        "job": job,
        "station": job.station,
        "upload": upload,
        "zone": job.station.zone if job.station else timezone.get_default_timezone(),
    }
    if upload and job.result:
        names = {"readings": _("Readings"), "gas_samples": _("Gas samples"), "barometer": _("Barometer")}
        counts = {
            name: [job.result[series][outcome] for outcome in OUTCOMES] for series, name in names.items()
        }
        context |= {
            "counts": [(name, row) for name, row in counts.items() if any(row)],
            "changed": sum(
                job.result[series][key] for series in names for key in ("added", "completed", "replaced")
            ),
            "backlog": Backlog.of(upload.station),
        }
    return render(request, "frontend/job.html", context)
