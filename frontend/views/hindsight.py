from datetime import timedelta

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render

from frontend.charts.regimes import hindsight_figure
from frontend.labels import MEASURES, objective_unit
from frontend.study_forms import DaysForm
from optimizer.solver.studies.hindsight import COUNTS, SUMS
from optimizer.solver.studies.requests import HindsightRequest
from optimizer.solver.studies.setup import EXAMPLE_PRICES
from optimizer.storage.hindsight import has_flows, last_day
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
    days = list(station.hindsight.filter(day__range=(period.first, period.last)))
    jobs = station.jobs.filter(task__in=("review_hindsight", "compare_day"))
    newest = jobs.first()
    context: dict[str, object] = {
        "jobs_left": jobs.filter(state__in=Job.UNFINISHED).count(),
        "failure": newest.error if newest else "",
        "has_flows": bool(period.first and period.last and has_flows(station, period.first, period.last)),
        "skipped": sum(day.hours_skipped for day in days),
    }
    # Sums of unlike things mean nothing: after a change of drives, only the newest objective is shown.
    days = [day for day in days if day.hours and day.objective == days[-1].objective]
    if not days:
        return context
    totals = {name: sum(getattr(day, name) for day in days) for name in (*SUMS, *COUNTS)}
    objective, used = days[0].objective, totals["used"] or 1
    uom = objective_unit(objective, (station.prices or EXAMPLE_PRICES.document())["currency"], over_time=True)
    return context | {
        "days": [(day, day.used - day.optimum, 1 - day.optimum / (day.used or 1)) for day in days[::-1]],
        "totals": totals,
        "objective": objective,
        "has_example_prices": objective == "cost" and not station.prices,
        "uom": uom,
        "measure": MEASURES[objective],
        "saving": totals["used"] - totals["optimum"],
        "saving_share": (totals["used"] - totals["optimum"]) / used,
        "sharing_share": (totals["used"] - totals["same_units"]) / used,
        "fuel_saving": (totals["fuel_used_m3"] - totals["fuel_optimum_m3"]) / 1000,
        "figure": hindsight_figure(days, str(uom)),
    }
