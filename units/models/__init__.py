from units.models.access import Access, Change, Identity, Role, Tally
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
from units.models.imports import Import, ImportChange, ImportChunk, WatchedFile
from units.models.jobs import Heartbeat, Job
from units.models.questions import Question
from units.models.series import BarometerReading, GasSample, Reading, UnitMonth
from units.models.tokens import ApiToken

__all__ = [
    "Access",
    "ApiToken",
    "BarometerReading",
    "Change",
    "Drive",
    "FlowTest",
    "GasSample",
    "Heartbeat",
    "Identity",
    "Import",
    "ImportChange",
    "ImportChunk",
    "Instrument",
    "Job",
    "MaintenanceEvent",
    "Passport",
    "PassportVersion",
    "Question",
    "Reading",
    "Role",
    "Ruling",
    "Shop",
    "Station",
    "Tally",
    "Unit",
    "UnitMonth",
    "WatchedFile",
]
