import io

import pytest
from django.core.management import call_command

from tests.support.stations import GOOD, csv
from tests.support.work import run_jobs
from units.errors import InputError
from units.models import Import, Reading
from units.tasks import watch_folder


def test_a_file_is_taken_once_it_has_stopped_changing_and_again_when_it_grows(station, tmp_path, settings):
    def scanned():
        watch_folder()
        run_jobs()
        return Import.objects.count(), Reading.objects.count()

    settings.WATCH_DIR = tmp_path
    (folder := tmp_path / "test").mkdir()
    rows = [f"2024-01-0{day},1,{GOOD}" for day in (1, 2, 3)]
    for name in ("~$open.xlsx", ".hidden.csv", "half.part"):
        (folder / name).write_bytes(csv(*rows))
    (folder / "log.csv").write_bytes(csv(rows[0]))
    assert scanned() == (0, 0)
    (folder / "log.csv").write_bytes(csv(*rows[:2]))
    assert [scanned(), scanned(), scanned()] == [(0, 0), (1, 2), (1, 2)]
    (folder / "log.csv").write_bytes(csv(*rows))
    assert [scanned(), scanned()] == [(1, 2), (2, 3)]


def test_a_bad_file_does_not_stop_the_others(station, tmp_path):
    (folder := tmp_path / "test").mkdir()
    (folder / "a.csv").write_bytes(b"\0\1\2" * 50)
    (folder / "b.csv").write_bytes(csv(f"2024-01-01,1,{GOOD}"))
    with pytest.raises(InputError, match=r"a\.csv"):
        call_command("scan_folder", tmp_path, "--settle=0", stdout=io.StringIO())
    assert Reading.objects.count() == 1
