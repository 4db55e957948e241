"""Uploading readings, and correcting how they are read."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from frontend.fields import NumberField
from frontend.forms import Form
from frontend.labels import HOLDS
from units.files.preview import Preview
from units.files.quantities import QUANTITIES
from units.files.read_options import ReadOptions
from units.files.reading.vocabulary import Column
from units.files.results import Json
from units.files.schema import validate

MOST_COLUMNS = 200
_PARTS = ("holds", "uom", "gauge", "unit")
_AS_FILE = ("", _("As the file says"))


class ReadingsFileForm(Form):
    file = forms.FileField(label=_("Readings file (CSV, TSV, XLSX or XLS)"))


class PreviewForm(Form):
    """Only the columns that the user changes become corrections."""

    pressure = forms.ChoiceField(
        label=_("Pressures that do not say are"),
        choices=[("", "—"), ("gauge", _("Gauge")), ("absolute", _("Absolute"))],
    )
    dates = forms.ChoiceField(
        label=_("Dates"), choices=[_AS_FILE, ("dmy", _("Day first")), ("mdy", _("Month first"))]
    )
    decimal = forms.ChoiceField(
        label=_("Decimal mark"), choices=[_AS_FILE, (",", _("Comma")), (".", _("Point"))]
    )
    unit = forms.ChoiceField(label=_("Rows that name no unit are of"))
    timezone = forms.CharField(
        label=_("Time zone of the file"), help_text=_("Such as UTC or +02:00. Empty: the station's.")
    )
    encoding = forms.ChoiceField(
        label=_("Encoding"),
        choices=[
            _AS_FILE,
            ("utf-8", "UTF-8"),
            ("utf-16", "UTF-16"),
            ("cp1251", "Windows-1251"),
            ("cp1252", "Windows-1252"),
        ],
    )
    align_s = NumberField(label=_("Tags stamped within so many seconds are one reading"))
    good_quality = forms.CharField(label=_("Quality codes that mean good, with commas between"))
    replace = forms.BooleanField(label=_("Replace stored values that differ from the file's"))
    remember = forms.BooleanField(
        label=_("Read this station's files with this header the same way"), initial=True
    )

    def __init__(self, preview: Preview, units: list[str], data: Any = None, **initial: Any) -> None:
        self._preview, self._columns = preview, list(preview.columns.values())[:MOST_COLUMNS]
        options = preview.options.document() | {"good_quality": ", ".join(preview.options.good_quality or [])}
        super().__init__(data, initial=options | initial)
        of_units = [("", "—"), *((code, code) for code in units)]
        self.fields["unit"] = forms.ChoiceField(label=self.fields["unit"].label, choices=of_units)
        for index, (column, _cells) in enumerate(self._columns):
            own: dict[str, forms.Field] = {
                "holds": forms.ChoiceField(label=_("Holds"), choices=[("", _("Not known")), *HOLDS.items()]),
                "uom": forms.CharField(
                    label=_("Unit of measure"), widget=forms.TextInput({"list": "uoms", "size": 9})
                ),
                "gauge": forms.ChoiceField(
                    label=_("Pressure is"),
                    choices=[("", "—"), ("gauge", _("Gauge")), ("absolute", _("Absolute"))],
                ),
                "unit": forms.ChoiceField(label=_("Unit"), choices=of_units),
            }
            for part, value in _shown(column).items():
                own[part].initial = value
                own[part].widget.attrs["aria-label"] = f"{own[part].label}: {column.name}"
                self.fields[f"{index}-{part}"] = own[part]
        for field in self.fields.values():
            field.required = False

    def rows(self) -> list[tuple[Column, list[str], list[forms.BoundField]]]:
        return [
            (*own, [self[f"{index}-{part}"] for part in _PARTS]) for index, own in enumerate(self._columns)
        ]

    def settings(self) -> list[forms.BoundField]:
        return [self[name] for name in ReadOptions.model_fields if name in self.fields]

    def clean(self) -> None:
        for index in range(len(self._columns)):
            if (own := self._correction(index)) and own["holds"] in QUANTITIES:
                if not own["uom"] or QUANTITIES[own["holds"]].find_measure(own["uom"]) is None:
                    choices = ", ".join(list(QUANTITIES[own["holds"]].measures)[:8])
                    self.add_error(f"{index}-uom", _("Give one such as: %(choices)s.") % {"choices": choices})
                elif own["gauge"] and not QUANTITIES[own["holds"]].gauge_column:
                    self.add_error(f"{index}-gauge", _("only p_in and p_out can be gauge pressures"))

    def options(self) -> ReadOptions:
        """Of a valid form."""
        given = {
            field.name: value
            for field in self.settings()
            if (value := self.cleaned_data[field.name]) not in ("", None)
        }
        if "good_quality" in given:
            given["good_quality"] = [code.strip() for code in given["good_quality"].split(",")]
        columns = {name: spec.document() for name, spec in self._preview.options.columns.items()}
        columns |= {
            column.name: own
            for index, (column, _cells) in enumerate(self._columns)
            if (own := self._correction(index))
        }
        return validate(ReadOptions, given | {"columns": columns})

    def _correction(self, index: int) -> Json | None:
        own = {part: self.cleaned_data.get(f"{index}-{part}", "") for part in _PARTS}
        if own == _shown(self._columns[index][0]):
            return None
        if own["holds"] not in QUANTITIES:
            return {"holds": own["holds"] or "ignore"}
        return own | {
            "gauge": {"gauge": True, "absolute": False}.get(own["gauge"]),
            "unit": own["unit"] or None,
        }


def _shown(column: Column) -> dict[str, str]:
    """What is in doubt is left empty, so that any choice is a change."""
    quantity = column.quantity
    is_pressure = bool(quantity and quantity.gauge_column)
    is_settled = not column.doubt or (is_pressure and column.gauge is None)
    return {
        "holds": (column.holds or "") if is_settled or column.holds != "inlet_flow" else "",
        "uom": column.uom or (quantity.uom if quantity and not column.doubt else "")
        if is_settled or column.holds == "inlet_flow"
        else "",
        "gauge": "" if not is_pressure or column.gauge is None else "gauge" if column.gauge else "absolute",
        "unit": column.unit or "",
    }
