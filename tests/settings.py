"""The product's settings, with a broker that only collects messages. conftest.py starts the database."""

from gpa_web.settings import *  # noqa: F403

SECRET_KEY = "for tests only"
CELERY_BROKER_URL = "memory://"
CELERY_BROKER_TRANSPORT_OPTIONS = {}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
WHITENOISE_AUTOREFRESH = True
