from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime

import numpy as np
import pandas as pd
import pytest
from django.db import connection

from tests.support.stations import GOOD, HEADER, csv
from tests.support.work import kept, stale, store, store_and_estimate
from units.errors import InputError
from units.files.reading import spool
from units.models import BarometerReading, GasSample, Import, Job, Reading, UnitMonth
from units.storage import importing
from units.storage.bulk import fetch, upsert
from units.storage.partitions import ensure_partitions
from units.storage.series import load_readings

EVER = datetime(1970, 1, 1, tzinfo=UTC), datetime(2100, 1, 1, tzinfo=UTC)
THREE_MONTHS = csv(*(f"2024-0{month}-15,{unit},{GOOD}" for month in (1, 2, 3) for unit in (1, 2)))
GAUGE_HEADER = HEADER.replace("p_in_mpa", "p_in_gauge_mpa")


def outcomes(report, series="readings"):
    return {outcome: count for outcome, count in report[series].items() if count}


def snapshot():
    return [list(model.objects.order_by("pk").values()) for model in (Reading, GasSample, UnitMonth, Job)]


def test_binary_copy_keeps_every_bit_and_stores_the_unknown_as_null(unit):
    times = np.array(["1999-12-31T23:59:59.999999", "2024-02-29"], "datetime64[us]")
    table = pd.DataFrame({"unit_id": unit.pk, "time": times, "p_in_mpa": [0.1 + 0.2, np.nan]})
    ensure_partitions(Reading, times)
    upsert(Reading, table)
    assert list(Reading.objects.order_by("time").values_list("time", "p_in_mpa")) == [
        (datetime(1999, 12, 31, 23, 59, 59, 999999, UTC), 0.1 + 0.2),
        (datetime(2024, 2, 29, tzinfo=UTC), None),
    ]
    pd.testing.assert_frame_equal(
        fetch(Reading.objects.order_by("time"), list(table)), table, check_exact=True
    )


def test_partitions_are_months_of_utc_and_work_is_in_months_of_the_station(station):
    store(station, csv(f"2024-01-31T23:30Z,1,{GOOD}", f"2024-02-01T00:30Z,1,{GOOD}"))
    with connection.cursor() as cursor:
        cursor.execute("SELECT tableoid::regclass::text FROM units_reading ORDER BY time")
        assert cursor.fetchall() == [("units_reading_2024_01",), ("units_reading_2024_02",)]
    assert stale() == ["1 2024-02"]


def test_importing_twice_changes_nothing(station):
    content = csv(
        f"2024-01-15,1,{GOOD},99,95,5", "2024-01-16,1,,,,,,,,", header=HEADER + ",p_atm_kpa,methane,ethane"
    )
    store_and_estimate(station, content)
    before = snapshot()
    report = store(station, content)
    assert snapshot() == before
    assert [outcomes(report, series) for series in ("readings", "gas_samples", "barometer")] == [
        {"unchanged": 2},
        {"unchanged": 1},
        {"unchanged": 1},
    ]


def test_an_import_that_breaks_midway_leaves_nothing(station, monkeypatch):
    def fail_late(share):
        if share > 0.99:
            assert Reading.objects.count() == 2
            raise OSError("disk full")

    monkeypatch.setattr(spool, "_BATCH", 1)
    content = csv(f"2024-01-15,1,{GOOD},99", f"2024-02-15,1,{GOOD},99", header=HEADER + ",p_atm_kpa")
    with pytest.raises(OSError, match="disk full"):
        importing.store_import(kept(station, content), progress=fail_late)
    assert snapshot() == [[], [], [], []]
    assert not BarometerReading.objects.exists()


def test_a_mistyped_year_is_refused(station):
    with pytest.raises(InputError, match=r"2092-03-16T10:00:00.* is in the future"):
        store(station, csv(f"2024-03-15 10:00,1,{GOOD}", f"2092-03-16 10:00,1,{GOOD}"))
    assert not Reading.objects.exists()


def test_stored_values_are_completed_but_replaced_only_on_request(station, unit):
    store(station, csv("2024-01-01,1,5,7,5,,5000", "2024-01-02,1,5,7,5,35,5000"))
    later = csv("2024-01-01,1,5,7,,36,5000", "2024-01-02,1,5.5,7,,35,5000", f"2024-01-03,1,{GOOD}")
    report = store(station, later)
    assert outcomes(report) == {"added": 1, "completed": 1, "conflicts": 1}
    assert report["conflict_rows"] == [
        {
            "place": "line 3",
            "reason": "Unit '1' at 2024-01-02T00:00:00+02:00: p_in_mpa is 5.5 in the file, and 5 is stored",
        }
    ]
    columns = ["p_in_mpa", "t_in_c", "t_out_c"]
    assert load_readings(unit, *EVER)[columns][:2].to_numpy().tolist() == [[5, 5, 36], [5, 5, 35]]
    assert outcomes(store(station, later, replace=True)) == {"replaced": 1, "unchanged": 2}
    assert load_readings(unit, *EVER)[columns][:2].to_numpy().tolist() == [[5, 5, 36], [5.5, 5, 35]]


def test_a_gauge_pressure_is_the_same_reading_as_its_absolute_value(station, unit):
    store(station, csv("2024-01-01,1,5,7,5,35,5000", header=GAUGE_HEADER))
    assert outcomes(store(station, csv("2024-01-01,1,5.101325,7,5,35,5000"))) == {"unchanged": 1}
    assert outcomes(store(station, csv("2024-01-01,1,5,7,5,35,5000"))) == {"conflicts": 1}
    store(station, csv("2024-01-01,1,5,7,5,35,5000"), replace=True)
    assert list(Reading.objects.values_list("p_in_mpa", "p_in_gauge_mpa")) == [(5, None)]


def test_a_barometer_log_that_comes_later_corrects_gauge_pressures(station, unit):
    rows = ["2024-01-31 12:00,1,5,7,5,35,5000", "2024-03-15,1,5,7,5,35,5000"]
    store_and_estimate(station, csv(*rows, header=GAUGE_HEADER))
    store(station, csv("2024-01-31,96", "2024-02-01,98", header="time,p_atm_kpa"))
    assert load_readings(unit, *EVER)["p_in_mpa"].tolist() == pytest.approx([5.097, 5.101325])
    assert stale() == ["1 2024-01"]


def test_a_gas_sample_makes_stale_the_months_up_to_the_next_usable_one(station):
    header = "time,methane,ethane"
    store(station, csv("2024-01-25,0,0", "2024-02-20,95,5", header=header))
    store_and_estimate(station, THREE_MONTHS)
    store(station, csv("2024-01-10,97,3", header=header))
    assert stale() == ["1 2024-01", "1 2024-02", "2 2024-01", "2 2024-02"]
    assert list(GasSample.objects.order_by("time").values_list("usable", flat=True)) == [True, False, True]


def test_overlapping_imports_at_once_lose_nothing(station):
    def in_thread(first):
        try:
            return store(station, csv(*(f"{2001 + year}-06-01,1,{GOOD}" for year in range(first, first + 8))))
        finally:
            connection.close()

    with ThreadPoolExecutor(2) as pool:
        reports = list(pool.map(in_thread, [0, 3]))
    assert sum(report["readings"]["added"] for report in reports) == Reading.objects.count() == 11


def test_rows_that_cannot_be_used_are_listed_and_the_rest_is_stored(station):
    good = [f"2024-01-0{day},1,{GOOD}" for day in range(1, 6)]
    report = store(
        station, csv(*good, f"soon,1,{GOOD}", f"2024-01-07,9,{GOOD}", "2024-01-01,1,5,7,5,35,5000")
    )
    assert (outcomes(report), report["refused"]) == ({"added": 4}, 4)
    assert [row["place"] for row in report["refused_rows"]] == ["line 7", "line 8", "line 2", "line 9"]


def test_a_mass_flow_takes_the_stored_gas_of_its_time(station, unit):
    store(station, csv("2024-01-01,0.75", header="time,density_std_kg_m3"))
    store(station, csv(f"2024-01-02,1,{GOOD},150", header=HEADER + ",Flow kg/s"))
    assert load_readings(unit, *EVER)["flow_mmscmd"].item() == pytest.approx(150 / 0.75 * 0.0864)


def test_a_job_that_runs_again_gives_its_first_report(station):
    upload = kept(station, THREE_MONTHS)
    assert importing.store_import(upload) == importing.store_import(Import.objects.get())
