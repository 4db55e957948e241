"""Any analysis, by its request."""

from collections.abc import Callable, Iterable, Sequence
from datetime import datetime
from typing import Protocol

from analytics.methods.analyses import requests
from analytics.methods.analyses.fit import run_fit
from analytics.methods.analyses.steady import Steady
from analytics.methods.fitting.observations import observations
from analytics.methods.history import History
from analytics.methods.sensors.findings import Finding
from analytics.methods.situation import Situation
from units.errors import InputError
from units.files.results import Json
from units.files.schema import in_utc
from units.text import gettext as _


class UnitLog(Protocol):
    """A unit's readings from one time to another, both included; None is no bound."""

    def whole(self, since: datetime | None, until: datetime | None) -> History: ...

    def pieces(
        self, since: datetime | None, until: datetime | None
    ) -> Iterable[tuple[History, Sequence[Finding]]]: ...


def check_analysis(situation: Situation, code: str, request: requests.AnalysisRequest) -> None:
    """Refuse at once what the analysis would refuse before its work."""
    if isinstance(request, requests.SteadyRegime):
        Steady(situation, code, request).heading()
        return
    since, until = period_of(situation, request)
    if since and until and since >= until:
        raise InputError("until: " + _("the period ends before it starts"))


def run_analysis(
    situation: Situation,
    code: str,
    request: requests.AnalysisRequest,
    log: UnitLog | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Json:
    """Each kind is imported when it is needed: SciPy and python-control take seconds."""
    check_analysis(situation, code, request)
    if isinstance(request, requests.TransientRequest):
        from analytics.methods.analyses.transient import run_transient

        return run_transient(Steady(situation, code, request), request)
    if isinstance(request, requests.LinearRequest):
        from analytics.methods.analyses.linear import run_linear

        return run_linear(Steady(situation, code, request), request)
    if isinstance(request, requests.ControlRequest):
        from analytics.methods.analyses.pi_advice import advise

        return advise(Steady(situation, code, request), request, progress)
    assert log
    if isinstance(request, requests.IdentificationRequest):
        from analytics.methods.analyses.identification import run_identification

        return run_identification(situation, log.whole(*period_of(situation, request)), request)
    return run_fit(situation, code, request, observations(log.pieces(*period_of(situation, request))))


def period_of(situation: Situation, request: requests.Period) -> tuple[datetime | None, datetime | None]:
    zone = situation.station.zone
    return request.since and in_utc(request.since, zone), request.until and in_utc(request.until, zone)
