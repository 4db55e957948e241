"""`python -m tests.released NAME`, at a release: keep a sample of what it stores, in a folder here."""

import gzip
import json
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from gpa_web.embedded.data_dir import DataDir
from gpa_web.environment import application, migrate
from tests.support.servers import gpa

if __name__ == "__main__":
    (target := Path(__file__).parent / sys.argv[1]).mkdir()  # a release's folder is never made again
    os.environ.pop("DATABASE_URL", None)
    with tempfile.TemporaryDirectory() as folder, application(DataDir(Path(folder))):
        migrate()
        record = import_module("tests.released.sample").store_sample()
        (target / "record.json.gz").write_bytes(gzip.compress(json.dumps(record).encode(), mtime=0))
        gpa("backup", target / "backup.gpa", "--data-dir", folder)
