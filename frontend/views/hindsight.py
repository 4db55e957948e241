from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from frontend.charts.regimes import hindsight_figure
from frontend.labels import MEASURES, objective_unit
from frontend.study_forms import DaysForm
from optimizer.models import saving_share
from optimizer.solver.studies.requests import HindsightRequest
from optimizer.storage.hindsight import has_flows, last_day
from optimizer.storage.savings import comparable, total
from optimizer.tasks import NIGHTLY_DAYS, queue_hindsight
from units.errors import InputError
from units.files.schema import validate
from units.models import Job, Station


def hindsight(request: HttpRequest, code: str) -> HttpResponse:
    """The period is in the address; a POST computes it."""
    station = get_object_or_404(Station, code=code)
    last = last_day(station)
    form = DaysForm(request.GET or (last and {"first": last - timedelta(NIGHTLY_DAYS - 1), "last": last}))
    context = {"station": station, "form": form, "tab": "hindsight", "has_estimates": last is not None}
    if form.is_valid():
        try:
            period = validate(HindsightRequest, form.cleaned_data)
        except InputError as error:
            form.add_error(None, str(error))
        else:
            if request.method == "POST":
                queue_hindsight(station, period.first, period.last)
                return redirect(request.get_full_path())
            context |= _period(station, period)
    return render(request, "frontend/studies/hindsight.html", context)


def _period(station: Station, period: HindsightRequest) -> dict[str, object]:
    days = list(station.hindsight.filter(day__range=(period.first, period.last)).defer("basis"))
    jobs = station.jobs.filter(task__in=("review_hindsight", "compare_day"))
    newest = jobs.first()
    context: dict[str, object] = {
        "jobs_left": jobs.filter(state__in=Job.UNFINISHED).count(),
        "failure": newest.error if newest else "",
        "has_flows": bool(period.first and period.last and has_flows(station, period.first, period.last)),
        "skipped": sum(day.hours_skipped for day in days),
    }
    if not (days := comparable(days)):
        return context
    totals = total(days)
    uom = objective_unit(totals["objective"], totals["currency"], over_time=True)
    return context | {
        "days": days[::-1],
        "totals": totals,
        "objective": totals["objective"],
        "has_example_prices": days[0].has_example_prices,
        "uom": uom,
        "measure": MEASURES[totals["objective"]],
        "saving": totals["used"] - totals["optimum"],
        "sharing_share": saving_share(totals["used"], totals["same_units"]),
        "fuel_saving": (totals["fuel_saved_m3"] or 0) / 1000,
        "figure": hindsight_figure(days, str(uom)),
    }
