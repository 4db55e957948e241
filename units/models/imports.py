"""Files of readings: what came, what each changed, and what a watched folder has shown."""

from django.conf import settings
from django.db import models

from units.models.fleet import Station
from units.models.jobs import Job


class Import(models.Model):
    """Without a job it is a draft, which waits for its preview to be accepted.

    `first` and `last` are its earliest and latest times. `read_with` has the station's time zone, tags and
    layouts as they were when it was stored.
    `digest` is of the API's request, by which or by `idempotency_key` that is known when it comes again.
    """

    job = models.OneToOneField(Job, models.PROTECT, null=True, related_name="upload")
    station = models.ForeignKey(Station, models.CASCADE, related_name="imports")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    file_name = models.CharField(max_length=255)
    size = models.PositiveBigIntegerField(help_text="In bytes.")
    replace = models.BooleanField(default=False)
    options = models.JSONField(default=dict)
    read_with = models.JSONField(default=dict)
    report = models.JSONField(null=True)
    first = models.DateTimeField(null=True)
    last = models.DateTimeField(null=True)
    created = models.DateTimeField(auto_now_add=True)
    stored = models.DateTimeField(null=True)
    undone = models.DateTimeField(null=True)
    idempotency_key = models.CharField(max_length=255, blank=True)
    digest = models.CharField(max_length=64, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(fields=["station", "digest"], name="imports_by_digest")]
        constraints = [
            models.UniqueConstraint(
                fields=["station", "idempotency_key"],
                condition=~models.Q(idempotency_key=""),
                name="one_import_of_a_key",
            )
        ]

    def __str__(self) -> str:
        return self.file_name


class ImportChunk(models.Model):
    """A piece of the original file, compressed. In the database every worker can reach it."""

    upload = models.ForeignKey(Import, models.CASCADE, related_name="chunks")
    content = models.BinaryField()


class ImportChange(models.Model):
    """What undoes an import's writes to a stretch of one series; `units.storage.changes` has the format."""

    upload = models.ForeignKey(Import, models.CASCADE, related_name="changes")
    series = models.CharField(max_length=16)
    owner = models.BigIntegerField(help_text="The id of the unit or, for its own series, the station.")
    first = models.DateTimeField()
    last = models.DateTimeField()
    has_replaced = models.BooleanField()
    content = models.BinaryField()


class WatchedFile(models.Model):
    """A file in the station's watched folder, as it was last seen."""

    station = models.ForeignKey(Station, models.CASCADE, related_name="watched_files")
    name = models.TextField()
    stamp = models.CharField(max_length=64, help_text="Its size and the time of its last change.")
    is_taken = models.BooleanField(default=False)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["station", "name"], name="watched_file_of_station")]
