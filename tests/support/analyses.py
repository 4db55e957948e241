"""Analyses of a unit of a station's document, as the commands make them."""

from analytics.methods.analyses.of_files import FileLog
from analytics.methods.analyses.requests import parse_analysis
from analytics.methods.analyses.run import run_analysis
from analytics.methods.analyses.words import with_words
from analytics.methods.whole_log import situation_of
from units.files.readings_file import parse_readings
from units.files.schema import validate
from units.files.station_spec import StationSpec


def analyse(document, kind, readings=None, code="1-1", **request):
    station = validate(StationSpec, document)
    log = readings and parse_readings(station, readings, "log.csv")
    situation, _newest = situation_of(station, log, [code])
    unit_log = log and FileLog(station, log, code)
    return with_words(run_analysis(situation, code, parse_analysis({"kind": kind, **request}), unit_log))
