"""The readings are simulated."""

import hashlib
import hmac
import json
from datetime import date, timedelta

import numpy as np
import pytest
from django.utils import timezone

from analytics.alerts.delivery import MOST_ATTEMPTS, add_recipient, deliver_due
from analytics.alerts.words import sentence
from analytics.models import Alert, Delivery, Diagnosis
from analytics.tasks import watch_alerts
from gpa_web.embedded.postgres import free_port
from tests.support import simulator, stations
from tests.support.receivers import mail_server, webhook
from tests.support.stations import GOOD, csv
from tests.support.work import kept, run_jobs, store, store_and_estimate
from units.errors import InputError
from units.models import Job
from units.tasks import record_import


@pytest.fixture
def timeless(settings):
    """Old readings raise no alert."""
    settings.STALE_HOURS = 1e6


def log(station, day, flow, change=lambda table: table):
    truth = simulator.run(stations.REDUCED, stations.LEAN, np.full(12, flow), 5800, 5.0, 10.0)
    table = simulator.logged(truth, np.random.default_rng(day), start=f"2024-01-{day:02}", step="2h")
    store_and_estimate(station, simulator.as_csv(change(table)))


def opened():
    watch_alerts()
    return [alert.kind for alert in Alert.objects.filter(closed=None)]


def test_one_alert_lasts_for_an_episode_near_surge(station, timeless):
    log(station, 1, 220)
    assert opened() == []
    for day in (2, 3):
        log(station, day, 154)
        assert opened() == ["low_surge_margin"]
    assert "the margin to keep is 10%" in sentence(Alert.objects.get())
    log(station, 4, 220)
    assert opened() == []
    log(station, 5, 154)
    assert (opened(), Alert.objects.count()) == (["low_surge_margin"], 2)


def test_one_row_of_a_start_raises_no_alert_of_surge(station, timeless):
    log(station, 1, 154, lambda table: table.assign(speed_rpm=table["speed_rpm"].where(table.index == 11, 0)))
    assert opened() == []


@pytest.mark.parametrize(
    ("change", "kind"),
    [
        (lambda table: table.assign(t_out_c=table["t_out_c"] + 4), "inadequate"),
        (lambda table: table.assign(p_in_mpa=5.0012), "sensor_finding"),
    ],
)
def test_a_lasting_fault_of_a_sensor_raises_an_alert_until_it_is_mended(station, timeless, change, kind):
    log(station, 1, 220)
    for day in (2, 3):
        log(station, day, 220, change)
    assert opened() == [kind]
    assert "2024-01-0" in sentence(Alert.objects.get())
    store(station, csv(f"2024-01-07,1,{GOOD}"))
    assert opened() == [kind]  # until the new readings are estimated
    log(station, 8, 220)
    assert opened() == []


def test_wear_alerts_do_not_flicker_about_their_thresholds(station, unit, timeless):
    def with_wear(value, days):
        dates = dict.fromkeys(("earliest", "expected", "latest"), str(date.today() + timedelta(days)))
        report = {"wear": {"value": value, "half_width": 0.004}, "limit": 0.05, "limit_date": dates}
        Diagnosis.objects.update_or_create(unit=unit, defaults={"report": report})
        return opened()

    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    assert [with_wear(0.04, days) for days in (100, 80, 100)] == [[], ["service_soon"], ["service_soon"]]
    assert [with_wear(value, 0) for value in (0.051, 0.049)] == [["wear_limit"]] * 2
    assert (with_wear(0.01, 900), Alert.objects.count()) == ([], 2)


def test_stale_data_and_a_failed_import(station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    for content, kinds in (
        (b"nonsense", ["failed_job", "stale_data"]),
        (csv(f"{timezone.now().isoformat()},1,{GOOD}"), []),
    ):
        record_import(kept(station, content))
        run_jobs()
        assert opened() == kinds


def test_the_alert_of_a_failed_month_ends_when_any_job_does_that_month(station):
    for arguments, state, kinds in (
        ({"month": "2024-01", "spills": 1}, "failed", ["failed_job"]),
        ({"month": "2024-02"}, "done", ["failed_job"]),
        ({"month": "2024-01"}, "done", []),
    ):
        Job.objects.create(station=station, task="estimate_month", arguments=arguments, state=state)
        assert opened() == kinds


def test_an_alert_is_acknowledged_once(api, station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    [alert] = api.get("/api/v1/alerts/?open=true&station=test").json()["results"]
    answers = [
        api.post(f"/api/v1/alerts/{alert['id']}/acknowledge/", {"comment": text}, format="json")
        for text in ("", "Seen", "Seen", "Other")
    ]
    assert [answer.status_code for answer in answers] == [400, 200, 200, 400]
    assert (answers[1].json()["acknowledged_by"], Alert.objects.get().comment) == ("engineer", "Seen")


def retried():
    deliver_due()
    Delivery.objects.exclude(due=None).update(due=timezone.now())
    return Delivery.objects.get()


def test_mail_is_sent_again_after_a_refusal_and_then_no_more(station, settings):
    add_recipient("shift@example.org", station, "uk")
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    assert "GPA_SMTP_URL" in retried().error
    settings.EMAIL_BACKEND, settings.EMAIL_HOST = "django.core.mail.backends.smtp.EmailBackend", "127.0.0.1"
    settings.PUBLIC_URL = "https://gpa.example"
    with mail_server(failures=1) as box:
        settings.EMAIL_PORT = box.port
        assert "451" in retried().error
        assert [retried().attempts, retried().attempts] == [3, 3]
    [message] = box.messages
    assert (message["To"], message["Subject"].strip()) == (
        "shift@example.org",
        "gpa: Test station: Немає нових даних",
    )
    assert "15.01.2024 00:00" in message.get_content()
    assert f"https://gpa.example/alerts/{Alert.objects.get().pk}/" in message.get_content()


@pytest.mark.parametrize("status", [503, 307])
def test_a_webhook_is_signed_retried_after_a_pause_and_never_redirected(station, status):
    with webhook(failures=1, status=status) as box:
        secret = add_recipient(box.url, None, "en").secret
        store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
        deliver_due()
        assert (retried().error, len(box.requests)) == (f"HTTP {status}", 1)
        assert retried().delivered
    path, headers, body = box.requests[1]
    signature = hmac.new(secret.encode(), headers["X-Gpa-Timestamp"].encode() + b"." + body, hashlib.sha256)
    assert (path, headers["X-Gpa-Signature"]) == ("/hook?key=1", "sha256=" + signature.hexdigest())
    assert (json.loads(body)["kind"], json.loads(body)["station"]) == ("stale_data", "test")


def test_a_receiver_that_is_down_is_given_up_in_the_end(station):
    add_recipient(f"http://127.0.0.1:{free_port()}/", None, "en")
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    *_earlier, last = (retried() for _ in range(MOST_ATTEMPTS + 2))
    assert (last.attempts, last.due, last.delivered) == (MOST_ATTEMPTS, None, None)
    assert "ConnectionRefused" in last.error


@pytest.mark.parametrize(
    "address", ["file:///x", "http://", "a@b.c\nBcc: x@y.z", "http://u:p@127.0.0.1/", "nobody"]
)
def test_a_bad_address_is_refused(db, address):
    with pytest.raises(InputError, match="address"):
        add_recipient(address, None, "en")


def test_only_an_administrator_sets_addresses(api, pages, user):
    def statuses():
        return pages.get("/recipients/").status_code, api.post(
            "/api/v1/recipients/", {"address": "a@example.org"}, format="json"
        ).status_code

    assert statuses() == (403, 403)
    user.is_superuser = True
    user.save()
    assert statuses() == (200, 201)
