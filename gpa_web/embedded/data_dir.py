"""The folder that holds the embedded database, the keys and the scheduler's state."""

import fcntl
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from platformdirs import user_data_path

from units.errors import InputError


class DataDir:
    def __init__(self, chosen: Path | None, default_name: str = "gpa") -> None:
        self.path = Path(chosen or os.environ.get("GPA_DATA_DIR") or user_data_path(default_name))
        self.path = self.path.expanduser().absolute()

    def file(self, name: str) -> Path:
        """A path in the folder, which is made when it is first needed."""
        try:
            self.path.mkdir(mode=0o700, parents=True, exist_ok=True)
        except OSError as error:
            raise InputError(f"{self.path}: cannot be the data folder: {error.strerror}") from None
        if not os.access(self.path, os.W_OK | os.X_OK):
            raise InputError(f"{self.path}: cannot be the data folder: it is not writable")
        return self.path / name

    def secret(self, name: str, length: int = 48) -> str:
        """A random text that is made once, and that only the owner can read."""
        path = self.file(name)
        if not path.exists():
            with tempfile.NamedTemporaryFile("w", dir=self.path) as draft, suppress(FileExistsError):
                draft.write(secrets.token_hex(length // 2))
                draft.flush()
                os.fsync(draft.fileno())
                os.link(draft.name, path)
        return path.read_text().strip()

    @contextmanager
    def claim(self) -> Iterator[bool]:
        """Yields whether this process is the folder's only owner. The claim ends with the process."""
        with self.file("lock").open("a") as lock:
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                is_mine = True
            except BlockingIOError:
                is_mine = False
            yield is_mine
