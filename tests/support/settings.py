import os
import secrets

from django.conf import global_settings

os.environ.setdefault("TARAM_SECRET_KEY", secrets.token_urlsafe(64))
# Set before NumPy loads. A worker has one core at most, and its children inherit this.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from taram_site.settings import *  # noqa: F403

PASSWORD_HASHERS = [
    "django.contrib.auth.hashers.MD5PasswordHasher",
    *global_settings.PASSWORD_HASHERS,
]
# A test that only wants a PDF's content does not pay for a process.
ERRANDS_IN_SANDBOX = False
# Spares each test client a scan of the static files.
WHITENOISE_AUTOREFRESH = True
