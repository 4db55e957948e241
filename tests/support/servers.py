"""The real `gpa` command and its servers, as child processes."""

import io
import json
import os
import re
import subprocess
import sys
import time
import urllib.request
import uuid
from contextlib import contextmanager, redirect_stderr, redirect_stdout, suppress

import psutil

from gpa_web.cli import main
from gpa_web.embedded.postgres import free_port
from tests.support.needs import ROOT, program

GPA = [sys.executable, "-m", "gpa_web"]
_OPENER = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def environment(**extra):
    inherited = {
        k: v for k, v in os.environ.items() if not k.startswith(("GPA_", "DJANGO_", "DATABASE_", "REDIS_"))
    }
    return (
        inherited
        | {
            "PYTHONPATH": str(ROOT),
            "GPA_WORKERS": "2",
            "GPA_API_RATE": "100000",
            "PGOPTIONS": "-c synchronous_commit=off",
        }
        | extra
    )


def gpa(*arguments, status=0, **extra):
    command = [*GPA, *map(str, arguments)]
    result = subprocess.run(command, env=environment(**extra), capture_output=True, text=True, timeout=240)
    assert result.returncode == status, result.stderr
    return result


def in_process(*arguments, status=0):
    """As `gpa`, for a command that needs no database, without the start of another Python."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        assert main([str(argument) for argument in arguments]) == status, err.getvalue()
    return subprocess.CompletedProcess(arguments, status, out.getvalue(), err.getvalue())


def wait_for(condition, seconds=240):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.2)
    return result


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


class Service:
    """A running `gpa serve`, `demo`, `web`, `worker` or `beat`."""

    def __init__(self, log, *arguments, **extra):
        self._log = log
        with log.open("w") as output:
            command = [*GPA, *map(str, arguments)]
            self.process = subprocess.Popen(command, env=environment(**extra), stdout=output, stderr=output)

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self.process.terminate()
        self.process.wait(30)
        print(self.output)

    @property
    def output(self):
        return self._log.read_text()

    def announced(self, label):
        wait_for(lambda: "Ctrl-C" in self.output or self.process.poll() is not None)
        match = re.search(rf"{label} (\S+)", self.output)
        assert match, self.output
        return match[1]

    @property
    def url(self):
        return self.announced("running at")

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)


class Api:
    def __init__(self, url, token):
        self._base, self._headers = f"{url}api/v1/", {"Authorization": f"Token {token.strip()}"}

    def get(self, path):
        return self._ask(path, None, {})

    def post(self, path, document):
        return self._ask(path, json.dumps(document).encode(), {"Content-Type": "application/json"})

    def upload(self, station, content):
        mark = uuid.uuid4().hex
        head = f'--{mark}\r\nContent-Disposition: form-data; name="file"; filename="log.csv"\r\n\r\n'
        form = head.encode() + content + f"\r\n--{mark}--\r\n".encode()
        return self._ask(
            f"stations/{station}/imports/", form, {"Content-Type": f"multipart/form-data; boundary={mark}"}
        )

    def _ask(self, path, body, headers):
        request = urllib.request.Request(
            path if "://" in path else self._base + path, body, self._headers | headers
        )
        with _OPENER.open(request, timeout=60) as response:
            return json.load(response)

    def rows(self, path):
        page = self.get(path)
        return page["results"] + (self.rows(page["next"]) if page["next"] else [])

    def wait_until_idle(self):
        """Hindsight may go on."""

        def is_idle():
            assert not self.rows("jobs/?state=failed")
            jobs = self.rows("jobs/?state=queued&state=running")
            busy = any(job["task"] not in ("review_hindsight", "compare_day") for job in jobs)
            return not busy and not any(unit["stale_months"] for unit in self.rows("units/"))

        wait_for(is_idle, 240)


@contextmanager
def redis_server(folder, port=None):
    """Yields its URL. It saves nothing."""
    port = port or free_port()
    command = [
        program("redis-server"),
        *f"--port {port} --bind 127.0.0.1".split(),
        "--dir",
        folder,
        "--save",
        "",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert any("Ready to accept" in line for line in server.stdout)
            yield f"redis://127.0.0.1:{port}/0"
        finally:
            server.terminate()


def kill_with_children(pid):
    """All at once, as a power cut does."""
    (parent := psutil.Process(pid)).suspend()
    family = [parent, *parent.children(recursive=True)]
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    wait_for(lambda: not any(map(is_alive, family)))
