"""Schemathesis against the product's own schema, in this process. GPA_FUZZ_DEPTH=10 is a deep run.

Few bodies that are made from the schema alone pass a station's rules, so good requests are also sent with
one odd value each. Every request is rolled back, and so no job runs and no recipient is ever written to.
"""

import math
import os
import random
import re
import socket
import traceback
from collections import Counter
from urllib.parse import quote

import hypothesis
import pytest
from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished, request_started
from django.db import close_old_connections, connection, transaction
from hypothesis.internal.conjecture import providers

from tests.support.api_requests import ODD_VALUES, fill_database, good_bodies, places, with_value
from units.models import Access, ApiToken, Role

DEPTH = int(os.environ.get("GPA_FUZZ_DEPTH") or 1)
GENERATED, BENT = 2 * DEPTH, 2 * DEPTH
"""For each operation: how many valid and how many invalid requests are generated, and how many are bent."""


@pytest.fixture
def application(settings, monkeypatch):
    def refuse(*arguments, **options):
        pytest.fail(f"A request reached for the network: {arguments}")

    monkeypatch.setattr(socket, "getaddrinfo", refuse)
    monkeypatch.setattr(socket.socket, "connect", refuse)
    # Schemathesis silences Hypothesis's printing for good; this puts it back for other tests.
    monkeypatch.setattr("hypothesis.core.RepresentationPrinter", hypothesis.core.RepresentationPrinter)
    # Hypothesis would draw on the literals of whatever modules earlier tests have loaded.
    monkeypatch.setattr(providers, "_get_local_constants", providers.Constants)
    monkeypatch.setattr(providers, "CONSTANTS_CACHE", providers.LRUCache(1024))
    settings.DEBUG_PROPAGATE_EXCEPTIONS, settings.API_RATE = True, math.inf
    for signal in (request_started, request_finished):  # it would close the connection within a transaction
        signal.disconnect(close_old_connections)
    yield WSGIHandler()
    for signal in (request_started, request_finished):
        signal.connect(close_old_connections)


class Run:
    """It goes on after a fault, and keeps one request for each."""

    def __init__(self, token):
        from schemathesis.specs.openapi import checks

        self._headers, self.statuses, self.faults = {"Authorization": f"Bearer {token}"}, Counter(), {}
        names = ("status_code", "content_type", "response_headers", "response_schema")
        self._checks = [getattr(checks, f"{name}_conformance") for name in names]

    def send(self, case):
        from schemathesis.checks import not_a_server_error
        from schemathesis.errors import FailureGroup

        response = None
        try:
            with transaction.atomic():
                response = case.call(headers=self._headers)
                connection.check_constraints()
                transaction.set_rollback(True)
            case.validate_response(response, [not_a_server_error, *self._checks])
        except FailureGroup as group:
            self._note(case, " ".join(str(failure)[:300] for failure in group.exceptions))
        except Exception as error:
            frames = [
                own
                for own in traceback.extract_tb(error.__traceback__)
                if "site-packages" not in own.filename
            ]
            self._note(case, f"{type(error).__name__} at {frames[-1].filename}:{frames[-1].lineno}", error)
        self.statuses[response.status_code if response else 500] += 1
        return response

    def _note(self, case, fault, error=""):
        request = f"{case.path_parameters!a:.200} {case.query!a:.200} {case.body!a:.500}"
        self.faults.setdefault((case.operation.label, fault), f"{error!a:.200} {request}")


def good_requests(operation, ids, bodies):
    address = {name: ids[word] for word, name in re.findall(r"([\w-]+)/\{(\w+)\}", operation.path)}
    if not operation.body:
        return [{"path_parameters": address}]
    return [
        {"path_parameters": address, "body": body, "media_type": operation.body[0].media_type}
        for body in bodies[operation.definition.raw["operationId"]]
    ]


def generated(operation, address, run):
    from schemathesis import GenerationMode

    for mode in GenerationMode:
        if mode == GenerationMode.NEGATIVE and not (operation.body or operation.query):
            continue

        @hypothesis.seed(operation.label)
        @hypothesis.settings(
            max_examples=GENERATED,
            database=None,
            deadline=None,
            phases=[hypothesis.Phase.generate],
            suppress_health_check=list(hypothesis.HealthCheck),
        )
        @hypothesis.given(operation.as_strategy(mode, path_parameters=address))
        def send(case):
            run.send(case)

        send()


def boundaries(operation, address):
    """Schemathesis's own cases at and beyond each limit of the schema."""
    from schemathesis import GenerationMode

    schema = operation.schema
    options = {"generation_modes": list(GenerationMode), "generation_config": schema.config.generation}
    for case in schema.iter_coverage_cases(operation, **options):
        if case.method.upper() == operation.method.upper():
            case.path_parameters = address
            yield case


def bent(operation, good):
    """The request, with each odd value in each place that can carry it."""
    texts = [str(value) for value in ODD_VALUES if isinstance(value, str | int | float) and value != "\ud800"]
    for name in good["path_parameters"]:
        yield from (with_value(good, ("path_parameters", name), quote(text, "")) for text in texts if text)
    for parameter in operation.query:
        export = {"export": "csv"} if parameter.name in ("table", "dialect") else {}
        yield from (good | {"query": export | {parameter.name: text}} for text in texts)
    if good.get("media_type") == "application/json":
        for path in places(good["body"]):
            yield from (with_value(good, ("body", *path), value) for value in ODD_VALUES)
    elif "body" in good:
        for name, own in good["body"].items():
            values = [text.encode() for text in texts] if isinstance(own, bytes) else texts
            yield from (with_value(good, ("body", name), value) for value in values)


def test_no_request_gets_a_server_error_or_an_answer_outside_the_schema(user, application):
    import schemathesis  # not for every process that collects the tests

    Access.objects.update(role=Role.ADMINISTRATOR)
    token = ApiToken.issue(user, "fuzzing")
    run, ids, bodies = Run(token), fill_database(user), good_bodies()
    schema = schemathesis.openapi.from_wsgi(
        "/api/v1/schema/?format=json", application, headers={"Authorization": f"Bearer {token}"}
    )
    operations = [result.ok() for result in schema.get_all_operations()]
    for operation in operations:
        requests = good_requests(operation, ids, bodies)
        for good in requests:
            answer = run.send(operation.Case(**good))
            assert answer and answer.status_code < 300, (operation.label, answer and answer.text, run.faults)
            assert b'"results":[]' not in answer.content, operation.label
        if operation.body:  # DRF would describe it
            run.send(operation.Case(method="OPTIONS", path_parameters=requests[0]["path_parameters"]))
        generated(operation, requests[0]["path_parameters"], run)
        for case in boundaries(operation, requests[0]["path_parameters"]) if DEPTH > 1 else ():
            run.send(case)
        odd = [request for good in requests for request in bent(operation, good)]
        for request in random.Random(operation.label).sample(
            odd, min(len(odd), BENT * (3 if operation.body else 1))
        ):
            run.send(operation.Case(**request))
    print(f"{len(operations)} operations, {run.statuses.total()} requests: {sorted(run.statuses.items())}")
    assert not run.faults, "\n".join(f"{fault}: {request}" for fault, request in run.faults.items())
