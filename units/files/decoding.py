"""Bytes to text."""

import codecs
import re
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from units.errors import InputError
from units.files import limits
from units.text import gettext as _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


@contextmanager
def opened(path: Path) -> Iterator[BinaryIO]:
    """A file that can be read more than once, even if the path is a pipe's."""
    with ExitStack() as stack:
        try:
            file: BinaryIO = stack.enter_context(path.open("rb"))
            if not file.seekable():
                shutil.copyfileobj(file, copy := stack.enter_context(tempfile.TemporaryFile()))
                file = copy
        except OSError as error:
            raise InputError(f"{path}: {error.strerror}") from None
        yield file


def read_file(path: Path) -> bytes:
    """A document: no more of it than shows that it is too large for one."""
    with opened(path) as file:
        file.seek(0)
        return file.read(limits.DOCUMENT_BYTES + 1)


def decode(content: bytes) -> str:
    """A document's text with Unix line ends, from Unicode or, failing that, a Windows code page."""
    limits.check_size(len(content), limits.DOCUMENT_BYTES)
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(_("This is a workbook or an archive, not text."))
    encoding = unicode_encoding(content) or "utf-8"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        # If it is UTF-8 up to here, it is damaged and not in another encoding.
        if encoding != "utf-8" or not content[: error.start].isascii():
            raise invalid_byte(error.start, encoding) from None
        text = content.decode(code_pages(content[:100_000])[0], "replace")
    if "\0" in text:
        raise InputError(_("This is not a text file."))
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def invalid_byte(offset: int, encoding: str) -> InputError:
    message = _("Byte %(offset)d is not valid %(encoding)s. Save the file as UTF-8.")
    return InputError(message % {"offset": offset, "encoding": encoding.upper()})


def unicode_encoding(content: bytes) -> str | None:
    """By the mark at its start or, for UTF-16, by its digits and signs, whose other byte is zero."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for high, encoding in ((start[1::2], "utf-16-le"), (start[0::2], "utf-16-be")):
        if high.count(0) + high.count(4) > 0.8 * len(high):  # 4 is Cyrillic's
            return encoding
    return None


def code_pages(sample: bytes) -> list[str]:
    """The likelier first. Accented Latin letters stand beside plain ones, Cyrillic ones in runs."""
    latin = len(re.findall(rb"[a-zA-Z][\xc0-\xff]|[\xc0-\xff][a-zA-Z]", sample))
    return (
        ["cp1251", "cp1252"] if len(re.findall(rb"[\xc0-\xff]{2}", sample)) > latin else ["cp1252", "cp1251"]
    )
