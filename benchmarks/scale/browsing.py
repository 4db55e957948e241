"""Logged-in users who open a page every few seconds."""

import random
import threading
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.contrib.auth.models import User
from django.test import Client

from units.models import Access, Role, Unit

PAUSE_S = (2, 18)
_TIMEOUT_S, _MOST_PAGES = 60, 200


@dataclass
class Visits:
    seconds: list[float] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)


@contextmanager
def browsing(url: str, users: int) -> Iterator[Visits]:
    visits, done = Visits(), threading.Event()
    units = list(Unit.objects.values_list("station__code", "pk"))
    with ThreadPoolExecutor(users) as pool:
        runs = [pool.submit(_browse, url, _session(index), units, visits, done) for index in range(users)]
        try:
            yield visits
        finally:
            done.set()
    for run in runs:
        run.result()


def _session(index: int) -> str:
    user, client = User.objects.create_user(f"dispatcher-{index}"), Client()
    Access.objects.create(user=user, role=Role.DISPATCHER, has_all_stations=True)
    client.force_login(user)
    return client.cookies["sessionid"].value


def _browse(
    url: str, session: str, units: list[tuple[str, int]], visits: Visits, done: threading.Event
) -> None:
    rng, opener = random.Random(session), urllib.request.build_opener(urllib.request.ProxyHandler({}))
    opener.addheaders = [("Cookie", f"sessionid={session}")]
    for _page in range(_MOST_PAGES):
        if done.wait(rng.uniform(*PAUSE_S)):
            return
        station, unit = rng.choice(units)
        pages = [
            [""],
            [f"stations/{station}/"],
            [f"units/{unit}/", f"units/{unit}/charts/"],
            [rng.choice(["alerts/", "wear/", "jobs/", f"stations/{station}/hindsight/"])],
        ]
        for path in rng.choice(pages):
            start = time.perf_counter()
            try:
                with opener.open(url + path, timeout=_TIMEOUT_S) as response:
                    response.read()
                if response.url != url + path:
                    visits.errors.append(f"{path}: sent to {response.url}")
            except OSError as error:
                visits.errors.append(f"{path}: {error}")
            visits.seconds.append(time.perf_counter() - start)
