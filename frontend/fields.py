"""Fields that read what people type."""

import re
from datetime import datetime, tzinfo
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.formats import get_format, number_format
from django.utils.translation import gettext_lazy as _

from units.files.schema import FIRST_YEAR, LAST_YEAR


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


def on_clock(moment: str, zone: tzinfo) -> str:
    """A request's time, which may have an offset or be empty, for a `MomentField`."""
    time = datetime.fromisoformat(moment) if moment else None
    return (time.astimezone(zone).isoformat() if time and time.tzinfo else moment)[:19]


class NumberField(forms.FloatField):
    """Takes a decimal comma as well as a point, unless the page's language sets thousands apart by it."""

    may_be_thousands = True
    widget = forms.TextInput({"inputmode": "decimal", "autocomplete": "off"})

    def to_python(self, value: Any) -> Any:
        is_doubtful = self.may_be_thousands and get_format("THOUSAND_SEPARATOR") == ","
        if is_doubtful and isinstance(value, str) and re.fullmatch(r"\s*[1-9]\d{0,2},\d{3}\s*", value):
            raise forms.ValidationError(
                _("The comma may mean thousands. Leave it out, or use a decimal point.")
            )
        return super().to_python(
            "".join(value.split()).replace(",", ".").replace("−", "-") if isinstance(value, str) else value
        )

    def prepare_value(self, value: Any) -> Any:
        return (
            number_format(int(value) if value.is_integer() else float(value))
            if isinstance(value, float)
            else value
        )


TO_THE_SECOND = forms.DateTimeInput({"type": "datetime-local", "step": 1}, "%Y-%m-%dT%H:%M:%S")
