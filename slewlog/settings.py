"""Django settings. Operators set only the environment variables in docs/running.md."""

from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from django.core.exceptions import ImproperlyConfigured

from slewlog import __version__
from slewlog.datadir import data_dir, kept_secret, served_address
from slewlog.environment import mail_oauth, mail_server, outbound_hosts, per_minute, redis_url, seconds, sender
from slewlog.installed import APPS

django_stubs_ext.monkeypatch()
env = environ.Env()

PACKAGE_DIR = Path(__file__).resolve().parent
DATA_DIR = data_dir()
DATA_DIR.mkdir(mode=0o700, parents=True, exist_ok=True)
SECRET_KEY = env.str("SLEWLOG_SECRET_KEY", "") or kept_secret(DATA_DIR / "secret_key")
DEBUG = False
SLEWLOG_DEMO = env.bool("SLEWLOG_DEMO", False)

SLEWLOG_URL = (env.str("SLEWLOG_URL", "") or served_address()).rstrip("/")
_address = urlsplit(SLEWLOG_URL)
if _address.scheme not in ("http", "https") or not _address.hostname or _address.path:
    raise ImproperlyConfigured("SLEWLOG_URL must look like https://slewlog.example.org, with no path.")
HTTPS = _address.scheme == "https"
# Links in mail are built from SLEWLOG_URL, never from a request's Host header.
SLEWLOG_HOSTS = env.list("SLEWLOG_HOSTS", default=[])
ALLOWED_HOSTS = [*SLEWLOG_HOSTS, _address.hostname, "localhost", "127.0.0.1", "[::1]"]
CSRF_TRUSTED_ORIGINS = [SLEWLOG_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_REDIRECT_EXEMPT = [r"^healthz$"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_filters",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    *APPS,
]
MIDDLEWARE = [
    "slewlog.middleware.public_host",
    "django.middleware.security.SecurityMiddleware",
    "slewlog.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "slewlog.outages.OutageMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "slewlog.rates.PageRate",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "slewlog.urls"

# A wheel carries the templates inside the package; a checkout has them beside it.
_packaged = PACKAGE_DIR / "templates"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_packaged if _packaged.is_dir() else PACKAGE_DIR.parent / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "fleet.pages.base.page_context",
                "inspections.background.pages.health.strips",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "django.templatetags.tz",
                "slewlog.templatetags.quantities",
                "inspections.templatetags.verdicts",
            ],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"  # so that templates/django/ is found

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "slewlog.sqlite3"}
if env.str("DATABASE_URL", ""):
    _database = env.db("DATABASE_URL")
if _database["ENGINE"].endswith("sqlite3"):
    _database["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL;",
        "transaction_mode": "IMMEDIATE",
        "timeout": 60,
    }
else:
    _database["OPTIONS"] = {"connect_timeout": 10, **_database.get("OPTIONS", {})}
DATABASES = {"default": {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **_database}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "fleet.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
# By name, because behind a proxy or a port's NAT everyone shares one address.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
AXES_FAILURE_LIMIT = 10
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "fleet/locked_out.html"
# For each person: see slewlog/rates.py.
SLEWLOG_API_PER_MINUTE = per_minute("SLEWLOG_API_PER_MINUTE", 30_000)
SLEWLOG_COSTLY_PER_MINUTE = per_minute("SLEWLOG_COSTLY_PER_MINUTE", 300)

EMAIL_URL = env.str("EMAIL_URL", "").strip()
if EMAIL_URL:
    globals().update(mail_server(EMAIL_URL))
EMAIL_BACKEND = "slewlog.smtp.Backend"
EMAIL_OAUTH = mail_oauth(EMAIL_URL)
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = sender(_address.hostname)
# Ten SMTP time-outs, so that a slow send is not taken for a dead one and repeated.
SLEWLOG_MAIL_LEASE_SECONDS = seconds("SLEWLOG_MAIL_LEASE_SECONDS", 10 * EMAIL_TIMEOUT)
SLEWLOG_MAIL_RETRY_SECONDS = seconds("SLEWLOG_MAIL_RETRY_SECONDS", 60)

# The private hosts that feeds and webhooks may reach: see slewlog/outbound/addresses.py.
SLEWLOG_OUTBOUND_HOSTS = outbound_hosts()

REDIS_URL = redis_url()
SLEWLOG_SWEEP_SECONDS = seconds("SLEWLOG_SWEEP_SECONDS", 30)

LANGUAGE_CODE = "en"
USE_I18N = False  # text is marked for translation, but none is shipped, and looking for one slows every page
TIME_ZONE = "UTC"
FORMAT_MODULE_PATH = "slewlog.formats"

STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # no build step
MEDIA_ROOT = DATA_DIR / "uploads"
DATA_UPLOAD_MAX_MEMORY_SIZE = 1024 * 1024

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "fleet.api.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["slewlog.rates.ApiRate"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["slewlog.api.parsers.BoundedJSONParser"],
    "DEFAULT_PAGINATION_CLASS": "slewlog.api.paging.Pages",
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "slewlog.api.errors.handle_exception",
    "DEFAULT_METADATA_CLASS": None,  # the schema says it better than OPTIONS
    "COERCE_DECIMAL_TO_STRING": False,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Slewlog",
    "VERSION": __version__,
    "DESCRIPTION": (
        "Send `Authorization: Token …`, or use your log-in. Lengths are in mm and times in ISO 8601. "
        "Bad input is a 400 that names the field, no log-in a 401, too low a role a 403, "
        "and another site's object a 404. Requests tried from this page change real records."
    ),
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    # Without the default hook, choices stay with their field: several fields share a name but not their choices.
    "POSTPROCESSING_HOOKS": ["slewlog.api.schema.declare_refusals"],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {name: {"level": "ERROR"} for name in ("django.request", "waitress.queue", "weasyprint", "fontTools")},
}
