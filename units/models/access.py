"""Who may do what, who changed what, and counts of attempts."""

from django.conf import settings
from django.core.serializers.json import DjangoJSONEncoder
from django.db import models
from django.utils.translation import gettext_lazy as _

from units.models.fleet import Station


class Role(models.IntegerChoices):
    """Each may do all that the lower ones may."""

    VIEWER = 10, _("Viewer")
    DISPATCHER = 20, _("Dispatcher")
    ENGINEER = 30, _("Engineer")
    ADMINISTRATOR = 40, _("Administrator")


class Access(models.Model):
    """A user without one sees no station; a superuser is an administrator whatever it says."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="access"
    )
    role = models.PositiveSmallIntegerField(choices=Role, default=Role.VIEWER)
    has_all_stations = models.BooleanField(default=False)
    stations = models.ManyToManyField(Station, related_name="+")


class Identity(models.Model):
    """Who a user is to an OpenID Connect provider. Names and addresses can change hands, and this cannot."""

    user = models.OneToOneField(
        settings.AUTH_USER_MODEL, models.CASCADE, primary_key=True, related_name="identity"
    )
    issuer = models.CharField(max_length=500)
    subject = models.CharField(max_length=255)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["issuer", "subject"], name="one_user_of_a_subject")]


class Change(models.Model):
    """`before` and `after` have the values that differ, by their paths. Names are copies."""

    time = models.DateTimeField(auto_now_add=True)
    user = models.CharField(max_length=150, blank=True, help_text="Empty: a command or the watched folder.")
    station = models.ForeignKey(Station, models.SET_NULL, null=True, related_name="+")
    kind = models.CharField(max_length=32)
    subject = models.CharField(max_length=500)
    before = models.JSONField(encoder=DjangoJSONEncoder)
    after = models.JSONField(encoder=DjangoJSONEncoder)

    class Meta:
        ordering = ["-id"]


class Tally(models.Model):
    """How often something was tried in the window that began at `since`."""

    key = models.CharField(max_length=64, primary_key=True)
    since = models.DateTimeField()
    count = models.PositiveIntegerField()
