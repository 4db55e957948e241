from units.models.fleet import (
    Drive,
    Instrument,
    MaintenanceEvent,
    Passport,
    PassportVersion,
    Shop,
    Station,
    Unit,
)
from units.models.jobs import Import, Job
from units.models.series import BarometerReading, GasSample, Reading, UnitMonth
from units.models.tokens import ApiToken

__all__ = [
    "ApiToken",
    "BarometerReading",
    "Drive",
    "GasSample",
    "Import",
    "Instrument",
    "Job",
    "MaintenanceEvent",
    "Passport",
    "PassportVersion",
    "Reading",
    "Shop",
    "Station",
    "Unit",
    "UnitMonth",
]
