"""GasLib's compressor station files (`.cs`) as station files."""

import io
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse
from numpy.polynomial.polynomial import polyval, polyval2d

from units.errors import InputError, quoted
from units.files import limits
from units.files.drive_spec import is_fuel_curve
from units.files.gas_spec import Gerg2008Spec
from units.files.passports.adiabatic import SUCTION_C, SUCTION_MPA, AdiabaticMap, speed_lines
from units.files.passports.cells import as_number
from units.files.piping_spec import MOST_STAGES
from units.files.schema import unknown_name, validate
from units.files.station_spec import StationSpec
from units.text import gettext as _

GAS = {
    "model": "gerg2008",
    "composition": {"methane": 96.5, "ethane": 1.8, "propane": 0.4, "nitrogen": 0.8, "carbon_dioxide": 0.5},
}
_NOTE = (
    "From a GasLib file; cite the paper in its header. Converted from adiabatic to polytropic at "
    f"{SUCTION_MPA} MPa and {SUCTION_C} °C."
)
_MOST_COMPRESSORS = 2000


def parse_gaslib(
    content: bytes, name: str, only: str | None = None, timezone: str = "UTC"
) -> tuple[list[StationSpec], list[str]]:
    """All the file's stations or the one with this id, and what a user must know of them."""
    try:
        stations = _stations(content)
        if only and only not in stations:
            raise InputError(_("station") + " " + unknown_name(only, list(stations)))
        specs, notes = (
            [],
            [_("GasLib gives no gas and no limits. A lean natural gas was put in: set your own.")],
        )
        for code in [only] if only else stations:
            try:
                station = _Station(stations[code], timezone)
                specs += [validate(StationSpec, station.document)] if station.units else []
            except InputError as error:
                raise error.within(quoted(code)) from None
            empty = [] if station.units else [_("it has no compressor that gpa models, and was left out.")]
            notes += [f"{code}: {note}" for note in station.notes + empty]
        if not specs:
            raise InputError("\n".join(notes[1:]))
    except InputError as error:
        raise error.within(name) from None
    return specs, notes


def _stations(content: bytes) -> dict[str, Element]:
    limits.check_size(len(content), limits.DOCUMENT_BYTES)
    stations, depth, count = dict[str, Element](), 0, 0
    try:
        for event, element in iterparse(io.BytesIO(content), ("start", "end"), forbid_dtd=True):
            depth += 1 if event == "start" else -1
            limits.check_count(
                depth, limits.NESTING, _("The XML is nested too deeply: over %(limit)d levels.")
            )
            if event == "end":
                element.tag = element.tag.rpartition("}")[2]
                count += element.tag == "turboCompressor"
                limits.check_count(
                    count, _MOST_COMPRESSORS, _("The file has more than the limit of %(limit)d compressors.")
                )
                if (
                    element.tag == "compressorStation"
                    and stations.setdefault(element.get("id", ""), element) is not element
                ):
                    raise InputError(_("the code %(code)s comes twice") % {"code": quoted(element.get("id"))})
    except InputError:
        raise
    except DefusedXmlException:
        raise InputError(_("XML with a DOCTYPE or entities is not read.")) from None
    except (ParseError, ValueError, LookupError) as error:
        raise InputError(_("This is not valid XML: %(cause)s") % {"cause": error}) from None
    if not stations:
        raise InputError(_("It has no compressorStation. GasLib's file of stations ends in .cs or .cs.xml."))
    return stations


class _Station:
    """One shop, with a unit for each turbo compressor."""

    def __init__(self, element: Element, timezone: str) -> None:
        self.notes: list[str] = []
        self.units: list[dict[str, Any]] = []
        self._passports: list[dict[str, Any]] = []
        self._drives: dict[str, dict[str, Any] | None] = {}
        self._elements = {drive.get("id", ""): drive for drive in element.iterfind("drives/*")}
        for compressor in element.iterfind("compressors/*"):
            self._add(compressor)
        for code in [code for code in self._elements if code not in self._drives]:
            self._note(_("drive %(name)s turns no compressor that was imported, and was left out."), code)
        ways = [way for own in element.iterfind("configurations/*") if (way := self._configuration(own))]
        if self.units and not ways:
            self.notes.append(_("it has no usable configuration, so its units are taken to be in parallel."))
        self.document = {
            "format": 1,
            "code": element.get("id"),
            "timezone": timezone,
            "gas": GAS,
            "passports": self._passports,
            "drives": [drive for drive in self._drives.values() if drive],
            "shops": [
                {
                    "code": "1",
                    "max_stages": max((len(way["stages"]) for way in ways), default=1),
                    "configurations": ways,
                    "units": self.units,
                }
            ],
        }

    def _note(self, message: str, name: str, **values: object) -> None:
        self.notes.append(message % {"name": quoted(name), **values})

    def _add(self, element: Element) -> None:
        code, drive = element.get("id", ""), element.get("drive", "")
        if element.tag != "turboCompressor":
            self._note(
                _("%(name)s is a %(kind)s, which gpa does not model. It was left out."),
                code,
                kind=element.tag[:60],
            )
            return
        speeds = _value(element, "speedMin", "per_min"), _value(element, "speedMax", "per_min")
        head, efficiency = (_values(element, own, 9).reshape(3, 3) for own in ("n_isoline", "eta_ad_isoline"))
        chart = AdiabaticMap(
            speeds, head, efficiency, _values(element, "surgeline", 3), _values(element, "chokeline", 3)
        )
        with np.errstate(all="ignore"):
            lines = speed_lines(chart, validate(Gerg2008Spec, GAS).build())
        if not lines:
            self._note(_("%(name)s has no map between its surge and choke lines, and was left out."), code)
            return
        low, high = lines[0]["speed_rpm"], lines[-1]["speed_rpm"]
        if low > speeds[0] + 1 or high < speeds[1] - 1:
            self._note(
                _("%(name)s has a map only from %(low).0f to %(high).0f rpm."), code, low=low, high=high
            )
        self._passports.append(
            {
                "code": code,
                "kind": "curves",
                "note": _NOTE,
                "nominal_speed_rpm": high,
                "speed_range_rpm": [low, high],
                "lines": lines,
            }
        )
        if drive not in self._drives:
            self._drives[drive] = self._drive(drive, np.linspace(low, high, 20))
        self.units.append({"code": code, "passport": code, "drive": drive if self._drives[drive] else None})

    def _drive(self, code: str, speeds: np.ndarray) -> dict[str, Any] | None:
        element = self._elements.get(code)
        curve = None if element is None else _power_curve(element)
        power = 0 if curve is None else float(polyval2d(15 + 0 * speeds, speeds, curve).max())
        if element is None or curve is None or not power > 1:
            self._note(
                _("drive %(name)s is missing or has no usable power curve. Its unit has no drive."), code
            )
            return None
        drive = {
            "code": code,
            "kind": "unknown",
            "nominal_power_mw": round(power / 1000, 4),
            "mechanical_efficiency": 1,
            "power_kw": curve.tolist(),
        }
        if element.tag not in ("gasTurbine", "electricMotor"):
            self._note(
                _("drive %(name)s is a %(kind)s, of which gpa models only the power."),
                code,
                kind=element.tag[:60],
            )
            return drive
        intake = _values(element, "energy_rate_fun", 3).tolist()
        if element.tag == "gasTurbine" and is_fuel_curve(intake, power / 1000):
            return drive | {"kind": "gas_turbine", "fuel_kw": intake}
        if element.tag == "electricMotor" and power <= (drawn := float(polyval(power, intake))) < 2 * power:
            self._note(_("motor %(name)s is given its full-load efficiency at every load."), code)
            return drive | {"kind": "electric", "nominal_efficiency": round(power / drawn, 4)}
        self._note(
            _(
                "drive %(name)s has a placeholder fuel curve (%(fuel).4g kW at full load). Its fuel counts "
                "as unknown."
            ),
            code,
            fuel=polyval(power, intake),
        )
        return drive

    def _configuration(self, element: Element) -> dict[str, Any] | None:
        name = element.get("confId", "")
        ordered = sorted(
            element.iterfind("stage"), key=lambda stage: as_number(stage.get("stageNr", "")) or 0
        )
        stages = [[own.get("id") for own in stage.iterfind("compressor")] for stage in ordered]
        known = {unit["code"] for unit in self.units}
        if 0 < len(stages) <= MOST_STAGES and all(stage and known.issuperset(stage) for stage in stages):
            return {"name": name, "stages": stages}
        self._note(
            _(
                "configuration %(name)s has over three stages or a compressor that was not imported, and was "
                "left out."
            ),
            name,
        )
        return None


def _power_curve(drive: Element) -> np.ndarray | None:
    """By powers of the air's °C and of rpm. A gas engine's is of speed alone."""
    count = sum(child.tag.startswith("power_fun_coeff_") for child in drive)
    return _values(drive, "power_fun", count).reshape(-1, 3) if count in (3, 9) else None


def _values(element: Element, name: str, count: int) -> np.ndarray:
    return np.array([_value(element, f"{name}_coeff_{index + 1}") for index in range(count)])


def _value(element: Element, name: str, uom: str | None = None) -> float:
    child = element.find(name)
    value = None if child is None or child.get("unit", uom) != uom else as_number(child.get("value", ""))
    if value is None:
        message = _("%(owner)s: %(name)s is missing, is no number, or has an unknown unit.")
        raise InputError(message % {"owner": quoted(element.get("id")), "name": name})
    return value
