"""Studies of a station's document, as the commands make them."""

import numpy as np

from optimizer.solver.studies.of_files import inputs_of, past_of
from optimizer.solver.studies.requests import parse_request
from optimizer.solver.studies.run import run_study
from optimizer.solver.studies.words import with_words
from tests.support import fleets
from tests.support.exhaustive import Reference
from units.files.readings_file import parse_readings
from units.files.schema import validate
from units.files.station_spec import StationSpec


def study(document, readings=None, **request):
    station = validate(StationSpec, document)
    log = readings and parse_readings(station, readings, "log.csv")
    inputs = inputs_of(station, None if request.get("kind") == "empirical" else log)
    *_partial, result = run_study(inputs, parse_request(request), lambda days: past_of(station, log, days))
    return with_words(result)


def optimum(document, readings=None, **request):
    """At the paper's duty, unless the request says otherwise."""
    return study(document, readings, **fleets.DUTY | {"explain": False} | request)


def codes(result):
    return [unit["code"] for unit in result["units"]]


def against_exhaustive(document, duty, objective, nodes):
    """The answer, its cost by the independent check of every limit, and the exhaustive search's cost."""
    answer = optimum(document, **duty, objective=objective)
    reference = Reference(document, duty, fleets.weights_of(objective))
    return answer, reference.check(answer) if answer["feasible"] else np.inf, reference.least_cost(nodes)
