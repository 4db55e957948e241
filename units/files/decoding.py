"""Bytes to text."""

import codecs
import re
from pathlib import Path

from units.errors import InputError
from units.text import gettext as _

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_file(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from None


def decode(content: bytes) -> str:
    """Text with Unix line ends, from Unicode or, failing that, a Windows code page."""
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(
            _("This is a workbook or an archive, not text. Readings are CSV; a station is JSON.")
        )
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        raise InputError(
            _("Byte %(offset)d is not valid %(encoding)s. Save the file as UTF-8.")
            % {"offset": error.start, "encoding": error.encoding.upper()}
        ) from None
    if "\0" in text:
        raise InputError(_("This is not a text file."))
    return text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")


def _encoding(content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[0::2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    try:
        content.decode("utf-8")
    except UnicodeDecodeError as error:
        if not content[: error.start].isascii():  # UTF-8 up to here: damaged, not another encoding
            return "utf-8"
        # An accented Latin letter stands beside plain ones; a Cyrillic one does so less often than not.
        latin = len(re.findall(rb"[a-zA-Z][\xc0-\xff]|[\xc0-\xff][a-zA-Z]", content[:100_000]))
        cyrillic = len(re.findall(rb"[\xc0-\xff]{2}", content[:100_000]))
        return "cp1252" if latin > cyrillic else "cp1251"
    return "utf-8"
