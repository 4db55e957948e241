"""A file of readings: its upload, its preview, and its undoing."""

from typing import Any

from django.contrib import messages
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from frontend.import_forms import MOST_COLUMNS, PreviewForm, ReadingsFileForm
from frontend.labels import COLUMNS, shown_column
from frontend.pressures import scale
from units.errors import InputError
from units.files.merging import OUTCOMES
from units.files.preview import Preview
from units.files.quantities import QUANTITIES
from units.files.times import format_times
from units.jobs import send
from units.models import Import, Station
from units.storage.uploads import keep_file, original, preview_of, remember
from units.tasks import record_import, record_undo

_ROWS_SHOWN, _LEFT_OUT_SHOWN = 6, 100


def upload(request: HttpRequest, code: str) -> HttpResponse:
    station = get_object_or_404(Station, code=code)
    form = ReadingsFileForm(request.POST, request.FILES) if request.method == "POST" else ReadingsFileForm()
    if form.is_valid():
        file = form.cleaned_data["file"]
        try:
            return redirect("import", keep_file(station, file.name, file, user_id=request.user.pk).pk)
        except InputError as error:
            form.add_error("file", str(error))
    page = Paginator(station.imports.select_related("job", "user"), 20).get_page(request.GET.get("page"))
    return render(request, "frontend/upload.html", {"station": station, "form": form, "page": page})


def preview(request: HttpRequest, import_id: int) -> HttpResponse:
    """A draft's page. Changes are shown once before they can be imported."""
    upload = get_object_or_404(Import.objects.select_related("station"), pk=import_id)
    if upload.job_id:
        return redirect("job", upload.job_id)
    shown, units = preview_of(upload), list(upload.station.units.values_list("code", flat=True))
    form = PreviewForm(shown, units, request.POST or None, replace=upload.replace)
    if form.is_valid():
        try:
            options = form.options()
        except InputError as error:
            form.refuse(error)
        else:
            upload.options, upload.replace = options.document(), form.cleaned_data["replace"]
            upload.save(update_fields=["options", "replace"])
            if "import" not in request.POST or options != shown.options or shown.error:
                return redirect("import", upload.pk)
            remember(upload.station, shown.layouts * form.cleaned_data["remember"])
            send([job := record_import(upload)])
            return redirect("job", job.pk)
    context = {
        "station": upload.station,
        "upload": upload,
        "preview": shown,
        "form": form,
        "hidden_columns": max(len(shown.columns) - MOST_COLUMNS, 0),
        "uoms": dict.fromkeys(name for quantity in QUANTITIES.values() for name in quantity.measures),
        **_sample(shown, upload.station),
    }
    return render(request, "frontend/preview.html", context)


@require_POST
def again(request: HttpRequest, import_id: int) -> HttpResponse:
    """A new draft of the same file."""
    upload = get_object_or_404(Import, pk=import_id)
    with original(upload) as file:
        draft = keep_file(
            upload.station, upload.file_name, file, options=upload.options, user_id=request.user.pk
        )
    return redirect("import", draft.pk)


@require_POST
def undo(request: HttpRequest, import_id: int) -> HttpResponse:
    upload = get_object_or_404(Import, pk=import_id)
    try:
        send([job := record_undo(upload)])
    except InputError as error:
        messages.error(request, str(error))
        return redirect("import", upload.pk)
    return redirect("job", job.pk)


def report_context(upload: Import) -> dict[str, Any]:
    if not (report := upload.report):
        return {}
    names = {"readings": _("Readings"), "gas_samples": _("Gas samples"), "barometer": _("Barometer")}
    counts = {name: [report[series][outcome] for outcome in OUTCOMES] for series, name in names.items()}
    left_out = report["refused_rows"][:_LEFT_OUT_SHOWN] + report["conflict_rows"][:_LEFT_OUT_SHOWN]
    return {
        "counts": [(name, row) for name, row in counts.items() if any(row)],
        "changed": sum(report[series][key] for series in names for key in ("added", "completed", "replaced")),
        "left_out": left_out,
        "more_left_out": report["refused"]
        + sum(report[series]["conflicts"] for series in names)
        - len(left_out),
    }


def _sample(shown: Preview, station: Station) -> dict[str, Any]:
    """The earliest rows, as they would be stored."""
    if shown.table.empty:
        return {}
    table = shown.table.sort_values("time", kind="stable")
    times = format_times(table["time"].to_numpy()[[*range(min(_ROWS_SHOWN, len(table))), -1]], station.zone)
    table = table.assign(
        **{str(c): scale().shown(table[c], station.p_atm_kpa) for c in table.filter(like="_mpa")}
    )
    columns = list(table.columns.difference(["time", "unit"], sort=False))
    rows = table[:_ROWS_SHOWN].astype(object).where(table.notna(), None).to_dict("records")
    return {
        "first": times[0],
        "last": times[-1],
        "row_count": len(table),
        "titles": [f"{COLUMNS[c].name}, {shown_column(c).uom}" if c in COLUMNS else c for c in columns],
        "sample": [
            (
                time,
                row.get("unit", "—"),
                [(row[c], shown_column(c).decimals if c in COLUMNS else 3) for c in columns],
            )
            for time, row in zip(times, rows, strict=False)
        ],
    }
