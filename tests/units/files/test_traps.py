"""Ordinary files that invite a silent misreading."""

import pytest

from tests.support import stations
from units.errors import InputError
from units.files.passports.points import parse_points
from units.files.read_options import ReadOptions
from units.files.readings_file import parse_readings

STATION = stations.spec()
H, V = "Рвх, МПа абс;Рвих, МПа абс;Твх, °С;Твих, °С;n, об/хв", "5,1;7,4;5;36;5700"
ROW = f"14.03.2024 10:00;{V}"


def read(*lines):
    return parse_readings(STATION, "\n".join(lines).encode(), "log", ReadOptions(unit="1"))


@pytest.mark.parametrize(
    ("lines", "utc"),
    [
        ((f"time;{H}", f"2024-03-14T11:00-05:00;{V}"), "16:00"),
        ((f"Час (UTC+3);{H}", ROW), "07:00"),
        ((f"Time (UTC+02:00);{H}", ROW), "08:00"),
        ((f"Время (МСК);{H}", ROW), "07:00"),
        (("Time zone: UTC", f"Time;{H}", ROW), "10:00"),
        (("Exported at 09:00 UTC", f"Time;{H}", ROW), "08:00"),
        ((f"Time;{H};TimeZone", ROW + ";UTC"), "10:00"),
        ((f"Time;{H};utc_offset", ROW + ";-5"), "15:00"),
        ((f"Time;{H}", f"20240314100000;{V}"), "08:00"),
        ((f"Time;{H}", f"31/12/23 10:00;{V}", f"01/01/24 10:00;{V}"), "08:00"),
        ((f"Time;{H}", f"01.03.23 10:00;{V}", f"01.03.24 10:00;{V}"), "08:00"),
        ((f"Дата;Час;{H}", f"14.03.2024;0.30;{V}", f"14.03.2024;8.30;{V}"), "22:30"),
        ((f"Дата;{H}", ROW, f"Дата;{H}", ROW, "Склав ГПА 2, 15.03.2024"), "08:00"),
    ],
)
def test_times_that_say_more_than_a_clock(lines, utc):
    assert f"{read(*lines).readings['time'][0]:%H:%M}" == utc


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (("ГПА 1", f"Дата;{H}", ROW, "", "ГПА 2", f"Дата;{H}", ROW), "line 5: another table"),
        (("За 14.03.2024", f"Час;{H}", f"08:00;{V}", "За 15.03.2024", f"10:00;{V}"), "line 4: another table"),
        ((f"Дата;{H}", ROW, f"Дата;{H.replace('абс', 'надл')}", ROW), "line 3: another table"),
        ((f"Дата;Час;{H}", f"14.03.2024;08:00-09:00;{V}"), "is no date and time"),
        (
            (f"Дата;Час;{H}", *(f"14.03.2024;{hour}:00;{V}" for hour in (20, 22, 0))),
            "line 4: .*passed midnight",
        ),
        ((";Газ;;Масло;;", f"Час;{H}", ROW), "stands under 'Масло'"),
        ((";ГПА 1;;;;;По цеху", f"Час;{H};Qпг, м3/год", ROW + ";9600"), "stands under 'По цеху'"),
        ((f"Time (CET);{H}", ROW), "said to be in 'CET'"),
        (("Time zone: Europe/Berlin", f"Time;{H}", ROW), "--timezone"),
        ((f"Time;{H}", f"24/03/14 10:00;{V}", f"24/03/15 10:00;{V}"), "year may come first"),
        (("Time;methane, % mass", "14.03.2024;96"), "also says '% mass'"),
        ((f"Час;{H};Fuel flow m3/h unit 2", ROW + ";3000"), "nothing says whose 'n, об/хв'"),
        ((f"Час;{H};Actual inlet flow, 1000 m3/h", ROW + ";12"), "at suction"),
        (("Time;Ps, psia;Pd, psia;Suction temp;Discharge temp;Speed", ROW), "no unit of measure"),
    ],
)
def test_what_the_header_alone_would_get_wrong_is_refused(lines, words):
    with pytest.raises(InputError, match=words):
        read(*lines)


def test_outside_air_is_not_the_discharge():
    assert read(f"Час;{H};Тн.в., °С", ROW + ";12").readings[["t_out_c", "t_air_c"]].to_numpy().tolist() == [
        [36, 12]
    ]


def test_a_questionable_value_is_unknown_and_an_unknown_column_is_named():
    rows = [f"t_in_c,2024-03-14 1{hour}:00,9,{flag},x" for hour, flag in enumerate(("True", "False"))]
    log = read("Tag,Timestamp,Value,Questionable,Annotated", *rows)
    assert log.readings["t_in_c"].dropna().tolist() == [9]
    assert any("'Annotated'" in warning for warning in log.warnings)


def test_tags_that_name_no_unit_go_to_the_one_that_is_meant():
    tags = {"A": "p_in", "B": "p_out", "C": "t_in", "D": "t_out", "E": "speed", "F": "p_atm"}
    values = [5.1, 7.4, 5, 36, 5700, 99]
    rows = [f"2024-03-14 10:00,{tag},{value}" for tag, value in zip(tags, values, strict=True)]
    content = stations.csv(*rows, header="time,tag,value")
    options = {"columns": {tag: {"holds": holds} for tag, holds in tags.items()}, "pressure": "absolute"}
    log = parse_readings(STATION, content, "log", ReadOptions(**options, unit="2"))
    assert log.clean(STATION).iloc[:, 1:7].to_numpy().tolist() == [["2", *values[:5]]]
    assert log.barometer.tolist() == [99]
    with pytest.raises(InputError, match="nothing says whose 'A'"):
        parse_readings(STATION, content, "log", ReadOptions(**options))


def test_a_file_that_is_read_against_a_flag_or_a_title_gets_a_warning():
    content = stations.csv(f"2024-03-14,1,{stations.GOOD}")
    [warning] = parse_readings(STATION, content, "log", ReadOptions(pressure="gauge")).warnings
    assert "taken as absolute, as 'p_in_mpa' says" in warning
    single = stations.spec(shops=stations.one_unit())
    for title, count in (("ГПА №2", 1), ("ГПА №1", 0), ("Форма №4", 0)):
        log = parse_readings(single, f"{title}\nЧас;{H}\n{ROW}".encode(), "log")
        assert ["only unit" in own for own in log.warnings] == [True] * count


@pytest.mark.parametrize("flow", ["Flow (ACFM)", "Q, ст.м3/год"])
def test_points_in_another_kind_of_flow_are_refused(flow):
    with pytest.raises(InputError, match="at suction"):
        parse_points(f"{flow};ratio;η\n9000;1,61;0,79")


def test_the_header_of_points_gives_their_units():
    assert parse_points("Q m3/h;ratio;η, %\n9000;1,61;79") == [
        {"flow_m3_min": 150, "pressure_ratio": 1.61, "efficiency": 0.79}
    ]


def test_the_header_of_points_gives_their_order():
    point = {"flow_m3_min": 150, "pressure_ratio": 1.61, "efficiency": 0.79}
    assert parse_points("№;ККД, %;Ступінь стиснення;Qзв, м³/год;Примітка\n1;79;1,61;9000;межа") == [point]
    assert parse_points("[N/ρ]зв;Q;ε;η\n200;150;1,61;0,79") == [point | {"reduced_power": 200}]
    for doubtful in ("Q;ε;η пол;η ад;note\n150;1,61;0,79;0,78;a", "η;ε;Q\n0,79;1,61;150;7"):
        with pytest.raises(InputError, match="line 2"):
            parse_points(doubtful)
