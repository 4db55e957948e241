"""The original files of imports."""

import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import timedelta
from typing import IO, Any, BinaryIO

from django.db import transaction
from django.utils import timezone

from units.errors import InputError
from units.files import limits
from units.files.preview import Preview, preview_readings
from units.files.read_options import LayoutSpec, ReadOptions
from units.models import Import, Station
from units.storage.stations import change_station, load_station

DRAFTS_KEPT = timedelta(days=7)
_CHUNK = 4 * limits.MIB


def keep_file(station: Station, name: str, file: IO[bytes], **fields: Any) -> Import:
    """A draft with this file."""
    printable = "".join(character if character.isprintable() else "?" for character in name[-255:])
    size = file.seek(0, 2)
    try:
        limits.check_size(size, limits.FILE_BYTES)
    except InputError as error:
        raise error.within(printable) from None
    file.seek(0)
    with transaction.atomic():
        upload = Import.objects.create(station=station, file_name=printable, size=size, **fields)
        while chunk := file.read(_CHUNK):
            upload.chunks.create(content=zlib.compress(chunk, 1))
    return upload


def chunks_of(upload: Import) -> Iterator[bytes]:
    for pk in list(upload.chunks.order_by("pk").values_list("pk", flat=True)):
        yield zlib.decompress(upload.chunks.get(pk=pk).content)


@contextmanager
def original(upload: Import) -> Iterator[BinaryIO]:
    with tempfile.TemporaryFile() as file:
        file.writelines(chunks_of(upload))
        yield file


def preview_of(upload: Import) -> Preview:
    options = ReadOptions.model_validate(upload.options)
    return preview_readings(load_station(upload.station), chunks_of(upload), options)


def remember(station: Station, layouts: list[LayoutSpec]) -> None:
    if layouts:
        change_station(station, lambda spec: spec.with_layouts(layouts))


def drop_old_drafts() -> None:
    Import.objects.filter(job=None, created__lt=timezone.now() - DRAFTS_KEPT).delete()
