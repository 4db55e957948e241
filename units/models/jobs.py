"""Records of background work."""

from django.db import models
from django.utils.translation import gettext_lazy as _

from units.models.fleet import Station, Unit


class Job(models.Model):
    """The row is the truth about a job; the broker's message only says that it is time to look."""

    class State(models.TextChoices):
        QUEUED = "queued", _("Queued")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        FAILED = "failed", _("Failed")

    UNFINISHED = (State.QUEUED, State.RUNNING)

    task = models.CharField(max_length=64)
    arguments = models.JSONField(default=dict)
    station = models.ForeignKey(Station, models.CASCADE, null=True, related_name="jobs")
    unit = models.ForeignKey(Unit, models.CASCADE, null=True, related_name="jobs")
    language = models.CharField(max_length=16, default="en")
    state = models.CharField(max_length=16, choices=State, default=State.QUEUED)
    progress = models.FloatField(default=0, help_text="From 0 to 1.")
    attempts = models.PositiveSmallIntegerField(default=0)
    error = models.TextField(blank=True)
    result = models.JSONField(null=True)
    created = models.DateTimeField(auto_now_add=True)
    started = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-id"]
        indexes = [
            models.Index(fields=["state", "station"], name="jobs_by_state"),
            models.Index(fields=["task", "id"], name="jobs_by_task"),
        ]

    def __str__(self) -> str:
        return f"{self.task} #{self.pk}"

    @property
    def is_unfinished(self) -> bool:
        return self.state in self.UNFINISHED


class Heartbeat(models.Model):
    """When a worker last took a message of the scheduler's. There is one row."""

    time = models.DateTimeField()
