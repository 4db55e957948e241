"""Forms that each edit a part of a station's file. `apply` changes the document; its own check follows."""

from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.fields import NumberField
from frontend.forms import Form
from frontend.labels import COLUMNS, FORMULAS, PRICES
from frontend.passport_forms import same
from frontend.pressures import PressureField
from units.files.instrument_spec import DEFAULT_INSTRUMENTS, InstrumentSpec
from units.files.passports import catalogue
from units.files.results import Json

_FROM_CATALOGUE = " "  # in front of a name; no code starts so


def _optional(label: Any, **options: Any) -> NumberField:
    return NumberField(label=label, required=False, **options)


def _update(part: Json, values: Json) -> None:
    """An empty value takes its field out, so that the default holds."""
    for name, value in values.items():
        part.pop(name, None) if value in (None, "") else part.update({name: value})


class SetupForm(Form):
    """`edited` names the shop, unit or drive that is edited; without it one is added."""

    title: Any
    names_lists = True

    def __init__(self, document: Json, edited: str | None, data: Any = None) -> None:
        self.document, self.edited = document, edited
        super().__init__(data, initial=self.present(document))
        if "code" in self.fields and "code" in self.initial:
            self.fields["code"].disabled = True
        self.add_fields()

    def present(self, document: Json) -> Json:
        raise NotImplementedError

    def apply(self, document: Json) -> None:
        raise NotImplementedError

    def add_fields(self) -> None:
        """Those that depend on the station."""

    def groups(self) -> list[tuple[object, list[forms.BoundField]]]:
        return [("", list(self))]

    def values(self, *names: str) -> Json:
        return {name: self.cleaned_data.get(name) for name in names}

    def own(self, parts: list[Json]) -> Json:
        """The edited one of these, or a new one at their end."""
        if self.edited is None:
            parts.append({})
            return parts[-1]
        return {part["code"]: part for part in parts}[self.edited]


class StationForm(SetupForm):
    title = _("Station and gas")

    code = forms.CharField(
        label=_("Code"), max_length=64, help_text=_("Short, for addresses and files. It cannot be changed.")
    )
    name = forms.CharField(label=_("Name"), max_length=200, required=False)
    timezone = forms.ChoiceField(
        label=_("Time zone"),
        choices=lambda: same(sorted(available_timezones())),
        initial="Europe/Kyiv",
        help_text=_("Get it right before the first import."),
    )
    p_atm_kpa = NumberField(label=_("Usual air pressure, kPa"), initial=101.325)
    heating_value_mj_m3 = _optional(
        _("Fuel's heating value, MJ/m³"), help_text=_("Empty: that of the pumped gas.")
    )
    density_std_kg_m3 = _optional(
        _("Or only the standard density, kg/m³"), help_text=_("Less exact than a composition.")
    )

    def present(self, document: Json) -> Json:
        gas = document.get("gas", {})
        return document | gas | gas.get("composition", {})

    def add_fields(self) -> None:
        self.fields |= {name: _optional(formula) for name, formula in FORMULAS.items()}

    def groups(self) -> list[tuple[object, list[forms.BoundField]]]:
        usual = [
            name
            for index, name in enumerate(FORMULAS)
            if index < 10 or name == "hydrogen" or self[name].value()
        ]
        return [
            ("", list(self)[:5]),
            (_("The gas, mol%"), [self[name] for name in (*usual, "density_std_kg_m3")]),
        ]

    def clean(self) -> None:
        if not self.errors and any(self.values(*FORMULAS).values()) == bool(
            self.cleaned_data["density_std_kg_m3"]
        ):
            raise forms.ValidationError(_("Give either the gas's composition or its density."))

    def apply(self, document: Json) -> None:
        _update(document, self.values("code", "name", "timezone", "p_atm_kpa", "heating_value_mj_m3"))
        if composition := {name: share for name, share in self.values(*FORMULAS).items() if share}:
            document["gas"] = {"model": "gerg2008", "composition": composition}
        else:
            gas = document["gas"] if "density_std_kg_m3" in document.get("gas", {}) else {"model": "bwr"}
            document["gas"] = gas | self.values("density_std_kg_m3")


class LimitsForm(SetupForm):
    title = _("Limits, instruments and prices")
    _SHARES = ("surge_margin", "efficiency_feature")
    _PLAIN = ("p_out_max_mpa", "t_out_max_c", "recycle_max_mmscmd", "throttle_max_mpa")

    def present(self, document: Json) -> Json:
        limits = document["limits"]
        shares = {name: round(100 * limits[name], 8) for name in self._SHARES if name in limits}
        errors = {
            name: round(own.errors[0] * (100 if own.relative else 1), 8)
            for name, own in self._instruments().items()
        }
        return limits | shares | errors | document.get("prices", {})

    def add_fields(self) -> None:
        self.fields |= {
            "p_out_max_mpa": PressureField(
                _("Highest discharge pressure"), self.document["p_atm_kpa"], required=False
            ),
            "t_out_max_c": _optional(_("Highest discharge temperature, °C")),
            "surge_margin": NumberField(label=_("Surge margin, percent"), min_value=0, max_value=99),
            "efficiency_feature": _optional(
                _("Loss of efficiency at which service is due, percent"), min_value=0.1, max_value=50
            ),
            "recycle_max_mmscmd": _optional(_("Most recycle of a unit, million m³/day")),
            "throttle_max_mpa": _optional(_("Most throttling, MPa")),
        }
        for name, own in self._instruments().items():
            uom = "%" if own.relative else _("MPa") if name.endswith("_mpa") else COLUMNS[name].uom
            self.fields[name] = NumberField(label=f"{COLUMNS[name].name}, {uom}")
        self.fields |= {name: _optional(label) for name, label in PRICES.items()}
        self.fields["currency"] = forms.CharField(label=_("Currency"), max_length=16, initial="EUR")

    def groups(self) -> list[tuple[object, list[forms.BoundField]]]:
        fields = list(self)
        return [
            (_("Limits"), fields[:6]),
            (_("Standard deviations of the instruments"), fields[6:-4]),
            (_("Prices"), fields[-4:]),
        ]

    def apply(self, document: Json) -> None:
        shares = {
            name: value and round(value / 100, 10) for name, value in self.values(*self._SHARES).items()
        }
        changed = [
            name
            for name in self._PLAIN
            if self[name].value() != self.fields[name].prepare_value(self[name].initial)
        ]
        _update(document["limits"], shares | self.values(*changed))
        for name, own in self._instruments().items():
            if (value := self.cleaned_data[name]) != self.initial[name]:
                sd, (old, largest) = value / (100 if own.relative else 1), own.errors
                document["instruments"][name] = {
                    "sd": sd,
                    "max_error": sd * largest / old,
                    "relative": own.relative,
                }
        prices = {name: value for name, value in self.values(*PRICES).items() if value is not None}
        document["prices"] = (prices and prices | self.values("currency")) or None

    def _instruments(self) -> dict[str, InstrumentSpec]:
        return DEFAULT_INSTRUMENTS | {
            name: InstrumentSpec(**own) for name, own in self.document["instruments"].items()
        }


class ShopForm(SetupForm):
    title = _("Shop")

    code = forms.CharField(label=_("Code"), max_length=64)
    name = forms.CharField(label=_("Name"), max_length=200, required=False)
    max_stages = forms.TypedChoiceField(
        label=_("Its units can work"),
        coerce=int,
        choices=[(1, _("In parallel only")), (2, _("In up to two stages")), (3, _("In up to three stages"))],
    )

    def present(self, document: Json) -> Json:
        return self.own(list(document["shops"]))

    def apply(self, document: Json) -> None:
        shop = self.own(document["shops"])
        shop.update(self.cleaned_data, units=shop.get("units", []))
        if self.edited is None and document["sections"]:
            document["sections"][-1]["shops"].append(shop["code"])

    def remove(self, document: Json) -> None:
        document["shops"].remove(self.own(document["shops"]))


class UnitForm(SetupForm):
    title = _("Unit")

    code = forms.CharField(label=_("Code"), max_length=64, help_text=_("As your readings files name it."))
    name = forms.CharField(label=_("Name"), max_length=200, required=False)

    def present(self, document: Json) -> Json:
        units = [unit | {"shop": shop["code"]} for shop in document["shops"] for unit in shop["units"]]
        like_last = {name: unit.get(name) for unit in units[-1:] for name in ("shop", "passport", "drive")}
        return self.own(units) or like_last

    def add_fields(self) -> None:
        self.fields["shop"] = forms.ChoiceField(
            label=_("Shop"), choices=same(shop["code"] for shop in self.document["shops"])
        )
        for name, label, known in (
            ("passport", _("Passport"), catalogue.COMPRESSORS),
            ("drive", _("Drive"), catalogue.DRIVES),
        ):
            own = list(dict.fromkeys(part["code"] for part in self.document[f"{name}s"]))
            others = [(_FROM_CATALOGUE + code, code) for code in known if code not in own]
            choices: list[Any] = [("", _("Not known")), *same(own), (_("Textbook figures"), others)]
            self.fields[name] = forms.ChoiceField(label=label, choices=choices, required=False)
        self.fields["confuser_coefficient"] = _optional(
            _("Confuser coefficient"), help_text=_("Only if its pressure drop is logged.")
        )
        self.fields["inertia_kg_m2"] = _optional(_("Inertia, kg·m²"), help_text=_("Only for dynamics."))

    def apply(self, document: Json) -> None:
        values, shops = dict(self.cleaned_data), {shop["code"]: shop["units"] for shop in document["shops"]}
        for name, entry in (("passport", catalogue.compressor), ("drive", catalogue.drive)):
            if values[name].startswith(_FROM_CATALOGUE):
                values[name] = values[name].removeprefix(_FROM_CATALOGUE)
                document[f"{name}s"].append(entry(values[name]).document())
        units = shops[values.pop("shop")]
        if self.edited is not None and self.cleaned_data["shop"] != self.initial["shop"]:
            units.append(self.own(shops[self.initial["shop"]]))
            shops[self.initial["shop"]].remove(units[-1])
        _update(self.own(units), values)

    def remove(self, document: Json) -> None:
        for shop in document["shops"]:
            shop["units"] = [unit for unit in shop["units"] if unit["code"] != self.edited]


class DriveForm(SetupForm):
    title = _("Drive")

    code = forms.CharField(label=_("Code"), max_length=64)
    kind = forms.ChoiceField(
        label=_("Kind"),
        choices=[
            ("gas_turbine", _("Gas turbine")),
            ("electric", _("Electric motor")),
            ("unknown", _("Not known")),
        ],
    )
    nominal_power_mw = NumberField(label=_("Nominal power, MW"))
    nominal_efficiency = _optional(_("Nominal efficiency, as a fraction"))
    nominal_air_t_c = _optional(_("Nominal air temperature, °C"), initial=15)
    condition_factor = _optional(_("Share of that power that it still gives"), initial=1)
    temperature_factor = _optional(_("Temperature factor of the power"), initial=0)
    mechanical_efficiency = _optional(_("Mechanical efficiency"), initial=0.99)

    def present(self, document: Json) -> Json:
        return self.own(list(document["drives"]))

    def apply(self, document: Json) -> None:
        _update(self.own(document["drives"]), self.cleaned_data)

    def remove(self, document: Json) -> None:
        document["drives"].remove(self.own(document["drives"]))


FORMS: dict[str, type[SetupForm]] = {
    "station": StationForm,
    "limits": LimitsForm,
    "shop": ShopForm,
    "unit": UnitForm,
    "drive": DriveForm,
}
