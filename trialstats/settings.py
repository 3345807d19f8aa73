"""Django settings. With nothing in the environment they give the embedded mode; docs/deployment.md lists the rest."""

import os
import ssl
from datetime import timedelta
from importlib.resources import files
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url
from csp.constants import NONE, SELF, UNSAFE_INLINE

from monitoring import logs
from trialstats import data_folder, environment

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates/ and static/ inside the package; a checkout has them at its top level.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DATA_FOLDER = data_folder.prepare(data_folder.chosen())
DEMO = os.environ.get("TRIALSTATS_DEMO") == "1"
SECRET_KEY = data_folder.secret(DATA_FOLDER)
# Django's debug pages print local variables, which may hold an allocation.
DEBUG = False

PUBLIC_URL = os.environ.get("TRIALSTATS_URL", "").rstrip("/")
_PUBLIC = urlsplit(PUBLIC_URL)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]", *filter(None, [_PUBLIC.hostname])]
CSRF_TRUSTED_ORIGINS = [PUBLIC_URL] if PUBLIC_URL else []
# `trialstats serve` takes every request's scheme from this address, so no header from a proxy is trusted.
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _PUBLIC.scheme == "https"
# Sent only over HTTPS.
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
# These ask for it to cover subdomains and be preloaded, which would bind hosts that trialstats does not serve.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

INSTALLED_APPS = [
    # First, so that its `changepassword` replaces Django's.
    "monitoring.accounts",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
    "monitoring.access",
    "monitoring.audit",
    "monitoring.datasets",
    "monitoring.reports",
    "monitoring.meetings",
    "monitoring.blind",
    "monitoring.api",
    "trialstats",
]

MIDDLEWARE = [
    # Those that add headers come before any that can answer a request itself.
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "monitoring.accounts.middleware.Headers",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "monitoring.logs.log_requests",
    "monitoring.api.middleware.WithoutCookies",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "monitoring.accounts.middleware.IdleTimeOut",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "monitoring.accounts.middleware.SecondFactor",
    "axes.middleware.AxesMiddleware",
]

ROOT_URLCONF = "trialstats.urls"
WSGI_APPLICATION = "trialstats.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "monitoring.accounts.context.frame",
            ],
        },
    },
]

_SQLITE = {
    "ENGINE": "django.db.backends.sqlite3",
    "NAME": DATA_FOLDER / data_folder.DATABASE,
    # The server and the worker both write: a transaction that takes the lock at its start waits instead of failing.
    "OPTIONS": {"init_command": "PRAGMA journal_mode=WAL", "transaction_mode": "IMMEDIATE", "timeout": 30},
}
_DATABASE_URL = os.environ.get("DATABASE_URL")
DATABASES: dict[str, Any] = {
    "default": dj_database_url.parse(_DATABASE_URL, conn_max_age=60, conn_health_checks=True)
    if _DATABASE_URL
    else _SQLITE
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CELERY_BROKER_URL = os.environ.get("REDIS_URL", "")
USE_CELERY = bool(CELERY_BROKER_URL)
if CELERY_BROKER_URL.startswith("rediss:"):
    # Celery would otherwise accept any certificate.
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED, "ssl_check_hostname": True}
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
# A run's row in the database is its only record; the queue only wakes workers, and nothing comes back.
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
# A worker outlasts any outage of Redis.
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
RUN_TIME_LIMIT = environment.run_time_limit()

_MAIL = environment.mail_server()
SENDS_MAIL = _MAIL is not None
MAIL_IN_BACKGROUND = True
EMAIL_TIMEOUT = 20
if _MAIL:
    EMAIL_HOST, EMAIL_PORT = _MAIL.host, _MAIL.port
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _MAIL.user, _MAIL.password
    EMAIL_USE_TLS, EMAIL_USE_SSL = _MAIL.scheme == "smtp+starttls", _MAIL.scheme == "smtps"
    DEFAULT_FROM_EMAIL = _MAIL.sender

AUTH_USER_MODEL = "access.User"
LOGIN_URL = "sign-in"
IDLE_TIME = environment.idle_time()
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
PASSWORD_RESET_TIMEOUT = 60 * 60
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "monitoring.accounts.throttle.Passwords"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
# Behind a proxy everyone has one address, so counting by address would let one person lock out all.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS += ["axes.W006"]
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "monitoring.accounts.throttle.counted_as"
AXES_LOCKOUT_CALLABLE = "monitoring.accounts.views.signing_in.locked_out"
# django-axes stores the fields of a failed request, except these and `password`.
AXES_SENSITIVE_PARAMETERS = ["username", "current", "repeated", "code", "next", "csrfmiddlewaretoken"]
AXES_DISABLE_ACCESS_LOG = True
AXES_ENABLE_ADMIN = False

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [NONE],
        "connect-src": [SELF],
        "script-src": [SELF],
        # plotly.js styles its figures inline, and draws to data: and blob: images.
        "style-src": [SELF, UNSAFE_INLINE],
        "img-src": [SELF, "data:", "blob:"],
        "object-src": [NONE],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

# No URL serves MEDIA_ROOT: a stored file is reached only through a view that asks the access rules.
MEDIA_ROOT = DATA_FOLDER / "files"
FILE_UPLOAD_HANDLERS = [
    "django.core.files.uploadhandler.MemoryFileUploadHandler",
    "monitoring.uploads.NamelessFileUploadHandler",
]
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

STATIC_URL = "/static/"
STATICFILES_DIRS = [
    _ASSETS / "static",
    ("report", _PACKAGE.parent / "analyses" / "report" / "assets"),
    ("plotly", Path(str(files("plotly") / "package_data"))),
]
# Served from where they are installed, so there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-gb"
TIME_ZONE = "UTC"
USE_TZ = True

# Without DEBUG, Django would otherwise only e-mail its errors to administrators, of whom there are none.
LOGGING_CONFIG = "monitoring.logs.configure"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"class": "monitoring.logs.WithoutData", "format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}
    },
    "filters": {"new": {"()": "django.utils.log.CallbackFilter", "callback": logs.has_more_to_tell}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain", "filters": ["new"]}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        # In the demo they would push the sign-ins off the screen.
        "trialstats.requests": {"level": "ERROR" if DEMO else "INFO"},
        # It would log, by its address, each request whose sender hangs up.
        "waitress": {"level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
        "axes": {"level": "ERROR"},
    },
}
