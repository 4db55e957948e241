"""Undoing an import: what its file wrote goes, and what other files gave stays."""

from collections.abc import Callable

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from units.errors import InputError, quoted
from units.models import Import, ImportChange
from units.storage.changes import revert
from units.storage.importing import Stretches, store_again
from units.storage.writing import SeriesWriter


def undo_import(upload: Import, progress: Callable[[float], None] = lambda share: None) -> int:
    """Returns how many rows were removed or put back. Later files that overlap it are read again."""
    with transaction.atomic():
        writer = SeriesWriter(upload.station_id)
        upload.refresh_from_db()
        if upload.undone:
            return 0
        later, count, written = check_undo(upload), 0, Stretches()
        ids = list(upload.changes.order_by("-pk").values_list("pk", flat=True))
        for index, pk in enumerate(ids):
            count += revert(writer, change := upload.changes.get(pk=pk))
            written.setdefault((change.series, change.owner), []).append((change.first, change.last))
            progress(index / len(ids))
        upload.changes.all().delete()
        for other in later if ids else []:
            store_again(writer, other, written)
        writer.finish()
        upload.undone = timezone.now()
        upload.save(update_fields=["undone"])
    return count


def check_undo(upload: Import) -> list[Import]:
    """Refuse what cannot be undone. Returns the later imports that overlap this one, in their order."""
    if upload.stored is None:
        raise InputError(_("This file was not imported, so there is nothing to undo."))
    later = upload.station.imports.filter(stored__gt=upload.stored, undone=None).order_by("stored")
    later = later.filter(first__lte=upload.last or upload.stored, last__gte=upload.first or upload.stored)
    replacing = ImportChange.objects.filter(upload__in=later, has_replaced=True).defer("content")
    for change in replacing.select_related("upload").order_by("-pk"):
        if upload.changes.filter(
            series=change.series, owner=change.owner, first__lt=change.last, last__gt=change.first
        ).exists():
            message = _(
                "The later import of %(name)s replaced values in the same period. Undo that one first."
            )
            raise InputError(message % {"name": quoted(change.upload.file_name)})
    return list(later)
