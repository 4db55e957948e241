"""A database in which every list of the API has rows, and requests that its operations accept."""

import numpy as np
from django.contrib.auth.models import User

from analytics import analysis_work
from analytics.alerts.delivery import add_recipient
from analytics.methods.analyses.requests import parse_analysis
from analytics.models import Alert
from optimizer import tasks
from optimizer.solver.studies.requests import parse_request
from tests.support import fleets, simulator, stations, transients
from tests.support.needs import shared
from tests.support.work import kept, run_jobs, saved
from units.models import ApiToken, Identity, Job
from units.tasks import record_import

READINGS = {"p_in_mpa": 5.1, "p_out_mpa": 7.4, "t_in_c": 5, "t_out_c": 36.7, "speed_rpm": 5700}
EVENT = {"time": "2023-05-01T09:00", "kind": "wash", "note": "a"}
RULING = {"since": "2023-05-01T00:00", "until": "2023-05-02T00:00", "action": "exclude"}
FLOW_TEST = READINGS | {"time": "2023-05-01T09:00", "flow_mmscmd": 15}
ODD_VALUES = [
    *("", " ", "\0", "a\0b", "\ud800", "a\r\nb", "../..", "Я" * 300, "%s %(a)s {0}", "NaN", "1e999", "٣"),
    *(
        "0001-01-01T00:00:00+14:00",
        "9999-12-31T23:59:59-14:00",
        "0001-01-01",
        "9999-12-31",
        "2024-03-31T03:30",
    ),
    *("0000-01", "9999-12", "cD0lMDA=", "9" * 5000),
    *(0, -1, 2**31, 2**63, 10**400, 1e-320, 1e-12, 1e12, 1e308, None, True, [], [[]], {}, {"\ud800": "\0"}),
]


def fill_database(user):
    """Returns the ids of rows, by the word before them in an address. The log is simulated."""
    station = saved(transients.station(events=[EVENT], rulings=[RULING], flow_tests=[FLOW_TEST]))
    unit, rng = station.units.get(code="1-1"), np.random.default_rng(0)
    truth = simulator.history(fleets.SMALL, stations.LEAN, 80, rng)
    log = simulator.logged(truth, rng, step="4h").assign(unit="1-1", p_atm_kpa=99, density_std_kg_m3=0.68)
    log["flow_mmscmd"] = truth["flow_mmscmd"] * rng.normal(1, 0.005, 80)
    log.loc[10, "t_out_c"], log.loc[20:40, "p_in_mpa"] = np.nan, 5.123  # a gap, and a sensor that is stuck
    record_import(upload := kept(station, simulator.as_csv(log)))
    run_jobs()
    analysis = analysis_work.ask(unit, parse_analysis({"kind": "fit", "degree": 2}), user.pk)
    study = tasks.ask(station, parse_request(fleets.DUTY | {"flow_mmscmd": 30, "explain": False}), user.pk)
    tasks.queue_hindsight(station, *[upload.station.imports.get().last.date()] * 2)
    run_jobs()
    assert not Job.objects.exclude(state=Job.State.DONE).values_list("error")
    Identity.objects.create(user=User.objects.create_user("other"), issuer="https://sso.example", subject="1")
    rows = {
        "units": unit,
        "imports": upload,
        "passports": unit.passport.versions.get(),
        "jobs": upload.job,
        "alerts": Alert.objects.first(),
        "studies": study,
        "analyses": analysis,
        "events": unit.events.get(),
        "rulings": unit.rulings.get(),
        "flow-tests": unit.flow_tests.get(),
        "recipients": add_recipient("shift@plant.invalid", station, "en"),
        "users": user,
        "tokens": ApiToken.objects.get(user=user),
    }
    return {"stations": station.code} | {word: row.pk for word, row in rows.items()}


def good_bodies():
    """By operation."""
    station, headers = transients.station(), {"p_in_mpa": 5, "p_out_mpa": 7.5, "t_in_c": 15}
    file = {"file": stations.csv(f"2024-01-15,1-1,{stations.GOOD}"), "options": '{"timezone": "UTC"}'}
    points = [
        {"flow_m3_min": flow, "pressure_ratio": ratio, "efficiency": efficiency}
        for flow, ratio, efficiency in ((150, 1.61, 0.79), (212.5, 1.55, 0.81), (275, 1.42, 0.79))
    ]
    speeds = {
        name: fleets.SMALL[name] for name in ("code", "nominal_speed_rpm", "speed_range_rpm", "reference")
    }
    curves = {
        "head": "x,6200\n150,70\n200,66\n275,50\n",
        "efficiency": "x,6200\n150,0.8\n200,0.84\n275,0.78\n",
    }
    return {
        "alerts_acknowledge_create": [{"comment": "Seen."}],
        "analyses_save_create": [{"valid_from": "2024-06-01"}],
        "gaslib_create": [
            {
                "file": shared("data/gaslib/GasLib-Integration.cs.xml").read_bytes(),
                "timezone": "UTC",
                "replace": "true",
            }
        ],
        "passport_drafts_create": [
            {"kind": "points", "points": points, **speeds},
            {"kind": "engauge", "code": "x", "flow_uom": "m3/min", **curves},
            {"kind": "catalogue", "name": "PCL-802/24", "code": "x"},
        ],
        "recipients_create": [{"address": "https://hook.invalid/a", "station": "test", "language": "uk"}],
        "stations_create": [station | {"code": "new"}],
        "stations_update": [transients.station(events=[EVENT], rulings=[RULING], baseline_month="2024-01")],
        "stations_passports_create": [fleets.SMALL | {"valid_from": "2024-06-01"}, stations.CURVES],
        "stations_hindsight_create": [{"first": "2024-01-01", "last": "2024-01-02"}],
        "stations_imports_create": [file | {"replace": "true", "remember": "true"}],
        "stations_imports_preview_create": [file],
        "stations_readings_create": [
            {"rows": [{"time": "2024-01-15", "unit": "1-1", **READINGS}], "replace": True}
        ],
        "stations_studies_create": [
            fleets.DUTY | {"kind": "optimum", "unavailable": ["1-2"]},
            headers | {"kind": "what_if", "units": [{"code": "1-1", "flow_mmscmd": 15}]},
            {
                "kind": "schedule",
                "start": "2024-01-15",
                "periods": [fleets.DUTY],
                "units": {"1-1": {"for_h": 1}},
            },
            fleets.DUTY | {"kind": "empirical", "history_days": 30},
        ],
        "units_analyses_create": [
            transients.REGIME | {"kind": "linear"},
            {"kind": "fit", "since": "2024-01-01", "until": "2024-02-01"},
        ],
        "units_calculate_create": [READINGS | {"time": "2024-01-15", "flow_mmscmd": 15}],
        "units_condition_create": [{"baseline_month": None, "feature_interval": "paper"}],
        "units_events_create": [EVENT],
        "units_flow_tests_create": [FLOW_TEST | {"flow_sd": 0.01}],
        "units_rulings_create": [RULING],
        "users_create": [{"username": "shift", "role": "viewer", "stations": ["test"], "is_active": True}],
        "users_partial_update": [{"role": "administrator", "stations": ["test"]}],
    }


def places(part, path=()):
    """The path to every value within a document, and to the document. Of a list, its first two items."""
    yield path
    children = (
        part.items() if isinstance(part, dict) else enumerate(part[:2]) if isinstance(part, list) else ()
    )
    for key, child in children:
        yield from places(child, (*path, key))


def with_value(part, path, value):
    if not path:
        return value
    own = list(part) if isinstance(part, list) else dict(part)
    own[path[0]] = with_value(part[path[0]], path[1:], value)
    return own
