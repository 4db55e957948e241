"""What can be asked about one unit. One definition validates the commands, the API and the forms."""

from typing import Annotated, Literal, Self, TypeAlias

from pydantic import Field, RootModel, model_validator

from analytics.methods.fitting.gmdh import Criterion
from analytics.methods.fitting.passport import Target
from units.files.schema import (
    AirPressure,
    AirTemperature,
    GasTemperature,
    Moment,
    Number,
    Positive,
    Pressure,
    Spec,
    validate,
)
from units.text import gettext as _

Seconds = Annotated[Number, Field(ge=0, le=86_400)]
Volume = Annotated[Number, Field(ge=1, le=1e6)]
Drop = Annotated[Number, Field(ge=0.005, le=5)]
TurbineTemperature = Annotated[Number, Field(ge=100, le=1500)]


class PipingSpec(Spec):
    """The gas on each side of the unit, and what the line beyond it loses in the steady regime."""

    suction_volume_m3: Volume
    discharge_volume_m3: Volume
    suction_drop_mpa: Drop = 0.2
    discharge_drop_mpa: Drop = 0.2
    duct_length_m: Annotated[Number, Field(ge=1, le=1000)] = 30
    duct_diameter_m: Annotated[Number, Field(ge=0.05, le=2)] = 0.7


class SteadyRegime(Spec):
    """With both turbine temperatures, the drive's efficiency comes from them instead of its rating."""

    flow_mmscmd: Annotated[Positive, Field(le=5000)]
    p_in_mpa: Pressure
    t_in_c: GasTemperature
    speed_rpm: Annotated[Positive, Field(le=100_000)]
    t_air_c: AirTemperature = 15
    p_atm_kpa: AirPressure | None = None
    inertia_kg_m2: Annotated[Number, Field(ge=0.1, le=1e6)] | None = None
    condition: Literal["diagnosed", "factory"] = "diagnosed"
    t_turbine_in_c: TurbineTemperature | None = None
    t_exhaust_c: TurbineTemperature | None = None
    piping: PipingSpec | None = None

    @model_validator(mode="after")
    def _has_both_temperatures(self) -> Self:
        if (self.t_turbine_in_c is None) != (self.t_exhaust_c is None):
            raise ValueError("t_exhaust_c: " + _("give both turbine temperatures, or neither"))
        return self


class ChangeSpec(Spec):
    """`fuel` is a motor's electric power too. With `over_s` 0 it is a step, and otherwise a ramp."""

    input: Literal["fuel", "flow", "p_in"]
    percent: Annotated[Number, Field(ge=-100, le=100)]
    at_s: Seconds = 0
    over_s: Seconds = 0


class TransientRequest(SteadyRegime):
    """Without a duration it runs until it has settled."""

    kind: Literal["transient"] = "transient"
    changes: Annotated[list[ChangeSpec], Field(min_length=1, max_length=20)]
    duration_s: Annotated[Seconds, Field(ge=0.01)] | None = None


class LinearRequest(SteadyRegime):
    """`responses` adds the Bode plots, and steps of `step_percent` beside the nonlinear model's."""

    kind: Literal["linear"] = "linear"
    responses: bool = True
    step_percent: Annotated[Number, Field(ge=0.01, le=20)] = 1


class ControlRequest(SteadyRegime):
    """`max_gain` is in % of fuel for a % of pressure. `max_sensitivity` is Ms: lower is more robust."""

    kind: Literal["control"] = "control"
    lag_s: Annotated[Number, Field(ge=0.02, le=300)] = 2
    delay_s: Annotated[Number, Field(ge=0.02, le=60)] = 0.5
    max_sensitivity: Annotated[Number, Field(ge=1.1, le=2.5)] = 1.4
    max_gain: Annotated[Number, Field(ge=0.1, le=200)] = 10


class Period(Spec):
    """Both ends are included."""

    since: Moment | None = None
    until: Moment | None = None


class IdentificationRequest(Period):
    """A meter's damping is the time constant of its filter, as set in its transmitter."""

    kind: Literal["identification"] = "identification"
    drive_lag_s: Annotated[Number, Field(ge=0, le=15)] | None = None
    flow_damping_s: Annotated[Number, Field(ge=0, le=30)] | None = None
    fuel_damping_s: Annotated[Number, Field(ge=0, le=30)] | None = None


class FitRequest(Period):
    kind: Literal["fit"] = "fit"
    target: Target = "head"
    criterion: Criterion = "regularity"
    degree: Annotated[int, Field(ge=1, le=4)] = 4


class SaveRequest(Spec):
    """A passport holds by default from its last point on or, for a unit without any, from the beginning."""

    valid_from: Moment | None = None


AnalysisRequest: TypeAlias = Annotated[
    TransientRequest | LinearRequest | ControlRequest | IdentificationRequest | FitRequest,
    Field(discriminator="kind"),
]


class AnalysisDocument(RootModel[AnalysisRequest]):
    """Any request, by its `kind`."""


def parse_analysis(document: object) -> AnalysisRequest:
    return validate(AnalysisDocument, document).root
