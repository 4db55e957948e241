"""Pressures in the unit that the user chose. A gauge one is above the station's usual air pressure."""

from collections.abc import Mapping
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from django import forms
from django.utils.formats import number_format
from django.utils.html import format_html
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from frontend.fields import NumberField
from units.physics.constants import KGF_CM2, MPA

if TYPE_CHECKING:
    from django_stubs_ext import StrOrPromise


@dataclass(frozen=True)
class Scale:
    label: "StrOrPromise"
    per_mpa: float
    is_gauge: bool

    @property
    def decimals(self) -> int:
        return 3 if self.per_mpa == 1 else 2

    def shown(self, mpa: Any, atmosphere_kpa: float) -> Any:
        return (mpa - self.is_gauge * atmosphere_kpa / 1000) * self.per_mpa

    def in_mpa(self, value: float, atmosphere_kpa: float) -> float:
        return round(value / self.per_mpa + self.is_gauge * atmosphere_kpa / 1000, 9)


DEFAULT = "MPa abs"
SCALES = {
    DEFAULT: Scale(_("MPa abs."), 1, False),
    "MPa gauge": Scale(_("MPa gauge"), 1, True),
    "kgf/cm2 abs": Scale(_("kgf/cm² abs."), MPA / KGF_CM2, False),
    "kgf/cm2 gauge": Scale(_("kgf/cm² gauge"), MPA / KGF_CM2, True),
    "bar abs": Scale(_("bar abs."), 10, False),
    "bar gauge": Scale(_("bar gauge"), 10, True),
}
chosen: ContextVar[str] = ContextVar("pressure scale", default=DEFAULT)


def scale() -> Scale:
    return SCALES[chosen.get()]


class _Typed(str):
    """What was typed, with the scale that its form was shown in."""

    scale: Scale


class _PressureInput(forms.TextInput):
    """The scale travels with the number: a form or an address may outlive a preference, or change hands."""

    def render(self, name: str, *args: Any, **kwargs: Any) -> SafeString:
        own = super().render(name, *args, **kwargs)
        return format_html('{}<input type="hidden" name="{}-in" value="{}">', own, name, chosen.get())

    def value_from_datadict(self, data: Mapping[str, Any], files: Any, name: str) -> Any:
        typed = _Typed(data.get(name, ""))
        typed.scale = SCALES.get(data.get(f"{name}-in", ""), SCALES[DEFAULT])
        return typed


class PressureField(NumberField):
    """Its initial and cleaned values are in MPa, absolute."""

    may_be_thousands = False
    widget = _PressureInput({"inputmode": "decimal", "autocomplete": "off"})

    def __init__(self, name: object, atmosphere_kpa: float, **kwargs: Any) -> None:
        super().__init__(label=f"{name}, {scale().label}", **kwargs)
        self._scale, self._atmosphere = scale(), atmosphere_kpa

    def to_python(self, value: Any) -> Any:
        number = super().to_python(value)
        return (
            value.scale.in_mpa(number, self._atmosphere)
            if isinstance(value, _Typed) and number is not None
            else number
        )

    def prepare_value(self, value: Any) -> Any:
        try:
            mpa = float(value) if isinstance(value, float) else self.to_python(value)
        except forms.ValidationError:
            return value
        return (
            None
            if mpa is None
            else number_format(round(self._scale.shown(mpa, self._atmosphere), self._scale.decimals + 1))
        )
