"""Settings, all from the environment (docs/operation.md). `gpa` fills in what an embedded install needs."""

import os
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import dj_database_url

from gpa_web import apps
from gpa_web.broker import broker_settings, nightly_schedule
from gpa_web.variables import mail_settings, number_setting, oidc_provider


def _list(name: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, "").split(",") if item.strip()]


SECRET_KEY = os.environ.get("GPA_SECRET_KEY", "")
DEBUG = os.environ.get("GPA_DEBUG") == "1"
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *_list("GPA_ALLOWED_HOSTS")]
CSRF_TRUSTED_ORIGINS = _list("GPA_TRUSTED_ORIGINS")
PUBLIC_URL = os.environ.get("GPA_PUBLIC_URL", "").rstrip("/")
CSRF_TRUSTED_ORIGINS += [PUBLIC_URL] if PUBLIC_URL else []
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = PUBLIC_URL.startswith("https://")
SECURE_HSTS_SECONDS = 365 * 86_400 if SECURE_SSL_REDIRECT else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = SECURE_SSL_REDIRECT
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
API_RATE = number_setting("GPA_API_RATE", 1200)

INSTALLED_APPS = apps.INSTALLED_APPS
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "frontend.preferences.PreferencesMiddleware",
    "gpa_web.policy.PolicyMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "units.api.exporting.ExportMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "gpa_web.urls"
WSGI_APPLICATION = "gpa_web.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "gpa_web.policy.template_context",
            ]
        },
    }
]

_DATABASE_URL = os.environ.get("DATABASE_URL") or "postgresql:///gpa"
DATABASES = {"default": dj_database_url.parse(_DATABASE_URL, conn_max_age=60, conn_health_checks=True)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "stations"
LOGOUT_REDIRECT_URL = "login"
OIDC = oidc_provider()
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword")
]

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("uk", "Українська")]
LOCALE_PATHS = [Path(__file__).parent.parent / "frontend" / "locale"]
TIME_ZONE = os.environ.get("GPA_TIME_ZONE") or "UTC"

# Static files are served from the installed packages, so that there is nothing to collect.
STATIC_URL = "/static/"
_plotly = find_spec("plotly")
assert _plotly and _plotly.origin
STATICFILES_DIRS = [("plotly", Path(_plotly.origin).parent / "package_data")]
WHITENOISE_USE_FINDERS = True

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "units.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["gpa_web.policy.ApiPermission"],
    "DEFAULT_THROTTLE_CLASSES": ["units.api.protocol.RateLimit"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["units.api.protocol.JsonParser"],
    "DEFAULT_FILTER_BACKENDS": [
        "units.api.protocol.OwnStations",
        "django_filters.rest_framework.DjangoFilterBackend",
    ],
    "DEFAULT_PAGINATION_CLASS": "units.api.paging.Pages",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "units.api.schema.AutoSchema",
    "EXCEPTION_HANDLER": "units.api.protocol.handle_exception",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "gpa",
    "DESCRIPTION": "Flow of gas pumping units. Pressures are absolute unless a name says gauge.",
    "VERSION": "1",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_NAME_OVERRIDES": {
        "AlertKindEnum": "analytics.models.Alert.Kind",
        "StudyKindEnum": "optimizer.models.Study.Kind",
        "AnalysisKindEnum": "analytics.models.Analysis.Kind",
    },
    "POSTPROCESSING_HOOKS": ["drf_spectacular.hooks.postprocess_schema_enums", "units.api.schema.complete"],
    "SERVE_INCLUDE_SCHEMA": False,
    "SERVE_PERMISSIONS": ["rest_framework.permissions.IsAuthenticated"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
}

CELERY_BROKER_URL, CELERY_BROKER_TRANSPORT_OPTIONS = broker_settings(
    os.environ.get("REDIS_URL"), _DATABASE_URL
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_ACKS_LATE = True
# On PGMQ a worker that holds all it may fetch sleeps for two seconds before it looks again.
CELERY_WORKER_PREFETCH_MULTIPLIER = 1 if os.environ.get("REDIS_URL") else 32
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_TIMEZONE = TIME_ZONE
NIGHTLY = nightly_schedule(os.environ.get("GPA_NIGHTLY") or "30 1 * * *")
ROUND_SECONDS = number_setting("GPA_ROUND_SECONDS", 60)
CELERY_BEAT_SCHEDULE: dict[str, Any] = {
    "housekeeping": {"task": "housekeeping", "schedule": ROUND_SECONDS},
    "alerts": {"task": "watch_alerts", "schedule": 120, "options": {"expires": 600}},
}
WATCH_DIR = Path(os.environ.get("GPA_WATCH_DIR", "")).absolute()
if os.environ.get("GPA_WATCH_DIR"):
    CELERY_BEAT_SCHEDULE["watch"] = {"task": "watch_folder", "schedule": 60}

STALE_HOURS = number_setting("GPA_STALE_HOURS", 26)
DEFAULT_FROM_EMAIL = os.environ.get("GPA_MAIL_FROM") or "gpa@localhost"
EMAIL_TIMEOUT = 10
(EMAIL_HOST, EMAIL_PORT, EMAIL_HOST_USER, EMAIL_HOST_PASSWORD, EMAIL_USE_TLS, EMAIL_USE_SSL) = mail_settings(
    os.environ.get("GPA_SMTP_URL", "")
)

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": (os.environ.get("GPA_LOG_LEVEL") or "WARNING").upper()},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
