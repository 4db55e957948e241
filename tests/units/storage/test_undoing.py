import numpy as np
import pytest

from analytics.models import DayPoint, Estimate, HourlySummary
from tests.support.stations import GOOD, HEADER, csv, document
from tests.support.work import run_jobs, saved, store, store_and_estimate
from units.errors import InputError
from units.models import BarometerReading, GasSample, Import, Job, Reading, Station, UnitMonth
from units.storage.undoing import undo_import

SERIES = (Reading, GasSample, BarometerReading)


def stored():
    return [list(model.objects.order_by("pk").values()) for model in SERIES]


def random_file(rng):
    """Few times and few values, so that files overlap, agree, complete and contradict each other."""
    choices = [
        ("5", "5", "5.5", ""),
        ("7",),
        ("5", ""),
        ("35", ""),
        ("5000",),
        ("99", "98", ""),
        ("0.7", "0.71", ""),
    ]
    days = rng.choice(5, 3, replace=False) + 1
    rows = [f"2024-01-0{day},1," + ",".join(rng.choice(own) for own in choices) for day in days]
    return csv(*rows, header=HEADER + ",p_atm_kpa,density_std_kg_m3")


@pytest.mark.parametrize("seed", range(8))
def test_after_undoing_it_is_as_if_the_file_had_never_come(station, seed):
    """The reference is to import the other files into an empty station.

    Only a cell that the last file filled in may be there besides.
    """
    rng = np.random.default_rng(seed)
    files = [(random_file(rng), index == 1) for index in range(3)]
    for content, replace in files:
        store(station, content, replace)
    undo_import(Import.objects.order_by("pk")[1])
    after = stored()
    for upload in Import.objects.order_by("-pk"):
        undo_import(upload)
    assert stored() == [[], [], []]
    for content, replace in (files[0], files[2]):
        store(station, content, replace)
    for found, due in zip(after, stored(), strict=True):
        for row, own in zip(found, due, strict=True):
            assert {name: row[name] for name in own if own[name] is not None}.items() <= own.items()


def test_a_later_replacement_must_be_undone_first(station):
    store(station, csv(f"2024-01-15,1,{GOOD}"))
    store(station, csv("2024-01-15,1,5,7,5,35,5000"), replace=True)
    with pytest.raises(InputError, match="Undo that one first"):
        undo_import(Import.objects.last())
    assert Reading.objects.get().speed_rpm == 5000
    assert undo_import(Import.objects.first()) == 1
    assert Reading.objects.get().speed_rpm == 5700


def test_a_correction_stands_while_a_later_one_repeats_it(station):
    store(station, csv(f"2024-01-15,1,{GOOD}"))
    for _ in range(2):
        store(station, csv("2024-01-15,1,5,7,5,35,5000"), replace=True)
    for upload, speed in zip(Import.objects.order_by("pk")[1:], (5000, 5700), strict=True):
        undo_import(upload)
        assert Reading.objects.get().speed_rpm == speed


def test_a_later_file_is_read_again_as_it_was_read_at_first(station):
    names = HEADER.replace("unit,", "").replace("speed_rpm", "N1")
    layout = {"header": names.split(","), "options": {"timezone": "UTC"}}
    saved(document(tags={"N1": {"quantity": "speed", "unit": "1"}}, layouts=[layout]))
    for _ in range(2):
        store(Station.objects.get(), csv(f"2024-01-15,{GOOD}", header=names))
    before = stored()
    saved(document(timezone="Asia/Tokyo"))
    undo_import(Import.objects.last())
    assert stored() == before


def test_results_go_with_their_readings(station):
    store_and_estimate(station, csv(f"2024-01-15,1,{GOOD}"))
    store_and_estimate(station, csv(f"2024-01-10,1,{GOOD}", f"2024-02-15,1,{GOOD}", f"2024-02-15,2,{GOOD}"))
    undo_import(Import.objects.first())
    run_jobs()
    assert not Job.objects.filter(state="failed").exists()
    assert [model.objects.count() for model in (Estimate, HourlySummary, UnitMonth)] == [1, 1, 1]
    assert all(point.time.day == 14 for point in DayPoint.objects.all())
