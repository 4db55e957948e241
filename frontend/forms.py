from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from analytics.estimator import ReadingSet
from frontend.fields import TO_THE_SECOND, MomentField, NumberField
from frontend.labels import COLUMNS
from frontend.pressures import PressureField
from units.errors import InputError
from units.files.entry_specs import FlowTestSpec
from units.files.quantities import PROCESS_COLUMNS
from units.models import MaintenanceEvent, Ruling, Unit
from units.models.tokens import MOST_DAYS, USUAL_DAYS


class Form(forms.Form):
    template_name = "frontend/form.html"
    names_lists = False  # whether its fields may be those of an item in a list

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.label_suffix = ""

    def refuse(self, error: InputError) -> None:
        """Show each line of an error at the field that it names."""
        for line in str(error).splitlines():
            path, _colon, message = line.partition(": ")
            name = path.rpartition(".")[2]
            self.add_error(
                *(
                    (name, message)
                    if name in self.fields and (self.names_lists or "[" not in path)
                    else (None, line)
                )
            )


def column_field(column: str, atmosphere_kpa: float, **options: Any) -> NumberField:
    if column.endswith("_mpa"):
        return PressureField(COLUMNS[column].name, atmosphere_kpa, **options)
    return NumberField(label=f"{COLUMNS[column].name}, {COLUMNS[column].uom}", **options)


def _reading_fields(unit: Unit, columns: Iterable[str], meter_help: Any) -> dict[str, forms.Field]:
    return {
        column: column_field(
            column,
            unit.station.p_atm_kpa,
            help_text="" if column in PROCESS_COLUMNS else meter_help,
            required=column in PROCESS_COLUMNS,
            min_value=-1e9 if column in PROCESS_COLUMNS else 0.001,
            max_value=1e9,
        )
        for column in columns
        if column in COLUMNS
    }


class StationFileForm(Form):
    file = forms.FileField(label=_("Station file (JSON)"))
    update = forms.BooleanField(label=_("Update the station if its code is stored already"), required=False)


class GasLibForm(Form):
    file = forms.FileField(label=_("GasLib file of compressor stations (.cs, XML)"))
    station = forms.CharField(label=_("Only the station with this id"), required=False)
    timezone = forms.CharField(label=_("Time zone"), initial="UTC")
    update = forms.BooleanField(label=_("Update the station if its code is stored already"), required=False)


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
        self.fields |= _reading_fields(unit, ReadingSet.model_fields, _("Only if it is metered."))
        if not unit.confuser_coefficient:
            del self.fields["confuser_dp_kpa"]
        self.fields["time"] = MomentField(
            label=_("Time"),
            required=False,
            help_text=_("Picks the passport version and the gas. Empty: now."),
        )


class EntryForm(Form):
    def __init__(self, unit: Unit, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)


class EventForm(EntryForm):
    time = MomentField(label=_("Time"))
    kind = forms.ChoiceField(label=_("Work"), choices=MaintenanceEvent.Kind.choices)
    note = forms.CharField(label=_("Note"), max_length=2000, required=False)


class RulingForm(EntryForm):
    action = forms.ChoiceField(label=_("Action"), choices=Ruling.Action.choices)
    scope = forms.ChoiceField(label=_("What"), choices=Ruling.Scope.choices)
    since = MomentField(label=_("From"), widget=TO_THE_SECOND)
    until = MomentField(label=_("To, included"), widget=TO_THE_SECOND)
    note = forms.CharField(label=_("Why"), max_length=2000, required=False)


class FlowTestForm(EntryForm):
    time = MomentField(label=_("Time"))

    def __init__(self, unit: Unit, *args: Any, **kwargs: Any) -> None:
        super().__init__(unit, *args, **kwargs)
        self.fields |= _reading_fields(unit, FlowTestSpec.model_fields, _("Give one of the two flows."))
        self.fields["flow_sd"] = NumberField(
            label=_("Standard deviation of the flow, %"), initial=1.5, min_value=0.05, max_value=20
        )
        self.fields["note"] = forms.CharField(label=_("Note"), max_length=2000, required=False)

    def clean_flow_sd(self) -> float:
        return float(self.cleaned_data["flow_sd"]) / 100


class BaselineForm(Form):
    def __init__(self, unit: Unit, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        months = [(str(month), str(month)) for month in unit.months.all()]
        self.fields["baseline_month"] = forms.TypedChoiceField(
            label=_("Baseline"),
            choices=[("", _("The first good month, or the first after an overhaul")), *months],
            required=False,
            empty_value=None,
        )
        self.fields["feature_interval"] = forms.ChoiceField(
            label=_("Compared over"),
            choices=[
                ("overlap", _("The flows shared with the baseline")),
                ("paper", _("The paper's common interval")),
            ],
        )


class TokenForm(Form):
    name = forms.CharField(label=_("What the token is for"), max_length=100)
    days = forms.IntegerField(
        label=_("Days until it expires"), initial=USUAL_DAYS, min_value=1, max_value=MOST_DAYS
    )
    read_only = forms.BooleanField(label=_("Read-only"), required=False)
