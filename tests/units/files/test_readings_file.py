import contextlib
import io

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support import stations
from tests.support.needs import shared
from tests.support.stations import GOOD, HEADER, csv
from units.errors import InputError
from units.files.csv_output import write_csv
from units.files.readings_file import parse_readings
from units.files.station_file import parse_station

TAGS = {
    "P1": {"unit": "1", "quantity": "p_in", "uom": "kgf/cm2", "gauge": True},
    "T1": {"unit": "1", "quantity": "t_in", "uom": "degF"},
    "F1": {"unit": "1", "quantity": "inlet_flow", "uom": "m3/h"},
    "P2": {"unit": "2", "quantity": "p_in", "uom": "bar"},
    "Тиск": {"quantity": "p_out", "uom": "kPa", "gauge": True},
    "BARO": {"quantity": "p_atm", "uom": "mmHg"},
    "C1": {"quantity": "methane", "uom": "mol%"},
    "C2": {"quantity": "ethane", "uom": "fraction"},
}
STATION = stations.spec(tags=TAGS, p_atm_kpa=99)
CLEAN = csv(f"2024-03-14T10:00:00+02:00,1,{GOOD}", "2024-03-14T11:00:00+02:00,2,5.25,7.5,-1.5,,5725.5")


def parse(content):
    return parse_readings(STATION, content, "log.csv")


def clean(content):
    return parse(content).clean(STATION)


def printed(content, station=STATION):
    return "".join(write_csv(parse_readings(station, content, "log.csv").clean(station), station.zone))


def times(*cells):
    rows = [f"{cell},1,5,7,5,35,{5000 + index}" for index, cell in enumerate(cells)]
    return clean(csv(*rows)).sort_values("speed_rpm")["time"].dt.strftime("%m-%d %H:%M").tolist()


def test_every_shared_file_reads_as_the_clean_one():
    station = parse_station(shared("cases/files/station.json").read_bytes(), "station.json")
    files = [path for path in shared("cases/files").iterdir() if path.suffix not in (".json", ".md")]
    assert len(files) >= 5
    for path in files:
        found, due = (
            pd.read_csv(io.StringIO(printed(path.read_bytes(), station))),
            pd.read_csv(shared("cases/files/clean.csv")),
        )
        pd.testing.assert_frame_equal(found, due, check_dtype=False, rtol=0, atol=1.1e-6)  # its last digit


@pytest.mark.parametrize(
    "variant",
    [
        b"\xef\xbb\xbf" + CLEAN.replace(b"\n", b"\r\n"),
        CLEAN.decode().encode("utf-16"),
        CLEAN.decode().encode("utf-16-le"),
        CLEAN.replace(b",", b";").replace(b".", b","),
        CLEAN.replace(b",", b"\t"),
        CLEAN.replace(b",", b" , "),
        CLEAN.replace(b"\n", b",\n\n  \n,,,\n"),
        "Журнал ГПА\n\n".encode("cp1251") + CLEAN,
        CLEAN.replace(HEADER.encode(), HEADER.upper().encode()),
        CLEAN.replace(b"-1.5", "−1.5".encode()).replace(b"5725.5", b"5 725.5").replace(b",5700", b',"5,700"'),
        CLEAN.replace(b"2024-03-14T", b"14.03.2024 ").replace(b":00+02:00", b""),
        CLEAN.replace(b"2024-03-14T", b"3/14/2024 ").replace(b":00+02:00", b" AM"),
        CLEAN.replace(b"time,", b"date,time,").replace(b"14T", b"14,"),
        CLEAN.replace(b"T10:00:00+02:00", b" 08:00Z"),
        csv(*reversed(CLEAN.decode().split()[1:] * 2)),
    ],
)
def test_ordinary_variants_read_as_the_clean_file(variant):
    assert printed(variant) == printed(CLEAN)


def test_tags_are_converted_and_the_stations_own_are_shared():
    table = clean(csv("2024-01-01 00:00,50,41,12000,52,7300", header=",P1,T1,F1,P2,Тиск")).set_index("unit")
    assert table.loc["1", ["p_in_mpa", "t_in_c", "inlet_flow_m3_min"]].tolist() == pytest.approx(
        [5.002325, 5, 200]
    )
    assert table.loc["2", "p_in_mpa"] == pytest.approx(5.2)
    assert table["p_out_mpa"].tolist() == pytest.approx([7.399, 7.399])


def test_gauge_pressures_take_the_barometer_where_it_is_near():
    rows = [
        "01 00:00,0,750",
        "01 06:00,0,",
        "02 00:00,0,730",
        "02 12:00,0,0",
        "09 00:00,0,",
        "20 00:00,0,760",
    ]
    log = parse(csv(*(f"2024-01-{row}" for row in rows), header="time,P1,BARO"))
    mm_hg = np.array([750, 745, 730, 730, 99_000 / 133.322387, 760])
    assert log.clean(STATION)["p_in_mpa"].to_numpy() == pytest.approx(mm_hg * 133.322387e-6)
    assert any("outside 50 to 115 kPa" in warning and "line 5" in warning for warning in log.warnings)


def test_gas_columns_give_samples_and_a_faulty_one_is_named():
    log = parse(csv("2024-01-01,1,90,0.1", "2024-01-02,1,,", "2024-01-03,1,70,0.1", header="time,P1,C1,C2"))
    assert log.samples.to_numpy().tolist() == [[90, 10], [70, 10]]
    assert "line 4, the components do not add up" in log.warnings[1]


def test_a_file_may_hold_the_stations_own_series_alone():
    log = parse(csv("2024-01-01,99.5,0.69", header="time,p_atm_kpa,density_std_kg_m3"))
    assert (len(log.readings), log.barometer.tolist(), len(log.samples)) == (0, [99.5], 1)


def test_states_in_number_cells_are_unknown_and_reported():
    rows = ["2024-01-01,1,5,7,5,35,Bad,x", "2024-01-02,1,5,7,inf,3.4e38,5000,y"]
    log = parse(csv(*rows, header=HEADER + ",operator"))
    assert log.readings.isna().sum(axis=1).tolist() == [1, 2]
    assert "'operator'" in log.warnings[0]
    assert "3 in all" in log.warnings[1]
    assert "line 3, column 't_in_c'" in log.warnings[1]


def test_the_repeated_hour_is_settled_by_the_order_of_rows():
    """Kyiv's clocks went from 04:00 back to 03:00 on 27 October 2024, at 01:00 UTC."""
    clock = [f"2024-10-27 {time}" for time in ("02:30", "03:00", "03:30", "03:00", "03:30", "04:00")]
    utc = ["10-26 23:30", "10-27 00:00", "10-27 00:30", "10-27 01:00", "10-27 01:30", "10-27 02:00"]
    assert times(*clock) == utc
    assert times(*clock[::-1]) == utc[::-1]
    assert times(*clock[:1], *clock[2:]) == utc[:1] + utc[2:]
    assert "twice" in parse(csv(f"2024-10-27 03:30,1,{GOOD}")).warnings[0]


def test_offsets_and_the_end_of_a_day():
    assert times("2024-01-01T10:00:00-03:30", "2024-01-01T10:00:00+05:45") == ["01-01 13:30", "01-01 04:15"]
    assert times("31.01.2024 24:00") == ["01-31 22:00"]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (b"", "empty"),
        (csv(), "no rows"),
        (b"a,b\n1,2\n", "No header"),
        (csv(f"2024-01-01,1,{GOOD}", header=HEADER.replace("p_in_mpa", "Pвх МПа")), "gauge or absolute"),
        (b"PK\x03\x04", "workbook"),
        (
            csv("2024-01-01,1,5,7,5,35", header=HEADER.removesuffix(",speed_rpm")),
            "line 1: the header lacks speed_rpm",
        ),
        (csv(f"2024-01-01,{GOOD}", header=HEADER.replace("unit,", "")), "line 1: the header lacks unit"),
        (csv(f"1,{GOOD}", header=HEADER.replace("time,", "")), "one column of times"),
        (csv(f"2024-01-01,1,{GOOD},5", header=HEADER + ",t_in_c"), "hold the same quantity"),
        (csv(f"2024-01-01,1,{GOOD}", f"2024-01-01,7,{GOOD}"), "line 3: unit '7' is unknown"),
        (csv(f"2024-01-01,,{GOOD}"), "line 2: the cell of the unit is empty"),
        (csv(f"2024-01-01,1,{GOOD}", "", f"soon,1,{GOOD}"), "line 4: time 'soon'"),
        (csv(f"2024-02-30 10:00,1,{GOOD}"), "line 2: time '2024-02-30 10:00'"),
        (csv(f"1899-12-30 00:00,1,{GOOD}"), "of 1970 to 2099"),
        (csv(f"2024-03-31 03:30,1,{GOOD}"), "no such time in Europe/Kyiv"),
        (csv(f"01/02/2024 10:00,1,{GOOD}"), "whether day or month comes first"),
        (csv("2024-01-01,1,5,1,7,4,5,36,7,5700"), "line 2: more cells"),
        (csv(f"2024-01-01,1,{GOOD}", "2024-01-02" + ",1" * 30), "line 3: more cells"),
        (csv(f'2024-01-01,1,"{GOOD}'), "line 2: a quotation mark"),
        (csv('2024-01-01,1,5,7,5,35,"5,700"'), "line 2: in column 'speed_rpm', '5,700' may be"),
        (
            csv(f"2024-01-01,1,{GOOD}", "2024-01-01,1,5.1,7.4,5,36.7,5701"),
            "line 2: .* line 3, but differs in speed_rpm",
        ),
    ],
)
def test_refusals_name_the_file_the_place_and_the_cause(content, words):
    with pytest.raises(InputError, match=rf"^log\.csv: .*{words}"):
        parse(content)


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.lists(st.tuples(st.integers(0, len(CLEAN)), st.integers(0, 4), st.binary(max_size=3)), min_size=1))
def test_mangled_bytes_are_read_or_refused_but_never_crash(edits):
    content = CLEAN
    for start, length, replacement in edits:
        content = content[:start] + replacement + content[start + length :]
    with contextlib.suppress(InputError):
        assert printed(content).startswith(HEADER)


def test_a_units_code_never_becomes_a_formula_and_is_read_back():
    station = stations.spec(shops=[{"code": "1", "units": [{"code": '=A1,"x"', "passport": "reduced"}]}])
    text = printed(csv(f'2024-01-01,"=A1,""x""",{GOOD}'), station)
    assert ',"\'=A1,""x""",' in text
    assert printed(text.encode(), station) == text


def test_fractions_of_a_second_are_kept():
    content = csv(f"2024-01-01 00:00:00.25,1,{GOOD}", f"2024-01-01 00:00:00.5,1,{GOOD}")
    assert clean(printed(content).encode())["time"].diff()[1] == pd.Timedelta("250ms")
