"""The commands that run servers: all of them together, or one at a time."""

import argparse
import errno
import os
import secrets
import signal
import socket
import sys
import threading
import time
import warnings
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module

import waitress
from django.contrib.auth import get_user_model

from gpa_web.embedded.data_dir import DataDir
from gpa_web.embedded.postgres import Postgres
from gpa_web.embedded.processes import Process, interrupt_on_signals, spawn, stop
from gpa_web.environment import application, migrate
from units.errors import InputError, ServiceError
from units.files import limits

_DEFAULT_PORT = 8000
_LARGEST_REQUEST = limits.FILE_BYTES + limits.MIB
_RESTART_PAUSE_S = 5


def serve(options: argparse.Namespace) -> None:
    _run(options, DataDir(options.data_dir), ["worker", "beat"], _first_user)


def demo(options: argparse.Namespace) -> None:
    for name in ("DATABASE_URL", "REDIS_URL", "GPA_WATCH_DIR"):  # they are a real install's
        if os.environ.pop(name, None):
            print(f"gpa: the demo does not use {name}", file=sys.stderr)
    data = DataDir(options.data_dir, "gpa-demo")
    _run(
        options,
        data,
        ["worker", "beat"],
        lambda: import_module("gpa_web.demo.loading").prepare(data, options.days),
    )


def web(options: argparse.Namespace) -> None:
    _run(options, DataDir(options.data_dir), [], _first_user)


def worker(options: argparse.Namespace) -> None:
    processes = os.environ.get("GPA_WORKERS") or str(min(os.cpu_count() or 1, 4))
    for pool in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS"):  # the processes already fill the cores
        os.environ.setdefault(pool, "1")
    warnings.filterwarnings("ignore", "You're running the worker with superuser")  # it takes JSON alone
    _celery(
        options,
        "worker",
        f"--concurrency={processes}",
        "--without-mingle",
        "--without-gossip",
        "--without-heartbeat",
    )


def beat(options: argparse.Namespace) -> None:
    _celery(options, "beat", f"--schedule={DataDir(options.data_dir).file('schedule')}")


def _celery(options: argparse.Namespace, *arguments: str) -> None:
    os.environ["CELERY_SKIP_CHECKS"] = "1"  # Django's checks would load every page
    level = (os.environ.get("GPA_LOG_LEVEL") or "WARNING").upper()
    with application(DataDir(options.data_dir)):
        import_module("django.db").connections.close_all()  # a forked process must not inherit one
        import_module("gpa_web.celery").app.start(["--quiet", *arguments, f"--loglevel={level}"])


def _run(
    options: argparse.Namespace, data: DataDir, roles: list[str], prepare: Callable[[], list[str]]
) -> None:
    interrupt_on_signals()
    children: dict[str, Process] = {}
    with suppress(KeyboardInterrupt), _listen(options.host, options.port) as listener:
        host = socket.gethostname() if options.host in ("0.0.0.0", "::") else options.host
        host = f"[{host}]" if ":" in host else host
        os.environ["GPA_ALLOWED_HOSTS"] = f"{os.environ.get('GPA_ALLOWED_HOSTS', '')},{host}"
        with application(data, alone=bool(roles)) as database:
            try:
                migrate()
                notes = prepare()
                children.update({role: _start(role, data) for role in roles})
                _serve_pages(listener)
                address = f"http://{host}:{listener.getsockname()[1]}/"
                print(f"gpa is running at {address}", *notes, f"Data folder: {data.path}", sep="\n")
                print("Stop it with Ctrl-C.", flush=True)
                _supervise(children, data, database)
            finally:
                stop(list(children.values()), [(signal.SIGTERM, 2)])  # a job cut short is run again


def _listen(host: str, port: int | None) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, _DEFAULT_PORT if port is None else port), family=family)
    except OSError as error:
        if port is None and error.errno == errno.EADDRINUSE:
            return _listen(host, 0)
        raise InputError(f"Cannot listen on {host}, port {port or _DEFAULT_PORT}: {error.strerror}") from None


def _serve_pages(listener: socket.socket) -> None:
    proxy = os.environ.get("GPA_TRUSTED_PROXY")
    server = waitress.create_server(
        import_module("gpa_web.wsgi").application,
        sockets=[listener.dup()],
        threads=8,
        max_request_body_size=_LARGEST_REQUEST,
        **(
            {"trusted_proxy": proxy, "trusted_proxy_headers": {"x-forwarded-proto", "x-forwarded-for"}}
            if proxy
            else {}
        ),
    )
    import_module("gpa_web.urls")  # now, and not during the first request
    threading.Thread(target=server.run, daemon=True).start()


def _start(role: str, data: DataDir) -> Process:
    command = [sys.executable, "-P", "-m", "gpa_web", role, "--data-dir", str(data.path)]
    return spawn(command, signal.SIGKILL, stdout=sys.stderr)


def _supervise(children: dict[str, Process], data: DataDir, database: Postgres | None) -> None:
    while not (database and database.process and database.process.poll() is not None):
        for role, child in children.items():
            if child.poll() is not None:
                print(
                    f"gpa: the {role} ended with status {child.returncode}; starting it again",
                    file=sys.stderr,
                )
                stop([child], [])
                time.sleep(_RESTART_PAUSE_S)
                children[role] = _start(role, data)
        time.sleep(0.5)
    raise ServiceError(f"The embedded PostgreSQL has stopped; see {data.file('postgres.log')}.")


def _first_user() -> list[str]:
    users = get_user_model().objects
    if users.exists():
        return []
    password = secrets.token_hex(8)
    users.create_superuser("admin", password=password)
    return [
        "User: admin",
        f"Password: {password}",
        "It is shown only now; `gpa changepassword admin` sets another.",
    ]
