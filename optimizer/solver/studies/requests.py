"""What a user can ask. One definition validates the command, the API and the forms."""

from datetime import timedelta
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, RootModel, model_validator

from optimizer.solver.problem import Duty
from units.files.piping_spec import MOST_STAGES, PricesSpec
from units.files.schema import (
    AirPressure,
    AirTemperature,
    Code,
    Day,
    GasTemperature,
    Moment,
    Number,
    Positive,
    Pressure,
    Spec,
    validate,
)
from units.physics.constants import KPA, MMSCMD, MPA, ZERO_CELSIUS
from units.text import gettext as _

Objective: TypeAlias = Literal["power", "fuel", "cost"]
MOST_PERIODS = 336
LONGEST_HINDSIGHT = timedelta(days=366)

Amount = Annotated[Number, Field(ge=0)]
Flow = Annotated[Number, Field(ge=0, le=5000)]
Hours = Annotated[Number, Field(ge=0, le=10_000)]


class Headers(Spec):
    """Absolute pressures, the gas's temperature, and the air. Without `p_atm_kpa` it is the station's."""

    p_in_mpa: Pressure
    p_out_mpa: Pressure
    t_in_c: GasTemperature
    t_air_c: AirTemperature = 15
    p_atm_kpa: AirPressure | None = None

    def duty(self, p_atm_kpa: float) -> Duty:
        return Duty(
            getattr(self, "flow_mmscmd", 0) * MMSCMD,
            self.p_in_mpa * MPA,
            self.p_out_mpa * MPA,
            self.t_in_c + ZERO_CELSIUS,
            self.t_air_c + ZERO_CELSIUS,
            (self.p_atm_kpa or p_atm_kpa) * KPA,
        )


class DutySpec(Headers):
    flow_mmscmd: Flow


class Terms(Spec):
    """Without an objective: fuel if all drives are gas turbines, cost if any is electric, or else power."""

    objective: Objective | None = None
    condition: Literal["diagnosed", "factory"] = "diagnosed"
    prices: PricesSpec | None = None
    unavailable: list[Code] = []
    must_run: list[Code] = []


class OptimumRequest(DutySpec, Terms):
    kind: Literal["optimum"] = "optimum"
    keep_wheels: bool = False
    explain: bool = True


class UnitSetting(Spec):
    """`stage` counts within the unit's shop. `passport` names a spare wheel."""

    code: Code
    stage: Annotated[int, Field(ge=1, le=MOST_STAGES)] = 1
    speed_rpm: Annotated[Positive, Field(le=100_000)] | None = None
    flow_mmscmd: Flow | None = None
    recycle_mmscmd: Flow = 0
    throttle_mpa: Annotated[Number, Field(ge=0, le=50)] = 0
    passport: Code | None = None

    @model_validator(mode="after")
    def _is_set_once(self) -> Self:
        if (self.speed_rpm is None) == (self.flow_mmscmd is None):
            raise ValueError(_("give either speed_rpm or flow_mmscmd"))
        if self.flow_mmscmd == self.recycle_mmscmd == 0:
            raise ValueError(_("a running unit needs a flow or a recycle above zero"))
        return self


class WhatIfRequest(Headers, Terms):
    kind: Literal["what_if"] = "what_if"
    units: Annotated[list[UnitSetting], Field(min_length=1, max_length=100)]


class PeriodSpec(DutySpec):
    hours: Annotated[Positive, Field(ge=0.01, le=744)] = 1


class UnitRules(Spec):
    """What is left out is the schedule's own. `for_h` is how long it has run or rested; by default, long."""

    running: bool | None = None
    for_h: Hours | None = None
    start_cost: Amount | None = None
    min_run_h: Hours | None = None
    min_rest_h: Hours | None = None


class ScheduleRequest(Terms):
    """`start_cost` is in MWh of shaft power or of fuel heat, or in money, as the objective is."""

    kind: Literal["schedule"] = "schedule"
    start: Moment | None = None
    periods: Annotated[list[PeriodSpec], Field(min_length=1, max_length=MOST_PERIODS)]
    start_cost: Amount = 0
    min_run_h: Hours = 0
    min_rest_h: Hours = 0
    units: dict[Code, UnitRules] = {}


class EmpiricalRequest(DutySpec):
    """Without an objective: fuel if it was metered, or else the compressors' internal power."""

    kind: Literal["empirical"] = "empirical"
    objective: Literal["power", "fuel"] | None = None
    unavailable: list[Code] = []
    history_days: Annotated[int, Field(ge=2, le=1100)] = 366


Request: TypeAlias = Annotated[
    OptimumRequest | WhatIfRequest | ScheduleRequest | EmpiricalRequest, Field(discriminator="kind")
]


class RequestDocument(RootModel[Request]):
    """Any request, by its `kind`."""


def parse_request(document: object) -> Request:
    with_kind = {"kind": "optimum"} | document if isinstance(document, dict) else document
    return validate(RequestDocument, with_kind).root


class HindsightRequest(Spec):
    """Days in the station's zone, both included."""

    first: Day | None = None
    last: Day | None = None

    @model_validator(mode="after")
    def _is_a_period(self) -> Self:
        if (self.first is None) != (self.last is None):
            raise ValueError(_("give both first and last, or neither"))
        if self.first and self.last and not timedelta() <= self.last - self.first < LONGEST_HINDSIGHT:
            raise ValueError(_("the last day must be the first, or up to a year after it"))
        return self
