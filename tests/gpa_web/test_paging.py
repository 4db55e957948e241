from base64 import b64encode
from datetime import UTC, datetime, timedelta
from itertools import count

import numpy as np

from analytics.models import Alert, Analysis
from optimizer.models import HindsightDay, Study
from units.models import Access, Change, Import, Job, Reading, Role
from units.storage.bulk import as_datetime64
from units.storage.partitions import ensure_partitions

LAST = datetime(2024, 1, 31, tzinfo=UTC)


def histories(station, unit):
    """By address: the field that tells rows apart, and what adds a row ahead of all others."""
    times = (LAST - timedelta(days) for days in count())
    ensure_partitions(Reading, np.array([as_datetime64(LAST)], "datetime64[M]"))
    asked = {"request": {}, "inputs": {}}
    figures = {field.name: 0 for field in HindsightDay._meta.fields[3:]}

    def job():
        return Job.objects.create(task="nightly")

    def ruling(time):
        unit.rulings.create(since=time, until=time, action="exclude")

    return {
        f"units/{unit.pk}/readings": ("time", lambda: Reading.objects.create(unit=unit, time=next(times))),
        f"units/{unit.pk}/events": ("id", lambda: unit.events.create(time=next(times), kind="wash")),
        f"units/{unit.pk}/rulings": ("id", lambda: ruling(next(times))),
        "stations/test/hindsight": (
            "day",
            lambda: HindsightDay.objects.create(station=station, day=next(times), **figures),
        ),
        "jobs": ("id", job),
        "changes": ("id", lambda: Change.objects.create(before={}, after={})),
        "alerts": ("id", lambda: Alert.objects.create(kind="failed_job", details={"error": ""})),
        "stations/test/imports": ("id", lambda: Import.objects.create(station=station, size=1, job=job())),
        "studies": ("id", lambda: Study.objects.create(station=station, kind="optimum", **asked)),
        "analyses": ("id", lambda: Analysis.objects.create(unit=unit, kind="fit", **asked)),
    }


def test_a_history_is_paged_without_gaps_or_repeats_while_it_grows(api, station, unit):
    Access.objects.update(role=Role.ADMINISTRATOR)
    for path, (field, add) in histories(station, unit).items():
        for _row in range(5):
            add()
        whole = api.get(f"/api/v1/{path}/").json()
        seen, address = [], f"/api/v1/{path}/?page_size=2"
        while address:
            page = api.get(address).json()
            seen, address = seen + page["results"], page["next"]
            add()
        assert [row[field] for row in seen] == [row[field] for row in whole["results"]], path
        assert len(seen) >= 5
        assert path.endswith("readings") or whole["count"] == len(seen)


def test_a_cursor_that_no_list_gave_is_refused(api, unit):
    forged = [b"p=x", b"p=", b"p=%00", b"p=" + b"9" * 30, b"p=2024-01-01T00:00", b"o=-1", b"\xff"]
    for path in ("jobs", f"units/{unit.pk}/readings", "stations/test/hindsight"):
        for cursor in forged:
            response = api.get(f"/api/v1/{path}/", {"cursor": b64encode(cursor).decode()})
            assert (response.status_code, list(response.json()["fields"])) == (400, ["cursor"]), cursor
