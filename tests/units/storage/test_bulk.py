from datetime import UTC, datetime

from tests.support import stations
from tests.support.stations import GOOD, csv
from tests.support.work import saved, store
from units.models import Reading
from units.storage.bulk import fetch_sample


def test_a_sample_has_the_first_row_of_each_part_and_none_from_outside(transactional_db):
    station = saved(stations.document(timezone="UTC"))
    days = ["01-20", "01-22", "01-23", "02-01", "02-02", "02-19", "02-20"]
    store(station, csv(*(f"2024-{day},1,{GOOD}" for day in days)))
    start, end = datetime(2024, 1, 21, tzinfo=UTC), datetime(2024, 2, 20, tzinfo=UTC)
    sample = fetch_sample(Reading, station.units.get(code="1").pk, ["time"], start, end, 6)
    assert sample["time"].dt.strftime("%m-%d").tolist() == ["01-22", "02-01", "02-19"]
