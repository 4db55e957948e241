"""From a request's steady regime to the unit's model, and what every result says about it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from analytics.methods.analyses.requests import SteadyRegime
from analytics.methods.analyses.words import EDGES
from analytics.methods.dynamics.model import DriveLaw, Piping, Signals, UnitModel
from analytics.methods.situation import Situation
from units.errors import InputError, quoted
from units.files.results import Json, number, phrase
from units.files.station_spec import UnitSpec
from units.physics.constants import KPA, MMSCMD, MPA, MW, RPM, ZERO_CELSIUS
from units.physics.drive import ElectricDrive, GasTurbine
from units.text import gettext as _


@dataclass(frozen=True)
class Steady:
    situation: Situation
    code: str
    request: SteadyRegime

    @cached_property
    def unit(self) -> UnitSpec:
        return self.situation.station.units[self.code]

    @cached_property
    def intake_name(self) -> str:
        drive = self.situation.station.drive_of(self.unit)
        return (
            "fuel_mw"
            if isinstance(drive, GasTurbine)
            else "electricity_mw"
            if isinstance(drive, ElectricDrive)
            else "drive_power_mw"
        )

    @cached_property
    def model(self) -> UnitModel:
        """Refuses a unit that has no dynamics, and a regime that is off its map."""
        situation, request, unit = self.situation, self.request, {"unit": quoted(self.code)}
        version = situation.station.passport_at(self.unit.passport, situation.time)
        if version is None:
            raise InputError(_("Unit %(unit)s has no passport. One can be fitted to its history.") % unit)
        if version.speed_range_rpm[0] == version.speed_range_rpm[1]:
            raise InputError(
                _("The passport of unit %(unit)s has one speed only, so its rotor has no response.") % unit
            )
        inertia = request.inertia_kg_m2 or self.unit.inertia_kg_m2
        if inertia is None:
            raise InputError("inertia_kg_m2: " + _("the station's file gives none for unit %(unit)s") % unit)
        model = UnitModel(
            *(
                version.build(),
                situation.factors(self.code, request.condition),
                situation.gas,
                self._drive(MW),
                inertia,
            ),
            speed=request.speed_rpm * RPM,
            mass_flow=request.flow_mmscmd * MMSCMD * float(situation.gas.standard_density),
            p_in=request.p_in_mpa * MPA,
            t_in=request.t_in_c + ZERO_CELSIUS,
            piping=self._piping(),
        )
        with np.errstate(all="ignore"):
            self._check(model)
        return replace(model, drive=self._drive(model.steady.shaft_power.item()))

    def edge_name(self, edge: str) -> str:
        return "data" if self.model.passport.is_fitted else edge

    def heading(self, signals: Signals | None = None) -> Json:
        """With the notes that these signals, or the steady ones, call for."""
        model, steady = self.model, self.model.steady
        signals, margin = signals or steady, self.situation.station.limits_of(self.unit).surge_margin
        notes = [phrase("no_drive")] * (self.intake_name == "drive_power_mw")
        if (signals.surge_margin < margin - 1e-4).any():
            notes.append(phrase("within_margin", percent=100 * margin))
        if (signals.drive_power > 1.001 * model.drive.available).any():
            notes.append(phrase("overload", power=model.drive.available / MW))
        limits = self.situation.station.limits_of(self.unit).build()
        if (signals.p_out > limits.p_out_max).any() or (signals.t_out > limits.t_out_max).any():
            notes.append(phrase("above_limit"))
        figures = {
            "speed_rpm": model.speed / RPM,
            "mass_flow_kg_s": model.mass_flow,
            "p_in_mpa": model.p_in / MPA,
            "p_out_mpa": steady.p_out.item() / MPA,
            "t_out_c": steady.t_out.item() - ZERO_CELSIUS,
            "power_mw": steady.shaft_power.item() / MW,
            self.intake_name: model.inputs[0] / MW,
            "surge_margin": steady.surge_margin.item(),
        }
        return {
            "feasible": True,
            "note_phrases": notes,
            "unit": self.code,
            "condition": self.situation.condition_source(self.code, self.request.condition),
            "intake": self.intake_name,
            "steady": {name: number(value) for name, value in figures.items()},
        }

    def _drive(self, shaft_power: float) -> DriveLaw:
        """Of a curve of fuel, the tangent at this power."""
        request, drive = self.request, self.situation.station.drive_of(self.unit)
        air = request.t_air_c + ZERO_CELSIUS, (request.p_atm_kpa or self.situation.station.p_atm_kpa) * KPA
        if request.t_exhaust_c and not isinstance(drive, GasTurbine):
            raise InputError("t_exhaust_c: " + _("the unit has no gas turbine"))
        if drive is None:
            return DriveLaw(1, 0, 1, math.inf)
        rest = drive.mechanical_efficiency, float(drive.available_power(*air, request.speed_rpm * RPM))
        if isinstance(drive, ElectricDrive):
            return DriveLaw(drive.nominal_efficiency, 0, *rest)
        if not isinstance(drive, GasTurbine):
            return DriveLaw(1, 0, *rest)
        if request.t_turbine_in_c and request.t_exhaust_c:
            kelvins = np.array([request.t_air_c, request.t_turbine_in_c, request.t_exhaust_c]) + ZERO_CELSIUS
            efficiency = float(drive.efficiency_by_temperatures(*kelvins))
            if not 0.02 < efficiency < 0.6:
                raise InputError("t_exhaust_c: " + _("these temperatures give no plausible efficiency"))
            return DriveLaw(efficiency, 0, *rest)
        heat = drive.fuel_heat(shaft_power * np.array([0.99, 1, 1.01]), *air)
        less, steady, more = self.situation.factors(self.code, request.condition).fuel * heat
        slope = 0.02 * shaft_power / (more - less)
        return DriveLaw(slope, slope * steady - shaft_power, *rest)

    def _piping(self) -> Piping | None:
        if (own := self.request.piping) is None:
            return None
        drops = own.suction_drop_mpa * MPA, own.discharge_drop_mpa * MPA
        return Piping(
            own.suction_volume_m3, own.discharge_volume_m3, *drops, own.duct_length_m, own.duct_diameter_m
        )

    def _check(self, model: UnitModel) -> None:
        passport, request = model.passport, self.request
        slowest, fastest = (speed / RPM for speed in passport.speed_range)
        if not slowest - 1e-6 <= request.speed_rpm <= fastest + 1e-6:
            message = _("it is off the map, which runs from %(low).0f to %(high).0f rpm")
            raise InputError("speed_rpm: " + message % {"low": slowest, "high": fastest})
        density = model.gas.state(np.array([model.p_in]), np.array([model.t_in])).density.item()
        if not density > 0:
            raise InputError("p_in_mpa: " + _("the gas model has no answer at this pressure and temperature"))
        per_inlet = density * model.factors.flow * request.flow_mmscmd / model.mass_flow
        low, high = (float(edge) * per_inlet for edge in passport.flow_range(np.array(model.speed)))
        if not low <= request.flow_mmscmd <= high:
            message = _(
                "it is beyond %(edge)s; at this speed and suction the map runs from %(low).4g to %(high).4g"
            )
            edge = "data" if passport.is_fitted else "surge" if request.flow_mmscmd < low else "choke"
            raise InputError("flow_mmscmd: " + message % {"edge": _(EDGES[edge]), "low": low, "high": high})
        if not model.steady.p_out.item() > 0:
            raise InputError("p_in_mpa: " + _("the gas model has no answer at this pressure and temperature"))
        if model.piping and model.piping.discharge_drop > 0.8 * model.steady.p_out.item():
            raise InputError("discharge_drop_mpa: " + _("it takes most of the discharge pressure"))
