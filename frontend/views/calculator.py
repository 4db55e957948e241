from typing import Any

import pandas as pd
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from analytics.estimator import ReadingSet, calculate
from analytics.methods.tables import GAS_MODELS
from analytics.methods.verdict import WITH_FLOW
from analytics.models import Estimate
from frontend.charts.passport_map import map_figure
from frontend.forms import CalculatorForm
from frontend.labels import COLUMNS, shown_column
from frontend.pressures import scale
from frontend.views.units import unit_view
from units.access import visible
from units.files.quantities import PROCESS_COLUMNS
from units.models import Unit
from units.storage.bulk import as_datetime64
from units.storage.series import INSTANT, load_readings


def choose(request: HttpRequest) -> HttpResponse:
    units = list(
        visible(request.user, Unit.objects.all())
        .select_related("station")
        .order_by("station__code", "position")
    )
    if len(units) == 1:
        return redirect("unit-calculator", units[0].pk)
    return render(request, "frontend/choose_unit.html", {"units": units})


@unit_view
def calculator(request: HttpRequest, unit: Unit) -> HttpResponse:
    """The readings are in the address, so that a result can be passed on."""
    form = (
        CalculatorForm(unit, request.GET)
        if request.GET
        else CalculatorForm(unit, initial=_last_running(unit))
    )
    context = {"unit": unit, "station": unit.station, "form": form}
    if form.is_valid():
        context |= _result(unit, ReadingSet(**form.cleaned_data))
    return render(request, "frontend/calculator.html", context)


def _last_running(unit: Unit) -> dict[str, float]:
    last = Estimate.objects.filter(unit=unit, status__in=WITH_FLOW).order_by("time").last()
    if last is None:
        return {}
    rows = load_readings(unit, last.time, last.time + INSTANT)  # none, if its import was just undone
    return {
        name: round(value, COLUMNS[name].decimals)
        for name in PROCESS_COLUMNS
        for value in rows[name].dropna()
    }


def _result(unit: Unit, readings: ReadingSet) -> dict[str, Any]:
    estimate = calculate(unit, readings)
    if estimate.flow_mmscmd is None or estimate.passport_version is None:
        return {"estimate": estimate}
    corrections = []
    for column in PROCESS_COLUMNS:
        given, true = getattr(readings, column), getattr(estimate, column)
        label = shown_column(column)
        if column.endswith("_mpa"):
            given, true = (scale().shown(own, unit.station.p_atm_kpa) for own in (given, true))
        corrections.append((label, given, true, true - given))
    point = pd.DataFrame([vars(estimate) | {"time": as_datetime64(estimate.time)}])
    return {
        "estimate": estimate,
        "corrections": corrections,
        "gas_model": GAS_MODELS[estimate.gas_model],
        "figure": map_figure(unit, estimate.passport_version, point),
    }
