import io
import json
import subprocess
import sys

import pandas as pd
import pytest

from gpa_web.cli import main
from tests.support import stations
from tests.support.needs import ROOT, shared
from tests.support.servers import environment
from tests.support.stations import GOOD, HEADER, csv


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        assert main([str(argument) for argument in arguments]) == status
        return capsys.readouterr()

    return run


@pytest.fixture
def files(tmp_path):
    station, readings = tmp_path / "station.json", tmp_path / "log.csv"
    station.write_text(json.dumps(stations.document()))
    readings.write_bytes(csv(f"2024-07-02,2,{GOOD}", "2024-07-02,1,5,5,9,9,Bad", f"2024-07-01,1,{GOOD}"))
    return station, readings


def test_estimate_prints_every_row_by_unit_then_time(run, files):
    output = run("estimate", *files)
    header, *rows = output.out.splitlines()
    assert header.startswith(
        "time,unit,status,flow_mmscmd,flow_sd_mmscmd,inlet_flow_m3_min,"
        "p_in_mpa,p_out_mpa,t_in_c,t_out_c,speed_rpm,objective,reason"
    )
    assert [row.split(",")[:3] for row in rows] == [
        ["2024-07-01T00:00:00+03:00", "1", "ok"],
        ["2024-07-02T00:00:00+03:00", "1", "missing"],
        ["2024-07-02T00:00:00+03:00", "2", "ok"],
    ]
    assert ",missing,,,,,,,,,,No reading of: speed." in rows[1]
    assert "'Bad' × 1" in output.err


def test_bad_input_gets_status_2_and_no_output(run, files):
    station, readings = files
    assert "absent.csv: No such file" in run("read", station, "absent.csv", status=2).err
    assert f"{readings}: line 1, column 1: not valid JSON" in run("read", readings, readings, status=2).err
    readings.write_bytes(csv(f"2024-07-01,1,{GOOD}", f"2024-07-01,3,{GOOD}"))
    output = run("estimate", station, readings, status=2)
    assert f"{readings}: line 3: unit" in output.err
    assert output.out == ""


def test_the_field_history_and_its_clean_form_give_the_same_estimates(run, tmp_path):
    station, readings = shared("cases/field/station.json"), shared("data/field/readings-2019.csv")
    clean = tmp_path / "clean.csv"
    clean.write_text(run("read", station, readings).out)
    first = pd.read_csv(clean).query("unit == 'B'").iloc[0]
    assert [first["p_in_mpa"], first["inlet_flow_m3_min"]] == pytest.approx(
        [3.768442 + 0.101325, 4979.366 / 60]
    )
    direct, by_clean = (
        pd.read_csv(io.StringIO(run("estimate", station, file).out)) for file in (readings, clean)
    )
    assert len(direct) == 5 * 730
    pd.testing.assert_frame_equal(direct, by_clean, rtol=1e-3, atol=1e-3)


def test_file_commands_load_no_django_and_write_no_file(files, tmp_path):
    home = tmp_path / "home"
    home.mkdir()
    command = [sys.executable, "-X", "importtime", ROOT / "manage.py", "estimate", *files]
    result = subprocess.run(
        command, env=environment(HOME=str(home)), capture_output=True, text=True, check=True
    )
    assert "pandas" in result.stderr
    assert "django" not in result.stderr
    assert not list(home.iterdir())


def test_performance_and_diagnose_on_a_short_file(run, files):
    header = run("performance", *files).out.splitlines()[0]
    assert header.startswith("time,unit,status,pressure_ratio,head_kj_kg,efficiency,mass_flow_kg_s,power_mw")
    unit = json.loads(run("diagnose", *files, "--baseline", "2024-07", "--interval", "paper").out)["units"][
        "1"
    ]
    [month] = unit["months"]
    assert (month["month"], month["points"], month["efficiency_feature"]) == ("2024-07", 1, None)
    assert (unit["limit_date"], unit["findings"]) == (None, [])


def test_estimate_calibrates_unless_told_not_to(run, files):
    files[1].write_bytes(
        csv(f"2024-07-01,1,{GOOD},190", f"2024-07-02,1,{GOOD},", header=HEADER + ",inlet_flow_m3_min")
    )
    with_it, without = (
        pd.read_csv(io.StringIO(run("estimate", *files, *flag).out)) for flag in ([], ["--no-calibration"])
    )
    assert with_it["inlet_flow_m3_min"][1] == pytest.approx(190, rel=0.015)
    assert abs(without["inlet_flow_m3_min"][1] / 190 - 1) > 0.03


def test_flags_settle_a_file_and_the_result_goes_to_a_workbook(run, files, tmp_path):
    station, readings = files
    readings.write_bytes(
        csv("01/02/2024,50,7.4,5,36.7,5700", "soon,50,7.4,5,36.7,5700", header="time,PT1," + HEADER[19:])
    )
    flags = ["--dates", "mdy", "--for-unit", "2", "--column", "PT1=p_in,bar,gauge"]
    assert "line 3: time 'soon'" in run("read", station, readings, *flags, status=2).err
    assert (
        "2024-01-02T00:00:00+02:00,2,5.101325,"
        in run("read", station, readings, *flags, "--skip-bad-rows").out
    )
    run("estimate", station, readings, *flags, "--skip-bad-rows", "--output", tmp_path / "flows.xlsx")
    assert pd.read_excel(tmp_path / "flows.xlsx", engine="openpyxl")[
        ["utc_offset", "status"]
    ].to_numpy().tolist() == [[2, "ok"]]


def test_passports_and_stations_are_printed(run, tmp_path):
    (tmp_path / "points.csv").write_text("150,1.61,0.79\n212.5,1.55,0.81\n275,1.42,0.79\n")
    flags = ["--nominal-speed", 6200, "--speed-range", 4340, 6510, "--reference", 0.9, 490.5, 288]
    printed = json.loads(run("passport-from-points", tmp_path / "points.csv", *flags).out)
    assert printed["efficiency"] == pytest.approx(stations.REDUCED["efficiency"])
    maps = [shared(f"data/field/map-{name}.csv") for name in ("head", "eff")]
    assert "--suction-density" in run("passport-from-engauge", *maps, "--flow-uom", "kg/h", status=2).err
    assert len(json.loads(run("catalogue").out)["drives"]) == 13
    file = shared("data/gaslib/GasLib-24.cs.xml")
    assert "CS3, CS2, CS1" in run("gaslib", file, status=2).err
    assert json.loads(run("gaslib", file, "--station", "CS3").out)["shops"][0]["max_stages"] == 2


def test_read_keeps_a_gas_sample_between_readings(run, files):
    station, readings = files
    rows = ["2024-07-01 08:00,,,,,,,0.72", f"2024-07-01 10:00,1,{GOOD},"]
    readings.write_bytes(csv(*rows, header=HEADER + ",density_std_kg_m3"))
    before, cleaned = run("estimate", *files).out, run("read", *files).out
    assert cleaned.endswith("T08:00:00+03:00,,,,,,,0.72\n")
    readings.write_text(cleaned)
    assert run("estimate", station, readings).out == before
