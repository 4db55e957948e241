import pytest

from analytics.tasks import queue_stale
from tests.support import stations
from tests.support.needs import shared
from tests.support.stations import GOOD, REDUCED, csv
from tests.support.work import run_jobs, stale, store_and_estimate
from units.errors import InputError
from units.files.station_file import parse_station
from units.models import PassportVersion, Unit
from units.storage.stations import StationExists, change_unit, load_station, save_station

ALL = [f"{unit} 2024-0{month}" for unit in (1, 2) for month in (1, 2, 3)]
WORN = REDUCED | {"efficiency": [0.56, 0.002176, -5.12e-06]}


def shops(**second):
    return [
        {
            "code": "1",
            "units": [{"code": "1", "passport": "reduced"}, {"code": "2", "passport": "reduced", **second}],
        }
    ]


@pytest.fixture
def history(station):
    store_and_estimate(
        station, csv(*(f"2024-0{month}-15,{unit},{GOOD}" for month in (1, 2, 3) for unit in (1, 2)))
    )


@pytest.mark.parametrize("case", ["paper", "two-shops", "field", "files"])
def test_a_station_comes_back_as_it_went_in(db, case):
    spec = parse_station(shared(f"cases/{case}/station.json").read_bytes(), case)
    station, is_new = save_station(spec)
    assert is_new
    assert load_station(station) == spec
    assert save_station(spec, update=False) == (station, False)
    assert PassportVersion.objects.count() == len(spec.passports)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"name": "Renamed", "tags": {"T": {"unit": "1", "quantity": "t_in"}}}, []),
        ({"gas": {"model": "bwr", "density_std_kg_m3": 0.68}}, ALL),
        ({"instruments": stations.INSTRUMENTS | {"t_in_c": {"sd": 1}}}, ALL),
        ({"shops": shops(instruments={"t_in_c": {"sd": 1}})}, ALL[3:]),
        ({"shops": shops(head_factor=0.97)}, ALL[3:]),
        ({"passports": [WORN]}, ALL),
        ({"passports": [REDUCED, WORN | {"valid_from": "2024-02-10"}]}, ALL[1:3] + ALL[4:]),
        ({"timezone": "Asia/Kolkata"}, ALL),
    ],
)
def test_a_change_makes_stale_the_months_that_it_affects(history, change, expected):
    save_station(stations.spec(**change))
    assert stale() == expected


def test_a_corrected_version_is_kept_and_affects_only_its_own_time(history):
    later = REDUCED | {"valid_from": "2024-02-01"}
    save_station(stations.spec(passports=[REDUCED, later]))
    queue_stale(Unit.objects.all())
    run_jobs()
    save_station(stations.spec(passports=[WORN, later]))
    assert stale() == ["1 2024-01", "2 2024-01"]
    assert sorted(PassportVersion.objects.values_list("number", "current")) == [
        (1, False),
        (2, True),
        (3, True),
    ]


def test_a_unit_is_removed_only_if_it_has_no_history(station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    without_first = [{"code": "9", "units": [{"code": "2", "passport": "reduced"}]}]
    with pytest.raises(InputError, match="unit '1' has a stored history"):
        save_station(stations.spec(name="Changed", shops=without_first))
    station.refresh_from_db()
    assert load_station(station) == stations.spec()
    save_station(stations.spec(shops=stations.one_unit()))
    assert [unit.code for unit in station.units.all()] == ["1"]


def test_a_different_station_under_a_stored_code_needs_leave_to_update(station):
    with pytest.raises(StationExists):
        save_station(stations.spec(name="Another"), update=False)
    station.refresh_from_db()
    assert station.name == "Test station"


def test_a_chosen_baseline_stays_unless_the_file_names_one(station, unit):
    change_unit(unit, baseline_month="2024-02")
    save_station(stations.spec(name="Renamed"))
    assert load_station(station).units["1"].baseline_month == "2024-02"
    change_unit(unit, baseline_month=None)
    assert load_station(station).units["1"].baseline_month is None


def test_events_are_added_once_and_never_dropped(station):
    with_event = stations.spec(shops=shops(events=[{"time": "2024-05-01", "kind": "wash"}]))
    for spec in (with_event, with_event, stations.spec()):
        save_station(spec)
    events = load_station(station).document()["shops"][0]["units"][1]["events"]
    assert events == [{"time": "2024-05-01T00:00:00+03:00", "kind": "wash", "note": ""}]


def test_a_station_with_a_unit_without_a_passport_can_be_changed(transactional_db):
    for name in ("Before", "After"):
        assert save_station(stations.spec(name=name, shops=shops(passport=None)))[0].name == name
