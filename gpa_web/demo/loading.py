"""Putting the simulated fleet and its user into the database, on the first start only."""

import io
import sys
from datetime import datetime

import numpy as np
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from gpa_web.demo.fleet import STORIES, demo_station
from gpa_web.demo.simulation import simulate
from gpa_web.embedded.data_dir import DataDir
from units.errors import InputError
from units.files.csv_output import write_csv
from units.models import Station
from units.storage.stations import save_station
from units.storage.uploads import keep_file
from units.tasks import record_import


def prepare(data: DataDir, days: int) -> list[str]:
    """Returns the lines that tell how to log in."""
    is_used = User.objects.exists() or Station.objects.exists()
    if is_used and not Station.objects.filter(code__in=STORIES, simulated=True).exists():
        raise InputError(f"{data.path} holds a real install. Give the demo another --data-dir.")
    now = timezone.now().replace(minute=0, second=0, microsecond=0)
    for seed, code in enumerate(STORIES):
        if not Station.objects.filter(code=code).exists():
            print(f"Simulating the history of station {code}…", file=sys.stderr)
            _load(code, now, days, np.random.default_rng(seed))
    password = data.secret("demo-password", 16)
    user = User.objects.filter(username="demo").first() or User.objects.create_superuser(
        "demo", password=password
    )
    return ["User: demo", f"Password: {password if user.check_password(password) else '(as you changed it)'}"]


def _load(code: str, now: datetime, days: int, rng: np.random.Generator) -> None:
    """The log goes in as any file does. The worker finds its job when it starts."""
    spec = demo_station(code, now)
    content = "".join(write_csv(simulate(spec, now, days, rng), spec.zone)).encode()
    with transaction.atomic():
        station, _is_new = save_station(spec)
        record_import(keep_file(station, "simulated.csv", io.BytesIO(content)))
