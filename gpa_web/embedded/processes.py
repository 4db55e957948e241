"""Child processes that do not outlive their parent."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import Any, TypeAlias

Process: TypeAlias = "subprocess.Popen[bytes]"

_PR_SET_PDEATHSIG = 1
_STOPS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)


def spawn(command: Sequence[str], on_orphaned: int, **options: Any) -> Process:
    """Start a process in its own session, out of Ctrl-C's way. If we are killed, Linux signals it."""
    prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
    return subprocess.Popen(
        command,
        stdin=subprocess.DEVNULL,
        start_new_session=True,
        preexec_fn=(lambda: prctl(_PR_SET_PDEATHSIG, int(on_orphaned))) if prctl else None,
        **options,
    )


def stop(processes: Sequence[Process], steps: Sequence[tuple[int, float]]) -> None:
    """Send each signal and wait its seconds, until all have ended; then kill what is left of them."""
    with _undisturbed():
        for number, seconds in steps:
            for process in processes:
                process.send_signal(number)
            deadline = time.monotonic() + seconds
            while time.monotonic() < deadline and any(process.poll() is None for process in processes):
                time.sleep(0.02)
        for process in processes:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


def interrupt_on_signals() -> None:
    """Make SIGTERM and SIGHUP unwind the stack as Ctrl-C does, once. `nohup` is respected."""

    def interrupt(number: int, frame: object) -> None:
        for each in _STOPS:
            signal.signal(each, lambda number, frame: None)
        raise KeyboardInterrupt

    for number in _STOPS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, interrupt)


@contextmanager
def _undisturbed() -> Iterator[None]:
    before = signal.pthread_sigmask(signal.SIG_BLOCK, _STOPS)
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)
