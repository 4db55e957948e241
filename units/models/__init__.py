from units.models.entries import FlowTest, MaintenanceEvent, Ruling
from units.models.fleet import (
    Drive,
    Instrument,
    Passport,
    PassportVersion,
    Shop,
    Station,
    Unit,
)
from units.models.jobs import Import, Job
from units.models.questions import Question
from units.models.series import BarometerReading, GasSample, Reading, UnitMonth
from units.models.tokens import ApiToken

__all__ = [
    "ApiToken",
    "BarometerReading",
    "Drive",
    "FlowTest",
    "GasSample",
    "Import",
    "Instrument",
    "Job",
    "MaintenanceEvent",
    "Passport",
    "PassportVersion",
    "Question",
    "Reading",
    "Ruling",
    "Shop",
    "Station",
    "Unit",
    "UnitMonth",
]
