import os
import secrets

os.environ.setdefault("TARAM_SECRET_KEY", secrets.token_urlsafe(64))

from taram_site.settings import *  # noqa: F403

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Spares each test client a scan of the static files.
WHITENOISE_AUTOREFRESH = True
