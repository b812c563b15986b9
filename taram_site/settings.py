"""Django settings. Whatever differs between installations comes from the environment."""

import gc
from urllib.parse import urlsplit

from django.contrib.messages import constants as message_levels

from taram_site import environment as env
from taram_site import logs

DEBUG = env.flag("TARAM_DEBUG")
SECRET_KEY = env.secret_key()
BASE_URL = env.base_url()
CARB_QUORUM = env.count("TARAM_QUORUM", 3)
#: Of each PDF, spreadsheet or large import: processor time, memory, and how many a worker runs.
JOB_SECONDS = env.count("TARAM_JOB_SECONDS", 120)
JOB_MEGABYTES = env.count("TARAM_JOB_MEGABYTES", 3072)
JOB_LANES = env.count("TARAM_JOB_LANES", 6)
ERRANDS_IN_SANDBOX = True
#: Run by `taram verify`, each as `check(recompute: bool) -> Iterable[str]` of problems.
VERIFY_CHECKS = ["analyses.record.verification.check", "analyses.review.verification.check"]
# Lists the work that an account holds, and hands it on when the account is closed.
HANDOVER = "analyses.issues.handover"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.contrib.postgres",
    "axes",
    "crispy_forms",
    "crispy_bootstrap5",
    "csp",
    "django_htmx",
    "ninja",
    "pgtrigger",
    "procrastinate.contrib.django",
    "taram_site",
    "taram_site.accounts",
    "taram_site.audit",
    "taram_site.copies",
    "taram_site.jobs",
    "guidelines",
    "fleets",
    "analyses",
    "analyses.review",
    "analyses.reports",
    "analyses.source_files",
    "analyses.studies",
    "analyses.monitoring",
    "analyses.issues",
    "analyses.meetings",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "taram_site.middleware.log_requests",
    "csp.middleware.CSPMiddleware",
    "taram_site.middleware.refuse_malformed",
    "taram_site.middleware.sign_in_outside_fragments",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "taram_site.copies.views.close_when_sent",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "taram_site.urls"
WSGI_APPLICATION = "taram_site.wsgi.application"

# The entry point sets DATABASE_URL when it starts the embedded server. Until then the address
# leads nowhere, so that nothing falls back on some other PostgreSQL of this machine.
DATABASES = {
    "default": {
        "ENGINE": "django.db.backends.postgresql",
        "CONN_MAX_AGE": 600,
        "CONN_HEALTH_CHECKS": True,
        **env.database(env.text("DATABASE_URL", "host=/database-not-started")),
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# A page makes thousands of short-lived objects, and Python would look for cycles after each 700.
gc.set_threshold(max(gc.get_threshold()[0], 20_000))

_TEMPLATE_SOURCES = [
    "django.template.loaders.filesystem.Loader",
    "django.template.loaders.app_directories.Loader",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [env.ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "loaders": [("taram_site.templating.Loader", _TEMPLATE_SOURCES)],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"
MESSAGE_TAGS = {message_levels.ERROR: "danger"}
STATIC_URL = "/static/"
STATICFILES_DIRS = [env.ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en-us"
TIME_ZONE = "UTC"
USE_I18N = False

# Room for a 50 MB fleet file or API body, with its wrapping.
DATA_UPLOAD_MAX_MEMORY_SIZE = 64 * 2**20
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
_VALIDATION = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATION}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_VALIDATION}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_VALIDATION}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATION}.NumericPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "accounts:login"
LOGIN_REDIRECT_URL = "home"
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25  # hours
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "registration/locked_out.html"

if OIDC_RP_CLIENT_ID := env.text("TARAM_OIDC_CLIENT_ID"):
    AUTHENTICATION_BACKENDS.append("taram_site.accounts.oidc.Backend")
    OIDC_RP_CLIENT_SECRET = env.required("TARAM_OIDC_CLIENT_SECRET")
    OIDC_OP_ISSUER = env.required("TARAM_OIDC_ISSUER")
    # Discovery gives whichever of these four are left unset.
    OIDC_OP_AUTHORIZATION_ENDPOINT = env.text("TARAM_OIDC_AUTHORIZATION_URL")
    OIDC_OP_TOKEN_ENDPOINT = env.text("TARAM_OIDC_TOKEN_URL")
    OIDC_OP_USER_ENDPOINT = env.text("TARAM_OIDC_USERINFO_URL")
    OIDC_OP_JWKS_ENDPOINT = env.text("TARAM_OIDC_JWKS_URL")
    OIDC_TRUST_EMAIL = env.flag("TARAM_OIDC_TRUST_EMAIL")
    OIDC_AUTHENTICATION_CALLBACK_URL = "accounts:sso_callback"
    OIDC_RP_SIGN_ALGO = "RS256"
    OIDC_CREATE_USER = False
    OIDC_USE_PKCE = True
    OIDC_TIMEOUT = 10
    AXES_WHITELIST_CALLABLE = "taram_site.accounts.oidc.is_sign_on"

EMAIL_HOST = env.text("TARAM_EMAIL_HOST")
EMAIL_PORT = env.count("TARAM_EMAIL_PORT", 587)
EMAIL_HOST_USER = env.text("TARAM_EMAIL_USER")
EMAIL_HOST_PASSWORD = env.text("TARAM_EMAIL_PASSWORD")
EMAIL_USE_TLS = env.flag("TARAM_EMAIL_TLS", default=True)
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.text("TARAM_EMAIL_FROM", f"taram@{urlsplit(BASE_URL).hostname}")

LOGGING_CONFIG = "taram_site.logs.configure"
LOGGING = logs.configuration(debug=DEBUG)

if BASE_URL.startswith("https:"):
    # TLS ends at a reverse proxy, which must set this header itself.
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(BASE_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

ALLOWED_HOSTS = [urlsplit(BASE_URL).hostname, "localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += env.text("TARAM_ALLOWED_HOSTS").replace(",", " ").split()
CSRF_TRUSTED_ORIGINS = [BASE_URL]
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
