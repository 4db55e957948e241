"""Each user's language, theme and unit of pressure."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from frontend import pressures
from frontend.forms import Form
from frontend.models import Preferences

_AS_BROWSER = ("", _("As the browser's"))


class PreferencesMiddleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponse]) -> None:
        self._get_response = get_response

    def __call__(self, request: Any) -> HttpResponse:
        user_id = request.user.pk
        request.preferences = own = (
            user_id and Preferences.objects.filter(pk=user_id).first()
        ) or Preferences()
        if own.language:
            translation.activate(own.language)
        token = pressures.chosen.set(own.pressure)
        try:
            return self._get_response(request)
        finally:
            pressures.chosen.reset(token)


class PreferencesForm(Form):
    language = forms.ChoiceField(
        label=_("Language"), choices=[_AS_BROWSER, *settings.LANGUAGES], required=False
    )
    theme = forms.ChoiceField(
        label=_("Theme"), choices=[_AS_BROWSER, *Preferences.Theme.choices], required=False
    )
    pressure = forms.ChoiceField(
        label=_("Pressures"),
        choices=[(key, scale.label) for key, scale in pressures.SCALES.items()],
        help_text=_(
            "Gauge is above the station's usual air pressure. Files, the API and dynamics keep to MPa abs."
        ),
    )


def preferences(request: Any) -> HttpResponse:
    form = PreferencesForm(request.POST or None, initial=vars(request.preferences))
    if form.is_valid():
        Preferences.objects.update_or_create(user_id=request.user.pk, defaults=form.cleaned_data)
        return redirect("stations")
    return render(request, "frontend/entry.html", {"form": form, "title": _("Preferences")})
