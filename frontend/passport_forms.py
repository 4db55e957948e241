"""The three ways to enter a passport, and its saving."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.fields import MomentField, NumberField
from frontend.forms import Form
from units.errors import InputError
from units.files import limits
from units.files.decoding import decode
from units.files.passports import catalogue
from units.files.passports.engauge import FLOWS, HEADS
from units.files.passports.points import parse_points
from units.files.results import Json


def same(names: Any) -> list[tuple[str, str]]:
    """Choices that are their own labels."""
    return [(name, name) for name in names]


class DraftForm(Form):
    kind: str
    code = forms.CharField(label=_("The passport's code"), max_length=64)

    def request(self) -> Json:
        """Of a valid form."""
        return {name: value for name, value in self.cleaned_data.items() if value not in ("", None)} | {
            "kind": self.kind
        }


class PointsForm(DraftForm):
    kind = "points"

    points = forms.CharField(
        label=_("Points from surge to choke, one a line"),
        help_text=_(
            "Reduced flow in m³/min, pressure ratio, efficiency, and perhaps reduced power in kW per kg/m³."
        ),
        widget=forms.Textarea(
            {"rows": 5, "placeholder": "150  1.61  0.79  218\n212  1.55  0.81  260\n275  1.42  0.79  272"}
        ),
    )
    nominal_speed_rpm = NumberField(label=_("Nominal speed, rpm"))
    slowest = NumberField(label=_("Lowest speed, rpm"))
    fastest = NumberField(label=_("Highest speed, rpm"))
    z = NumberField(label=_("Reference Z"), help_text=_("These three are printed on the passport."))
    r_j_kg_k = NumberField(label=_("Reference R, J/(kg·K)"))
    t_k = NumberField(label=_("Reference T, K"))

    def clean_points(self) -> list[dict[str, float]]:
        try:
            return parse_points(self.cleaned_data["points"])
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

    def request(self) -> Json:
        given = super().request()
        reference = {name: given.pop(name) for name in ("z", "r_j_kg_k", "t_k")}
        speeds = [given.pop("slowest"), given.pop("fastest")]
        return given | {"reference": reference, "speed_range_rpm": speeds}


class EngaugeForm(DraftForm):
    kind = "engauge"

    head = forms.FileField(
        label=_("File of polytropic head"), help_text=_("Each curve is named by its speed in rpm.")
    )
    efficiency = forms.FileField(label=_("File of efficiency"))
    flow_uom = forms.ChoiceField(label=_("Flow is in"), choices=[("", "—"), *same(FLOWS)])
    suction_density_kg_m3 = NumberField(
        label=_("The map's suction density, kg/m³"), required=False, help_text=_("For a mass flow.")
    )
    head_uom = forms.ChoiceField(label=_("Head is in"), choices=same(HEADS))
    nominal_speed_rpm = NumberField(
        label=_("Nominal speed, rpm"), required=False, help_text=_("Empty: the highest.")
    )

    def request(self) -> Json:
        given = super().request()
        for name in ("head", "efficiency"):
            try:
                given[name] = decode(given[name].read(limits.DOCUMENT_BYTES + 1))
            except InputError as error:
                raise error.within(name) from None
        return given


class CatalogueForm(DraftForm):
    kind = "catalogue"
    field_order = ["name"]

    name = forms.ChoiceField(
        label=_("Compressor"), choices=same(catalogue.COMPRESSORS), help_text=_(catalogue.CREDIT)
    )
    code = forms.CharField(
        label=_("The passport's code"),
        max_length=64,
        required=False,
        help_text=_("Empty: the compressor's name."),
    )


FORMS = {form.kind: form for form in (CatalogueForm, PointsForm, EngaugeForm)}


class SavePassportForm(Form):
    passport = forms.CharField(widget=forms.HiddenInput)
    valid_from = MomentField(label=_("Holds from"), required=False, help_text=_("Empty: from the beginning."))

    def __init__(self, units: list[str], *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if units:
            self.fields["units"] = forms.MultipleChoiceField(
                label=_("Give it to these units"),
                choices=same(units),
                required=False,
                widget=forms.CheckboxSelectMultiple,
            )
