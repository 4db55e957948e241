"""What every stored question shares, whichever app answers it."""

from django.conf import settings
from django.db import models

from units.models.jobs import Job


class Question(models.Model):
    """A request, what was known of the station when it was made, and its result. It is never recomputed."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    job = models.OneToOneField(Job, models.SET_NULL, null=True, related_name="%(class)s")
    created = models.DateTimeField(auto_now_add=True)
    request = models.JSONField()
    inputs = models.JSONField()
    result = models.JSONField(null=True)

    class Meta:
        abstract = True
        ordering = ["-id"]

    @property
    def state(self) -> str:
        """Its job's, which is kept for a month only."""
        return self.job.state if self.job else Job.State.DONE if self.result else Job.State.FAILED

    @property
    def is_unfinished(self) -> bool:
        return self.state in Job.UNFINISHED
