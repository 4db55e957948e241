"""The expected values are those that were written."""

import contextlib
import io
import zipfile

import numpy as np
import pandas as pd
import pytest

from tests.support import stations
from tests.support.forms_of_logs import ATMOSPHERE_MPA, COLUMNS, history, written
from tests.support.stations import GOOD, HEADER, csv
from units.errors import InputError
from units.files import limits
from units.files.preview import preview_readings
from units.files.read_options import ReadOptions
from units.files.readings_file import parse_readings

STATION = stations.spec(p_atm_kpa=1000 * ATMOSPHERE_MPA)


def read(content, **options):
    return parse_readings(STATION, content, "log", ReadOptions(**options))


@pytest.mark.parametrize("seed", range(70))
def test_a_history_in_any_form_reads_back_the_same(seed):
    rng = np.random.default_rng(seed)
    table = history(rng)
    content, form = written(table, rng)
    print(form)
    found = read(content).clean(STATION)
    assert (found["time"] + pd.Timedelta(hours=2)).tolist() == table["time"].tolist()
    assert found["unit"].tolist() == table["unit"].tolist()
    assert found[COLUMNS].to_numpy() == pytest.approx(table[COLUMNS].to_numpy(), abs=1e-6, nan_ok=True)


@pytest.mark.parametrize("seed", range(20))
def test_mangled_bytes_are_read_or_refused(seed):
    rng = np.random.default_rng(seed)
    content, form = written(history(rng), rng)
    for _ in range(12 if form[0] == "csv" else 2):
        start = rng.integers(len(content))
        cut = rng.choice([0, 1, 30, len(content)])
        with contextlib.suppress(InputError):
            assert (
                len(read(content[:start] + rng.bytes(rng.integers(4)) + content[start + cut :]).readings)
                <= 30
            )


@pytest.mark.parametrize(
    ("old", "new", "options"),
    [
        ("p_in_mpa", "Pвх МПа", {"pressure": "absolute"}),
        ("p_in_mpa", "PT-1", {"columns": {"PT-1": {"holds": "p_in", "uom": "МПа", "gauge": False}}}),
        ("2024-02-01", "01/02/2024", {"dates": "dmy"}),
        ("5700", '"5,700"', None),
    ],
)
def test_what_is_ambiguous_is_refused_until_it_is_settled(old, new, options):
    clean = csv(f"2024-02-01,1,{GOOD}" if options else "2024-02-01,1,5,7,5,35,5700")
    content = clean.replace(old.encode(), new.encode())
    with pytest.raises(InputError):
        read(content)
    assert read(content, **(options or {"decimal": "."})).clean(STATION).equals(read(clean).clean(STATION))


def test_a_column_that_is_implausible_for_its_unit_is_named():
    assert "p_in_mpa" in read(csv("2024-01-01,1,5100,7400,5,36,5700")).warnings[0]


def test_tags_that_are_stamped_apart_are_one_reading_within_the_tolerance():
    pairs = list(enumerate(zip(HEADER.split(",")[2:], GOOD.split(","), strict=True)))
    rows = [
        f"2024-01-01 10:{minute}:0{second},1,{tag},{value}"
        for minute in (10, 20)
        for second, (tag, value) in pairs
    ]
    content = csv(*rows, header="time,unit,tag,value")
    assert (
        read(content)
        .clean(STATION)
        .equals(read(csv(*(f"2024-01-01 10:{m},1,{GOOD}" for m in (10, 20)))).clean(STATION))
    )
    assert "within 30 s" in read(content).warnings[0]
    assert len(read(content, align_s=0).readings) == 10


def test_the_limits_lie_above_a_station_year_at_a_reading_a_minute():
    """Of 20 units with 8 quantities: as rows of 100 bytes, as tags of 45, and as five units' workbook."""
    minutes = 366 * 1440
    assert 20 * 8 * minutes < min(limits.ROWS, limits.FILE_BYTES / 45)
    assert 5 * 8 * minutes < min(limits.WORKBOOK_CELLS, limits.WORKBOOK_BYTES / 45)


@pytest.mark.parametrize(
    ("limit", "value", "words"),
    [("FILE_BYTES", 50, "larger than"), ("ROWS", 3, "3 rows"), ("COLUMNS", 6, "6 columns")],
)
def test_a_file_over_a_limit_is_refused_before_its_rows_are_read(monkeypatch, limit, value, words):
    monkeypatch.setattr(limits, limit, value)
    monkeypatch.delattr(pd, "read_csv")
    with pytest.raises(InputError, match=words):
        read(csv(*(f"2024-01-0{day},1,{GOOD}" for day in range(1, 6))))


def test_a_workbook_is_refused_by_its_unpacked_size(monkeypatch):
    monkeypatch.setattr(limits, "WORKBOOK_BYTES", limits.MIB)
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/workbook.xml", " " * 2 * limits.MIB)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MiB"):
        read(content.getvalue())


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
def test_a_preview_reads_whole_lines_of_the_start(encoding):
    times = pd.date_range("2024-01-01", periods=80_000, freq="min")
    content = csv(*(f"{time},1,{GOOD}" for time in times)).decode().encode(encoding)
    preview = preview_readings(STATION, [content], ReadOptions())
    assert (preview.error, preview.is_whole, preview.warnings) == (None, False, [])
    assert (preview.table["speed_rpm"] == 5700).all()
