"""From a request and its inputs to the solver's problem."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from optimizer.solver.plant import Plant
from optimizer.solver.problem import Duty, Problem, Weights
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.requests import Objective, Terms
from units.errors import InputError, quoted
from units.files.piping_spec import PricesSpec
from units.files.results import Json, phrase
from units.files.schema import unknown_name
from units.physics.constants import HOUR, MJ, MPA, MW, NATURAL_GAS_EMISSION, ZERO_CELSIUS
from units.physics.drive import ElectricDrive, has_known_intake
from units.physics.gas import within_range
from units.text import gettext as _

EXAMPLE_PRICES = PricesSpec(gas_per_1000_m3=400, electricity_per_mwh=120)
_TIE_BREAK = 1e-3  # what costs nothing in the objective is still not wasted


@dataclass(frozen=True)
class Setup:
    """A problem's cost is in MW, or in money an hour."""

    inputs: Inputs
    terms: Terms

    def __post_init__(self) -> None:
        check_units(self.inputs, "unavailable", self.terms.unavailable)
        check_units(self.inputs, "must_run", self.terms.must_run)
        for code in self.terms.must_run:
            if code not in self.available:
                message = _("unit %(unit)s cannot run: it is unavailable, or has no passport")
                raise InputError("must_run: " + message % {"unit": quoted(code)})
        if not any(self.plant.passport(unit.passport) for unit in self.inputs.station.units.values()):
            raise InputError(_("No unit has a passport. The empirical method needs none."))
        if self.objective != "power" and self._driveless:
            message = _(
                "%(objective)s needs each unit's drive, and the station's file gives none for: %(units)s"
            )
            values = {"objective": self.objective, "units": ", ".join(self._driveless)}
            raise InputError("objective: " + message % values)

    @cached_property
    def plant(self) -> Plant:
        return self.inputs.plant(self.terms.condition)

    @cached_property
    def available(self) -> list[str]:
        units = self.inputs.station.units
        return [
            c for c, u in units.items() if c not in self.terms.unavailable and self.plant.passport(u.passport)
        ]

    @cached_property
    def _driveless(self) -> list[str]:
        station = self.inputs.station
        return [
            code for code in self.available if not has_known_intake(station.drive_of(station.units[code]))
        ]

    @cached_property
    def objective(self) -> Objective:
        if self.terms.objective or self._driveless:
            return self.terms.objective or "power"
        return "cost" if self._has_motors else "fuel"

    @property
    def _has_motors(self) -> bool:
        station = self.inputs.station
        return any(isinstance(station.drive_of(unit), ElectricDrive) for unit in station.units.values())

    @property
    def prices(self) -> PricesSpec | None:
        """The example's serve only an objective that cannot do without."""
        given = self.terms.prices or self.inputs.station.prices
        return given or (EXAMPLE_PRICES if self.objective == "cost" else None)

    @cached_property
    def fuel(self) -> tuple[float, float]:
        """The fuel's heat for each standard m³, and its CO2 for each joule."""
        if own := self.inputs.station.heating_value_mj_m3:
            return own * MJ, NATURAL_GAS_EMISSION
        return float(self.inputs.gas.heating_value), float(self.inputs.gas.emission_factor)

    @cached_property
    def money(self) -> Weights | None:
        if self.prices is None:
            return None
        heating_value, emission = self.fuel
        per_joule = (self.prices.gas_per_1000_m3 / heating_value + self.prices.co2_per_t * emission) / 1000
        return Weights(fuel=per_joule * HOUR, electricity=self.prices.electricity_per_mwh / MW)

    @cached_property
    def weights(self) -> Weights:
        if self.objective == "power":
            return Weights(shaft=1 / MW)
        own = self.money if self.money and self.objective == "cost" else Weights(fuel=1 / MW)
        least = _TIE_BREAK * (max(own.fuel, own.electricity) or 1 / MW)
        return Weights(fuel=own.fuel or least, electricity=own.electricity or least)

    def problem(self, duty: Duty, *, wheels: bool = False) -> Problem:
        gas = self.inputs.gas
        state = gas.state(np.array([duty.p_in, duty.p_out]), np.array([duty.t_in, duty.t_in + 30]))
        if not ((state.z > 0.3) & (state.pressure <= 1.5 * gas.pressure_limit)).all():
            message = _("The gas model %(model)s has no answer at %(low)g to %(high)g MPa and %(t).4g °C.")
            values = {"low": duty.p_in / MPA, "high": duty.p_out / MPA, "t": duty.t_in - ZERO_CELSIUS}
            raise InputError(message % {"model": gas.model, **values})
        sections = self.plant.sections(self.terms.unavailable, self.terms.must_run, wheels=wheels)
        return Problem(sections, gas, duty, self.weights)

    def heading(self, duties: Iterable[Duty]) -> Json:
        """What every result starts with: the objective, and what a reader should know before trusting it."""
        units, gas, notes = self.inputs.station.units, self.inputs.gas, []
        if unmapped := [code for code, unit in units.items() if not self.plant.passport(unit.passport)]:
            notes.append(phrase("no_passport", units=", ".join(unmapped)))
        if self._driveless:
            notes.append(phrase("no_drive", units=", ".join(self._driveless)))
        if running := self.inputs.running:
            notes += [phrase("turning", units=", ".join(running.turning))] * bool(running.turning)
        if self.objective == "fuel" and self._has_motors:
            notes.append(phrase("free_electricity"))
        if self.prices is EXAMPLE_PRICES:
            notes.append(phrase("example_prices", **EXAMPLE_PRICES.document()))
        ends = np.array([(max(duty.p_in, duty.p_out), duty.t_in) for duty in duties])
        if not within_range(gas, gas.state(*ends.T)).all():
            notes.append(phrase("gas_range", model=gas.model))
        if gas.model == "bwr":
            notes.append(phrase("bwr"))
        return {
            "objective": self.objective,
            "condition": self.terms.condition,
            "currency": self.prices and self.prices.currency,
            "note_phrases": notes,
        }


def check_units(inputs: Inputs, field: str, codes: Iterable[str]) -> None:
    for code in codes:
        if code not in inputs.station.units:
            raise InputError(f"{field}: {unknown_name(code, list(inputs.station.units))}")
