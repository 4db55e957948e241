import io

from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, render

from frontend.labels import MEASURES
from frontend.report_sheets import report_sheets
from optimizer.storage.report import month_report
from units.errors import InputError
from units.files.spreadsheets import KINDS, write_workbook
from units.models import Station, UnitMonth


def report(request: HttpRequest, code: str) -> HttpResponseBase:
    station = get_object_or_404(Station, code=code)
    months = (
        UnitMonth.objects.filter(unit__station=station).order_by("-month").values_list("month", flat=True)
    )
    context = {"station": station, "months": [f"{month:%Y-%m}" for month in months.distinct()]}
    try:
        report = month_report(station, request.GET.get("month"))
    except InputError as error:
        return render(request, "frontend/report.html", context | {"error": error}, status=400)
    if "xlsx" in request.GET:
        write_workbook(file := io.BytesIO(), report_sheets(station, report))
        file.seek(0)
        return FileResponse(
            file, as_attachment=True, filename=f"{code}-{report['month']}.xlsx", content_type=KINDS["xlsx"]
        )
    if savings := report["savings"]:
        context |= {
            "measure": MEASURES[savings["objective"]],
            "fuel_saving": savings["fuel_saved_m3"] or 0,
        }
    return render(request, "frontend/report.html", context | {"report": report})
