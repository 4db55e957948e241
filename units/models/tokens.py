"""Tokens for the API."""

import hashlib
import secrets
from datetime import timedelta

from django.conf import settings
from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

USUAL_DAYS, MOST_DAYS = 365, 1096


class ApiToken(models.Model):
    """Only a digest is stored: the token itself is shown once."""

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="api_tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    read_only = models.BooleanField(default=False)
    expires = models.DateTimeField()
    created = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str, days: int = USUAL_DAYS, read_only: bool = False) -> str:
        token, expires = "gpa_" + secrets.token_urlsafe(32), timezone.now() + timedelta(days)
        cls.objects.create(
            user=user, name=name, digest=cls.digest_of(token), expires=expires, read_only=read_only
        )
        return token

    @staticmethod
    def digest_of(token: str) -> str:
        return hashlib.sha256(token.encode()).hexdigest()
