"""The time and memory of `gpa import_readings`, for a CSV and one ten times as long."""

import json
import subprocess
import tempfile
import time
from pathlib import Path

from benchmarks.common import simulated_log
from gpa_web.embedded.data_dir import DataDir
from gpa_web.embedded.postgres import Postgres
from tests.support import stations
from tests.support.servers import GPA, environment, gpa

ROWS = 100_000
_WAIT = """
import os, sys
_, status, used = os.wait4(os.spawnv(os.P_NOWAIT, sys.argv[1], sys.argv[1:]), 0)
print(used.ru_maxrss)
sys.exit(status > 0)
"""


def measured(*arguments: object, **settings: str) -> tuple[float, float]:
    """Seconds and peak MiB. The command is started by a small process, whose memory it would inherit."""
    start = time.perf_counter()
    command = [GPA[0], "-c", _WAIT, *GPA, *map(str, arguments)]
    printed = subprocess.run(command, env=environment(**settings), check=True, stdout=subprocess.PIPE).stdout
    return time.perf_counter() - start, int(printed.split()[-1]) / 1024


def main() -> None:
    log = simulated_log(stations.REDUCED, 10 * ROWS)
    with tempfile.TemporaryDirectory() as name, Postgres(DataDir(Path(name) / "data")).running() as url:
        folder, settings = Path(name), {"DATABASE_URL": url, "GPA_DATA_DIR": f"{name}/data"}
        gpa("migrate", **settings)
        for form, sign, mark in (("clean", ",", "."), ("semicolons and decimal commas", ";", ",")):
            results = []
            for rows in (1, ROWS, 10 * ROWS):
                code = f"{form[:5]}{rows}"
                (folder / "station.json").write_text(json.dumps(stations.document(code=code, timezone="UTC")))
                log[:rows].to_csv(folder / "log.csv", index=False, sep=sign, decimal=mark)
                gpa("load_station", folder / "station.json", **settings)
                results.append(measured("import_readings", code, folder / "log.csv", **settings))
            (idle, _), (short, little), (long, much) = results
            print(
                f"{form}: {short:.1f} and {long:.1f} s, {long / short:.1f} times "
                f"({(long - idle) / (short - idle):.1f} without start-up); {little:.0f} and {much:.0f} MiB, "
                f"{much / little:.2f} times"
            )


if __name__ == "__main__":
    main()
