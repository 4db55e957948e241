from datetime import datetime
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from analytics.estimator import ReadingSet
from frontend.labels import COLUMNS
from units.files.quantities import PROCESS_COLUMNS
from units.files.schema import FIRST_YEAR, LAST_YEAR
from units.models import MaintenanceEvent, Unit


class Form(forms.Form):
    template_name = "frontend/form.html"

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""


class MomentField(forms.DateTimeField):
    """A time in the current zone, which views set to the station's."""

    widget = forms.DateTimeInput({"type": "datetime-local"}, "%Y-%m-%dT%H:%M")

    def to_python(self, value: Any) -> datetime | None:
        try:
            return super().to_python(value)
        except forms.ValidationError as error:  # zooming may land in the hour of a clock change
            if error.code != "ambiguous_timezone" or error.params is None:
                raise
            return timezone.make_aware(error.params["datetime"])

    def validate(self, value: datetime | None) -> None:
        super().validate(value)
        if value and not FIRST_YEAR <= value.year <= LAST_YEAR:
            message = _("the year must be %(first)d to %(last)d")
            raise forms.ValidationError(message, params={"first": FIRST_YEAR, "last": LAST_YEAR})


class NumberField(forms.FloatField):
    """Takes a decimal comma as well as a point."""

    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        return super().to_python(
            value.replace(",", ".").replace("−", "-") if isinstance(value, str) else value
        )


class StationFileForm(Form):
    file = forms.FileField(label=_("Station file (JSON)"))
    update = forms.BooleanField(label=_("Update the station if its code is stored already"), required=False)


class ReadingsFileForm(Form):
    file = forms.FileField(label=_("Readings file (CSV)"))
    replace = forms.BooleanField(label=_("Replace stored values that differ from the file's"), required=False)


class PeriodForm(Form):
    since = MomentField(label=_("From"), required=False)
    until = MomentField(label=_("To"), required=False)

    def clean(self) -> None:
        since, until = self.cleaned_data.get("since"), self.cleaned_data.get("until")
        if since and until and since >= until:
            raise forms.ValidationError(_("The period ends before it starts."))


class CalculatorForm(Form):
    def __init__(self, unit: Unit, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for column, label in COLUMNS.items():
            if column in ReadingSet.model_fields and (
                column != "confuser_dp_kpa" or unit.confuser_coefficient
            ):
                is_needed = column in PROCESS_COLUMNS
                self.fields[column] = NumberField(
                    label=f"{label.name}, {label.uom}",
                    help_text="" if is_needed else _("Only if it is metered."),
                    required=is_needed,
                    min_value=-1e9,
                    max_value=1e9,
                )
        self.fields["time"] = MomentField(
            label=_("Time"),
            required=False,
            help_text=_("Picks the passport version and the gas. Empty: now."),
        )


class EventForm(Form):
    time = MomentField(label=_("Time"))
    kind = forms.ChoiceField(label=_("Work"), choices=MaintenanceEvent.Kind.choices)
    note = forms.CharField(label=_("Note"), max_length=2000, required=False)


class TokenForm(Form):
    name = forms.CharField(label=_("What the token is for"), max_length=100)
