"""Something of everything that users can store. The readings are simulated."""

from datetime import UTC, datetime

import numpy as np
from django.contrib.auth.models import User
from django.test import Client

from analytics import analysis_work
from analytics.alerts.delivery import add_recipient
from analytics.alerts.episodes import acknowledge
from analytics.methods.analyses.requests import parse_analysis
from analytics.models import Alert, Analysis, Delivery
from frontend.models import Preferences
from optimizer import tasks
from optimizer.models import Study
from optimizer.solver.studies.requests import parse_request
from tests.support import fleets, stations, transients
from tests.support.api_requests import fill_database, good_bodies
from tests.support.work import kept, run_jobs, saved
from units.access import save_user
from units.files.read_options import LayoutSpec
from units.models import ApiToken, Import, Job, Role, Station, Unit, WatchedFile
from units.storage.uploads import remember
from units.tasks import record_import

_OF_FLEET = "alerts analyses changes jobs passports recipients stations studies tokens units users wear"
_OF_STATION = "barometer gas-samples hindsight imports"
_OF_UNIT = "calibration condition estimates events findings flow-tests hourly readings rulings"
_SENTENCES = {"reason", "notes", "title", "text", "description", "warnings", "error", "next", "previous"}


def store_sample():
    """Returns what a later release must still show, and how to ask for it."""
    user = User.objects.create_user("keeper", password="of a simulated install")
    save_user(user, Role.ADMINISTRATOR, None)
    Preferences.objects.create(user=user, language="uk", theme="dark")
    token = ApiToken.issue(user, "later releases")
    ApiToken.objects.update(expires=datetime(2200, 1, 1, tzinfo=UTC))
    fill_database(user)
    save_user(User.objects.get(username="other"), Role.DISPATCHER, list(Station.objects.all()))
    correction = _more_of_the_station(user)
    _a_second_station(user)
    run_jobs()
    assert not Job.objects.exclude(state=Job.State.DONE).values_list("task", "error")
    acknowledge(Alert.objects.first(), user.pk, "Перевірено")
    Delivery.objects.update(due=None)

    files = [_address(upload) + "file/" for upload in Import.objects.all()]
    client = Client(SERVER_NAME="localhost", headers={"Authorization": f"Bearer {token}"})
    return {
        "token": token,
        "login": {"username": "keeper", "password": "of a simulated install"},
        "answers": {path: without_sentences(client.get(path).json()) for path in _api_paths()},
        "files": {path: client.get(path).getvalue().decode() for path in files},
        "pages": _pages(),
        "undo": correction,
    }


def without_sentences(part):
    """They may change, and some are made in the reader's language."""
    if isinstance(part, dict):
        return {k: without_sentences(v) for k, v in part.items() if k not in _SENTENCES and "_text" not in k}
    return list(map(without_sentences, part)) if isinstance(part, list) else part


def _more_of_the_station(user):
    """Returns how to undo an import that replaced a value, and the value that must come back."""
    station, bodies = Station.objects.get(), good_bodies()
    unit = station.units.get(code="1-1")
    for body in bodies["stations_studies_create"][1:]:
        tasks.ask(station, parse_request(body), user.pk)
    tasks.ask(station, parse_request(fleets.DUTY | {"flow_mmscmd": 30}), user.pk)
    step = {"changes": [{"input": "fuel", "percent": -2}]}
    for body in ({"kind": "linear"}, {"kind": "control"}, {"kind": "transient"} | step):
        analysis_work.ask(unit, parse_analysis(transients.REGIME | body), user.pk)
    WatchedFile.objects.create(station=station, name="export.csv", stamp="10 20", is_taken=True)
    remember(station, [LayoutSpec(header=["Час", "Рвх"], options={"pressure": "gauge"})])
    for value, replace in ((5.5, False), (6.5, True)):
        content = stations.csv(f"2023-12-30T10:00Z,1-2,5.1,7.4,{value},36.7,5700")
        record_import(upload := kept(station, content, "журнал.csv", replace=replace, user=user))
        run_jobs()
    readings = f"/api/v1/units/{station.units.get(code='1-2').pk}/readings/"
    return {"post": _address(upload) + "undo/", "get": readings, "t_in_c": 5.5}


def _a_second_station(user):
    versions = [fleets.SMALL, stations.CURVES | {"code": "small", "valid_from": "2025-01-01"}]
    tags = {"PT1": {"unit": "1-1", "quantity": "p_in", "uom": "bar", "gauge": True}}
    station = saved(
        transients.station(400) | {"code": "кс-2", "passports": [*versions, fleets.LARGE], "tags": tags}
    )
    add_recipient("https://hook.invalid/gpa", None, "uk")
    record_import(kept(station, transients.logged(400, np.random.default_rng(0), transients.square_wave)))
    run_jobs()
    analysis_work.ask(station.units.get(code="1-1"), parse_analysis({"kind": "identification"}), user.pk)


def _address(upload):
    return f"/api/v1/stations/{upload.station.code}/imports/{upload.pk}/"


def _api_paths():
    paths = [f"{name}/" for name in _OF_FLEET.split()]
    for code in Station.objects.values_list("code", flat=True):
        paths += [f"stations/{code}/", *(f"stations/{code}/{name}/" for name in _OF_STATION.split())]
    for unit in Unit.objects.exclude(diagnosis=None):
        paths += [f"units/{unit.pk}/{name}/" for name in _OF_UNIT.split()]
    return [f"/api/v1/{path}" for path in paths + _questions()]


def _questions():
    kinds = {"studies": Study, "analyses": Analysis}
    return [f"{name}/{row.pk}/" for name, model in kinds.items() for row in model.objects.all()]


def _pages():
    units = [
        f"units/{unit.pk}/{more}" for unit in Unit.objects.exclude(diagnosis=None) for more in ("", "charts/")
    ]
    others = [
        "",
        "stations/test/",
        "stations/test/hindsight/",
        "wear/",
        "changes/",
        f"alerts/{Alert.objects.first().pk}/",
    ]
    return [f"/{path}" for path in (*others, *units, *_questions())]
