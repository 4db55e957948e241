"""The forms that ask about one unit. Each is filled from a request's document, and gives one back."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from analytics.methods.analyses.requests import ControlRequest, PipingSpec
from frontend.charts.style import title_of
from frontend.fields import TO_THE_SECOND, MomentField, NumberField, on_clock
from frontend.forms import Form
from units.files.results import Json

_OPTIONAL = {
    "t_air_c": _("Air temperature, °C"),
    "inertia_kg_m2": _("Inertia, kg·m²"),
    "t_turbine_in_c": _("Power turbine's inlet, °C"),
    "t_exhaust_c": _("Exhaust, °C"),
    "suction_volume_m3": _("Suction volume, m³"),
    "discharge_volume_m3": _("Discharge volume, m³"),
    "suction_drop_mpa": _("Loss in the suction line, MPa"),
    "discharge_drop_mpa": _("Loss in the discharge line, MPa"),
    "duct_length_m": _("Length of the gas's path between them, m"),
    "duct_diameter_m": _("Its diameter, m"),
    "step_percent": _("Size of the steps, %"),
    "duration_s": _("Duration, s (empty: until it settles)"),
    "lag_s": _("Lag of the fuel valve and gas generator, s"),
    "delay_s": _("Dead time of the loop, s"),
    "max_sensitivity": _("Highest sensitivity, Ms"),
    "max_gain": _("Highest gain, percent of fuel for a percent of pressure"),
}
_REGIME = ("flow_mmscmd", "p_in_mpa", "t_in_c", "speed_rpm")
_PIPING, _TURBINE = tuple(PipingSpec.model_fields), ("t_turbine_in_c", "t_exhaust_c")
_CHANGE_ROWS = 3
_DEFAULTS = {
    name: field.default
    for spec in (PipingSpec, ControlRequest)
    for name, field in spec.model_fields.items()
    if name in _OPTIONAL and not field.is_required()
}


class AnalysisForm(Form):
    kind: str

    def __init__(self, *args: Any, request: Json | None = None, **kwargs: Any) -> None:
        super().__init__(*args, initial=self.initial_from(request or {}), **kwargs)

    def initial_from(self, request: Json) -> Json:
        return request | {
            name: on_clock(request[name], timezone.get_current_timezone())
            for name in ("since", "until")
            if name in request
        }

    def request(self) -> Json:
        """Of a valid form."""
        return self._given(self.fields) | {"kind": self.kind}

    def groups(self) -> list[tuple[object, list[forms.BoundField], bool]]:
        """Each with its title, if it folds away, and whether it is open."""
        return [("", list(self), True)]

    def _given(self, names: Iterable[str]) -> Json:
        return {name: value for name in names if (value := self.cleaned_data.get(name)) not in (None, "")}


class RegimeForm(AnalysisForm):
    own: tuple[str, ...] = ()

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields |= {name: NumberField(label=title_of(name)) for name in _REGIME}
        for name in ("t_air_c", "inertia_kg_m2", *self.own, *_PIPING, *_TURBINE):
            self.fields[name] = NumberField(
                label=_OPTIONAL[name], required=False, initial=_DEFAULTS.get(name)
            )
        conditions = [("diagnosed", _("As diagnosed")), ("factory", _("As its passport says"))]
        self.fields["condition"] = forms.ChoiceField(
            label=_("Take the unit"), choices=conditions, required=False
        )

    def initial_from(self, request: Json) -> Json:
        return request | request.get("piping", {})

    def request(self) -> Json:
        piping = {"piping": self._given(_PIPING)} if self._given(_PIPING[:2]) else {}
        return self._given([*self._main(), *_TURBINE]) | piping | {"kind": self.kind}

    def groups(self) -> list[tuple[object, list[forms.BoundField], bool]]:
        groups: list[tuple[object, list[forms.BoundField], bool]] = [
            ("", [self[name] for name in self._main()], True)
        ]
        for title, names in (
            (_("The pipeline beside it"), _PIPING),
            (_("Efficiency from turbine temperatures"), _TURBINE),
        ):
            fields = [self[name] for name in names]
            groups.append(
                (title, fields, any(f.errors for f in fields) or any(f.value() for f in fields[:2]))
            )
        return groups

    def _main(self) -> list[str]:
        return [*_REGIME, "t_air_c", "inertia_kg_m2", "condition", *self.own]


class LinearForm(RegimeForm):
    kind, own = "linear", ("step_percent",)

    def initial_from(self, request: Json) -> Json:
        return {"step_percent": 1} | super().initial_from(request)


class ControlForm(RegimeForm):
    kind, own = "control", ("lag_s", "delay_s", "max_sensitivity", "max_gain")


class TransientForm(RegimeForm):
    kind, own = "transient", ("duration_s",)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        inputs = [("fuel", _("Fuel")), ("flow", _("Flow")), ("p_in", _("Suction pressure"))]
        self._rows = max(_CHANGE_ROWS, sum(name.endswith("-input") for name in self.data or self.initial))
        for row in range(min(self._rows, 20)):
            self.fields |= {
                f"{row}-input": forms.ChoiceField(label=_("What changes"), choices=inputs, required=False),
                f"{row}-percent": NumberField(
                    label=_("By, %"), required=not row, min_value=-100, max_value=100
                ),
                f"{row}-at_s": NumberField(label=_("At, s"), required=False, min_value=0, max_value=86_400),
                f"{row}-over_s": NumberField(
                    label=_("Over, s (0: a step)"), required=False, min_value=0, max_value=86_400
                ),
            }

    def initial_from(self, request: Json) -> Json:
        changes = request.get("changes", [{"input": "fuel", "percent": 2, "at_s": 2, "over_s": 0}])
        rows = {
            f"{row}-{name}": value for row, change in enumerate(changes) for name, value in change.items()
        }
        return super().initial_from(request) | rows

    def request(self) -> Json:
        rows = [
            {name.partition("-")[2]: value for name, value in self._given(row).items()}
            for row in self._changes()
        ]
        return super().request() | {"changes": [row for row in rows if "percent" in row]}

    def groups(self) -> list[tuple[object, list[forms.BoundField], bool]]:
        main, *others = super().groups()
        changes = [
            (
                _("Change %(number)d") % {"number": number},
                [self[name] for name in row],
                number == 1 or bool(self[row[1]].value()),
            )
            for number, row in enumerate(self._changes(), 1)
        ]
        return [main, *changes, *others]

    def _changes(self) -> list[list[str]]:
        rows = [
            [f"{row}-{name}" for name in ("input", "percent", "at_s", "over_s")] for row in range(self._rows)
        ]
        return [row for row in rows if row[0] in self.fields]


class IdentificationForm(AnalysisForm):
    kind = "identification"

    since = MomentField(label=_("From"), widget=TO_THE_SECOND)
    until = MomentField(label=_("To, included"), widget=TO_THE_SECOND)
    drive_lag_s = NumberField(
        label=_("The drive's lag, s"), required=False, help_text=_("Empty: it is fitted.")
    )
    flow_damping_s = NumberField(
        label=_("Damping of the flow meter, s"), required=False, help_text=_("As set in its transmitter.")
    )
    fuel_damping_s = NumberField(label=_("Damping of the fuel meter, s"), required=False)


class FitForm(AnalysisForm):
    kind = "fit"

    since = MomentField(label=_("From"), required=False, help_text=_("Since the last overhaul, at most."))
    until = MomentField(label=_("To, included"), required=False)
    target = forms.ChoiceField(
        label=_("Fit efficiency and"), choices=[("head", _("Head")), ("pressure_ratio", _("Pressure ratio"))]
    )
    criterion = forms.ChoiceField(
        label=_("Criterion"), choices=[("regularity", _("Regularity")), ("bias", _("Least bias"))]
    )
    degree = forms.ChoiceField(label=_("Highest degree"), choices=[(n, n) for n in "4321"])


class SaveForm(Form):
    valid_from = MomentField(label=_("Holds from"), required=False)


FORMS = {form.kind: form for form in (LinearForm, TransientForm, ControlForm, IdentificationForm, FitForm)}
