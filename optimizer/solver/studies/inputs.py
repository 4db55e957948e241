"""All that a study knows of a station. It is stored with the result, which can so be made again."""

from datetime import datetime

from analytics.methods.situation import Situation
from optimizer.solver.plant import Plant
from optimizer.solver.running import Observed
from units.files.schema import Spec
from units.physics.constants import MMSCMD, MPA, RPM, ZERO_CELSIUS


class RunningUnit(Spec):
    code: str
    flow_mmscmd: float
    p_in_mpa: float
    p_out_mpa: float
    t_in_c: float
    speed_rpm: float

    def build(self) -> Observed:
        pressures = self.p_in_mpa * MPA, self.p_out_mpa * MPA
        return Observed(
            self.code, self.flow_mmscmd * MMSCMD, *pressures, self.t_in_c + ZERO_CELSIUS, self.speed_rpm * RPM
        )


class Running(Spec):
    """The newest estimates. `doubtful` units are not known to stand, but have no flow to be trusted.

    Those of them that are `turning` are known by their speed to run.
    """

    time: datetime
    t_air_c: float | None = None
    units: list[RunningUnit]
    doubtful: list[str] = []
    turning: list[str] = []

    @property
    def codes(self) -> list[str]:
        return [*(unit.code for unit in self.units), *self.turning]


class Inputs(Situation):
    running: Running | None = None

    def plant(self, condition: str = "diagnosed") -> Plant:
        return Plant(
            self.station, self.time, {code: self.factors(code, condition) for code in self.station.units}
        )
