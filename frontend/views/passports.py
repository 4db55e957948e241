"""Entering a passport: it is plotted and checked before it is saved."""

import json
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from frontend.charts.passport_map import passport_figure
from frontend.passport_forms import FORMS, SavePassportForm
from units.errors import InputError, quoted
from units.files.passport_spec import PassportDocument, PassportSpec
from units.files.passports.drafts import draft_passport
from units.files.schema import validate
from units.files.station_file import parse_json
from units.files.station_spec import StationSpec
from units.models import PassportVersion, Station
from units.storage.stations import change_station


def enter(request: HttpRequest, code: str, kind: str) -> HttpResponse:
    station = get_object_or_404(Station, code=code)
    units, is_saving = list(station.units.values_list("code", flat=True)), "passport" in request.POST
    form = FORMS[kind](request.POST, request.FILES) if request.POST and not is_saving else FORMS[kind]()
    context: dict[str, object] = {"station": station, "form": form}
    try:
        if is_saving:
            context["save_form"] = saving = SavePassportForm(units, request.POST)
            with timezone.override(station.zone):
                if saving.is_valid():
                    _save(station, saving.cleaned_data)
                    messages.success(request, _("The passport was saved."))
                    return redirect("setup", code)
        elif form.is_valid():
            passport, warnings = draft_passport(form.request())
            if station.passports.filter(code=passport.code, versions__current=True).exists():
                message = _(
                    "The station has a passport %(code)s. This becomes a version of it or, without a date, "
                    "replaces its first."
                )
                warnings.append(message % {"code": quoted(passport.code)})
            saving = SavePassportForm(units, initial={"passport": json.dumps(passport.document())})
            context |= {"save_form": saving, "warnings": warnings, **_shown(station, passport)}
    except InputError as error:
        (saving if is_saving else form).refuse(error)
    return render(request, "frontend/enter_passport.html", context)


def version(request: HttpRequest, version_id: int) -> HttpResponse:
    row = get_object_or_404(PassportVersion.objects.select_related("passport__station"), pk=version_id)
    passport, station = (
        validate(PassportDocument, row.definition | {"code": row.passport.code}).root,
        row.passport.station,
    )
    return render(
        request, "frontend/passport.html", {"station": station, "version": row, **_shown(station, passport)}
    )


def _shown(station: Station, passport: PassportSpec) -> dict[str, object]:
    return {"passport": passport, "figure": passport_figure(passport, station.limits["surge_margin"])}


def _save(station: Station, given: dict[str, Any]) -> None:
    passport = validate(PassportDocument, parse_json(str(given["passport"]).encode())).root
    passport = passport.model_copy(update={"valid_from": given["valid_from"]})

    def changed(spec: StationSpec) -> StationSpec:
        spec = spec.with_passport_version(passport)
        for code in given.get("units", []):
            spec = spec.with_unit_fields({"passport": passport.code}, code)
        return spec

    change_station(station, changed)
