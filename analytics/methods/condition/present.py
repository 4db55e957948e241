"""A unit's diagnosis as factors on its passport."""

from typing import Any, Literal

import numpy as np

from analytics.methods.condition.calibration import DAY, FACTORS, Calibration
from analytics.methods.history import History
from units.files.schema import Spec
from units.physics.constants import RPM
from units.physics.machine import Factors

_FRESH = 45  # days; wear that was diagnosed longer after the last metered day is added to the calibration
_FUEL_RATIOS = (0.7, 1.5)  # beyond them it is the fuel meter that is wrong
_FUEL_MONTHS = 3


class UnitCondition(Spec):
    """Factors on the passport and the drive's rating, with the station file's own included."""

    source: Literal["file", "wear", "calibration"] = "file"
    head_factor: float = 1
    efficiency_factor: float = 1
    flow_factor: float = 1
    fuel_factor: float = 1
    head_per_speed: float = 0
    usual_speed_rpm: float = 1

    def build(self) -> Factors:
        return Factors(
            *(self.head_factor, self.efficiency_factor, self.flow_factor, self.fuel_factor),
            *(self.head_per_speed, self.usual_speed_rpm * RPM),
        )


def diagnosed(
    history: History, calibration: Calibration, report: dict[str, Any] | None, time: np.datetime64
) -> UnitCondition:
    """The calibration of that time's passport if there is one, or else the wear if it is significant."""
    unit, version = history.unit, history.version_at(np.array([time]))[0]
    present = _month(time)
    months = [month for month in (report["months"] if report else []) if month["month"] <= present]
    fuel = next((month["fuel_ratio"] for month in months[: -_FUEL_MONTHS - 1 : -1] if month["fuel_ratio"]), 1)
    own = UnitCondition(
        head_factor=unit.head_factor,
        efficiency_factor=unit.efficiency_factor,
        fuel_factor=fuel if _FUEL_RATIOS[0] <= fuel <= _FUEL_RATIOS[1] else 1,
    )
    wear, half_width = _wear(report, time)
    if (nodes := calibration.of_version(version)) is None:
        if wear <= half_width:
            return own
        return own.model_copy(
            update={"source": "wear", "efficiency_factor": unit.efficiency_factor * (1 - wear)}
        )
    days = (nodes["time"] - time) / DAY
    head, efficiency, flow, per_speed, speed = (
        float(np.interp(0, days, nodes[name])) for name in (*FACTORS, "head_per_speed", "speed")
    )
    last_metered = nodes["time"][nodes["rows"] > 0][-1]
    if (time - last_metered) / DAY > _FRESH:
        then, its_width = _wear(report, last_metered)
        if wear - then > np.hypot(half_width, its_width):
            efficiency *= (1 - wear) / (1 - then)
    changes = {
        "source": "calibration",
        "head_factor": unit.head_factor * head,
        "efficiency_factor": unit.efficiency_factor * efficiency,
        "flow_factor": flow,
        "head_per_speed": per_speed,
        "usual_speed_rpm": speed / RPM,
    }
    return own.model_copy(update=changes)


def _wear(report: dict[str, Any] | None, time: np.datetime64) -> tuple[float, float]:
    """With its half-width: the present wear from its month on, and before that a month's own feature."""
    present = _month(time)
    if report and report["wear"] and present >= report["wear"]["date"][:7]:
        return report["wear"]["value"], report["wear"]["half_width"]
    for month in report["months"] if report else []:
        if month["month"] == present and (value := month["efficiency_feature"]) is not None:
            return value, month["efficiency_feature_high"] - value
    return 0, np.inf


def _month(time: np.datetime64) -> str:
    return str(time.astype("datetime64[M]"))
