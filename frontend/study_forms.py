"""The forms that ask for a study. Each is filled from a request's document, and gives one back."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.fields import MomentField, NumberField, on_clock
from frontend.forms import Form, column_field
from frontend.labels import PRICES
from optimizer.solver.studies.duties_file import COLUMNS as DUTY_COLUMNS
from optimizer.solver.studies.duties_file import parse_duties
from optimizer.solver.studies.setup import EXAMPLE_PRICES
from units.errors import InputError
from units.files.results import Json
from units.files.station_spec import StationSpec

_AVAILABILITY = [("", _("Available")), ("must_run", _("Must run")), ("unavailable", _("Unavailable"))]


class StudyForm(Form):
    """Fields come in groups: `duty`, `terms`, `prices`, and a row of `per_unit` fields for each unit."""

    kind: str
    duty: tuple[str, ...] = ("flow_mmscmd", "p_in_mpa", "p_out_mpa", "t_in_c", "t_air_c")
    terms: tuple[str, ...] = ("objective", "condition")
    has_prices = True

    def __init__(self, station: StationSpec, *args: Any, request: Json | None = None, **kwargs: Any) -> None:
        self.station = station
        super().__init__(*args, initial=self.initial_from(request or {}), **kwargs)
        common = self._common_fields()
        self.fields |= {name: common[name] for name in (*self.duty, *self.terms) if name in common}
        if self.has_prices:
            self.fields |= {name: NumberField(label=label, required=False) for name, label in PRICES.items()}
        self.per_unit = {code: self.unit_fields(code) for code in station.units}
        for code, fields in self.per_unit.items():
            for name, field in fields.items():
                field.required = False
                field.widget.attrs["aria-label"] = f"{code}: {field.label}"
                self.fields[self._name(code, name)] = field

    def unit_fields(self, code: str) -> dict[str, forms.Field]:
        return {"use": forms.ChoiceField(label=_("Availability"), choices=_AVAILABILITY)}

    def initial_from(self, request: Json) -> Json:
        uses = {
            self._name(code, "use"): use
            for use in ("must_run", "unavailable")
            for code in request.get(use, [])
        }
        return request | request.get("prices", {}) | uses

    def request(self) -> Json:
        """Of a valid form."""
        data = self.cleaned_data
        request = {name: data[name] for name in (*self.duty, *self.terms) if data.get(name) not in (None, "")}
        if prices := {name: data[name] for name in PRICES if data.get(name) is not None}:
            request["prices"] = (self.station.prices or EXAMPLE_PRICES).document() | prices
        for code, values in self.unit_values().items():
            if use := values.get("use"):
                request.setdefault(use, []).append(code)
        return request | {"kind": self.kind}

    def unit_values(self) -> dict[str, Json]:
        values = {
            code: {name: self.cleaned_data.get(self._name(code, name)) for name in fields}
            for code, fields in self.per_unit.items()
        }
        return {code: {k: v for k, v in own.items() if v not in (None, "")} for code, own in values.items()}

    def main_fields(self) -> list[forms.BoundField]:
        return self._bound((*self.duty, *self.terms))

    def price_fields(self) -> list[forms.BoundField]:
        return self._bound(PRICES)

    def unit_rows(self) -> list[tuple[str, list[forms.BoundField]]]:
        return [(code, self._bound(self._name(code, n) for n in own)) for code, own in self.per_unit.items()]

    def clean(self) -> None:
        given = [name for name in PRICES if self.cleaned_data.get(name) is not None]
        for name in list(PRICES)[:2] if given and not self.station.prices else []:
            if name not in given and name not in self.errors:
                self.add_error(name, _("Give this price too; it may be 0."))

    def _bound(self, names: Iterable[str]) -> list[forms.BoundField]:
        return [self[name] for name in names if name in self.fields]

    def _name(self, code: str, field: str) -> str:
        return f"unit-{code.encode().hex()}-{field}"

    def _common_fields(self) -> dict[str, forms.Field]:
        objectives = [
            ("", _("As suits the drives")),
            ("fuel", _("Fuel")),
            ("power", _("Power")),
            *([("cost", _("Money"))] if self.has_prices else []),
        ]
        conditions = [("diagnosed", _("As diagnosed")), ("factory", _("As their passports say"))]
        fields: dict[str, forms.Field] = {
            name: column_field(name, self.station.p_atm_kpa) for name in ("p_in_mpa", "p_out_mpa", "t_in_c")
        }
        fields |= {
            "flow_mmscmd": NumberField(label=_("Flow, million m³/day")),
            "t_air_c": NumberField(label=_("Air temperature, °C"), initial=15),
            "objective": forms.ChoiceField(label=_("Spend the least"), choices=objectives, required=False),
            "condition": forms.ChoiceField(label=_("Take the units"), choices=conditions, required=False),
        }
        if any(unit.wheels for unit in self.station.units.values()):
            fields["keep_wheels"] = forms.BooleanField(
                label=_("Only the wheels that are fitted"), required=False
            )
        return fields


class OptimumForm(StudyForm):
    kind = "optimum"
    terms = (*StudyForm.terms, "keep_wheels")


class EmpiricalForm(StudyForm):
    kind = "empirical"
    terms = ("objective",)
    has_prices = False

    def unit_fields(self, code: str) -> dict[str, forms.Field]:
        return {"use": forms.ChoiceField(label=_("Availability"), choices=_AVAILABILITY[::2])}


class WhatIfForm(StudyForm):
    kind = "what_if"
    duty = StudyForm.duty[1:]

    def unit_fields(self, code: str) -> dict[str, forms.Field]:
        fields: dict[str, forms.Field] = {
            "speed_rpm": NumberField(label=_("Speed, rpm"), min_value=0, max_value=100_000),
            "flow_mmscmd": NumberField(label=_("or flow, million m³/day"), min_value=0, max_value=5000),
            "recycle_mmscmd": NumberField(label=_("Recycle, million m³/day"), min_value=0, max_value=5000),
            "throttle_mpa": NumberField(label=_("Throttling, MPa"), min_value=0, max_value=50),
        }
        if not all(shop.is_parallel for shop in self.station.shops):
            fields["stage"] = forms.ChoiceField(label=_("Stage in its shop"), choices=[(n, n) for n in "123"])
        if any(unit.wheels for unit in self.station.units.values()):
            spares = [(wheel, wheel) for wheel in self.station.units[code].wheels]
            fields["passport"] = forms.ChoiceField(label=_("Wheel"), choices=[("", _("As fitted")), *spares])
        return fields

    def initial_from(self, request: Json) -> Json:
        units = request.get("units", [])
        settings = {
            self._name(unit["code"], name): value for unit in units for name, value in _set(unit).items()
        }
        return super().initial_from(request) | settings

    def clean(self) -> None:
        super().clean()
        for code, values in self.unit_values().items():
            if values.get("speed_rpm") and "flow_mmscmd" in values:
                self.add_error(self._name(code, "flow_mmscmd"), _("Give a speed or a flow, not both."))
            elif not values.keys() & {"speed_rpm", "flow_mmscmd"} and (
                values.get("recycle_mmscmd") or values.get("throttle_mpa")
            ):
                self.add_error(self._name(code, "speed_rpm"), _("Give a speed or a flow, or clear the row."))
        if not self.errors and not self._running():
            raise forms.ValidationError(_("Give a speed or a flow for each unit that runs."))

    def request(self) -> Json:
        return super().request() | {"units": self._running()}

    def _running(self) -> list[Json]:
        units = [{"code": code} | _set(own) for code, own in self.unit_values().items()]
        return [unit for unit in units if unit.keys() & {"speed_rpm", "flow_mmscmd"}]


def _set(values: Json) -> Json:
    """A zero is as an empty cell, but for the flow of a unit that runs wholly on its recycle."""
    kept = ("flow_mmscmd",) if values.get("recycle_mmscmd") else ()
    return {name: value for name, value in values.items() if value or name in kept}


class ScheduleForm(StudyForm):
    kind = "schedule"
    duty = ("periods", "start", "start_cost", "min_run_h", "min_rest_h")

    periods = forms.CharField(
        label=_("Duties"),
        help_text=_("A header, then a row for each period. Rows can be pasted from a spreadsheet."),
        widget=forms.Textarea({"rows": 9, "spellcheck": "false", "wrap": "off"}),
        max_length=100_000,
    )
    start = MomentField(
        label=_("The first period starts"), required=False, help_text=_("Empty: the next full hour.")
    )
    start_cost = NumberField(
        label=_("Cost of a start"),
        required=False,
        help_text=_("In MWh of fuel heat or of power, or in money."),
    )
    min_run_h = NumberField(label=_("Least time of running, h"), required=False)
    min_rest_h = NumberField(label=_("Least time of rest, h"), required=False)

    def unit_fields(self, code: str) -> dict[str, forms.Field]:
        return super().unit_fields(code) | {
            "running": forms.BooleanField(label=_("Runs at first")),
            "for_h": NumberField(label=_("Has run or rested for, h"), min_value=0, max_value=10_000),
        }

    def initial_from(self, request: Json) -> Json:
        periods = request.get("periods") or [request | {"hours": 8}] * 3 * ("flow_mmscmd" in request)
        columns = [
            name for name in DUTY_COLUMNS if name != "p_atm_kpa" or any(name in row for row in periods)
        ]
        defaults = {"t_air_c": 15, "p_atm_kpa": self.station.p_atm_kpa}
        rows = [columns, *([f"{(defaults | row)[name]:.10g}" for name in columns] for row in periods)]
        units = request.get("units", {})
        states = {self._name(code, name): value for code, own in units.items() for name, value in own.items()}
        start = on_clock(request.get("start", ""), self.station.zone)[:16]
        return (
            super().initial_from(request)
            | states
            | {"periods": "\n".join(map(",".join, rows)), "start": start}
        )

    def clean_periods(self) -> list[Json]:
        try:
            return parse_duties(self.cleaned_data["periods"])
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

    def request(self) -> Json:
        units = {
            code: {k: v for k, v in own.items() if k != "use"} for code, own in self.unit_values().items()
        }
        return super().request() | {"units": units}


FORMS = {form.kind: form for form in (OptimumForm, WhatIfForm, ScheduleForm, EmpiricalForm)}


class DaysForm(Form):
    first = forms.DateField(label=_("From"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
    last = forms.DateField(label=_("To"), widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))
