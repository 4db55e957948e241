"""Any study, by its request."""

from collections.abc import Callable, Iterator

import pandas as pd

from optimizer.solver.studies.empirical import choose_from_past
from optimizer.solver.studies.inputs import Inputs
from optimizer.solver.studies.optimum import find_optimum
from optimizer.solver.studies.requests import (
    EmpiricalRequest,
    OptimumRequest,
    Request,
    ScheduleRequest,
    WhatIfRequest,
)
from optimizer.solver.studies.schedule import make_schedule
from optimizer.solver.studies.setup import Setup, check_units
from optimizer.solver.studies.what_if import evaluate, plan_by_hand
from units.files.results import Json


def check_request(inputs: Inputs, request: Request) -> None:
    """Refuse at once what the study would refuse before its search."""
    if isinstance(request, EmpiricalRequest):
        check_units(inputs, "unavailable", request.unavailable)
    elif isinstance(request, WhatIfRequest):
        plan_by_hand(Setup(inputs, request), request)
    else:
        Setup(inputs, request)
        check_units(inputs, "units", request.units if isinstance(request, ScheduleRequest) else [])


def run_study(
    inputs: Inputs,
    request: Request,
    past: Callable[[int], pd.DataFrame],
    progress: Callable[[float], None] = lambda share: None,
) -> Iterator[Json]:
    """Ever fuller results; the last is the whole. `past` gives the regimes of so many days, if asked."""
    check_request(inputs, request)
    if isinstance(request, OptimumRequest):
        return find_optimum(inputs, request, progress)
    if isinstance(request, WhatIfRequest):
        return evaluate(inputs, request, progress)
    if isinstance(request, ScheduleRequest):
        return make_schedule(inputs, request, progress)
    return iter([choose_from_past(inputs, request, past(request.history_days))])
