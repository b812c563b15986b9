"""What an installation says about itself through environment variables."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

PACKAGE = Path(__file__).resolve().parent
IN_CHECKOUT = not (PACKAGE / "templates").is_dir()
#: The folder that holds templates/ and static/. A wheel carries them inside this package.
ASSETS = PACKAGE.parent if IN_CHECKOUT else PACKAGE


class SetupError(ValueError):
    """The installation cannot run as it is set up. The text says what to change."""


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def required(name: str) -> str:
    if not text(name):
        raise SetupError(f"{name} must be set as well")
    return text(name)


def flag(name: str, default: bool = False) -> bool:
    value = text(name, str(default)).lower()
    if value not in {"1", "true", "yes", "on", "0", "false", "no", "off"}:
        raise SetupError(f"{name}: expected true or false, not {value!r}")
    return value in {"1", "true", "yes", "on"}


def count(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or int(value) < 1:
        raise SetupError(f"{name}: expected a whole number of at least 1, not {value!r}")
    return int(value)


def require_unix(what: str, otherwise: str = "") -> None:
    if not hasattr(os, "fork"):
        raise SetupError(f"{what} needs Linux (on Windows, WSL){otherwise}")


def base_url() -> str:
    """The address that people type to reach the site, with no trailing slash."""
    value = text("TARAM_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
    parts = urlsplit(value)
    if parts.scheme not in {"http", "https"} or not parts.hostname or parts.path or parts.query:
        raise SetupError(f"TARAM_BASE_URL: expected a form like https://host, not {value!r}")
    return value


def home() -> Path:
    """The folder of the embedded database and the generated secret key, made if it is absent."""
    data = Path(text("XDG_DATA_HOME", "~/.local/share"))
    default = ASSETS / ".taram" if IN_CHECKOUT else data / "taram"
    folder = Path(text("TARAM_HOME", str(default))).expanduser().absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise SetupError(f"TARAM_HOME: cannot use {folder}: {error.strerror}") from error
    return folder


def secret_key() -> str:
    if given := text("TARAM_SECRET_KEY"):
        return given
    path = home() / "secret_key"
    if not path.exists():
        _write_once(path, secrets.token_urlsafe(64))
    return path.read_text().strip()


def _write_once(path: Path, content: str) -> None:
    """Write a private file whole. Of processes that start together, the first one wins."""
    handle, draft = tempfile.mkstemp(dir=path.parent)
    try:
        with os.fdopen(handle, "w") as file:  # Closed before it is linked, as Windows needs.
            file.write(content)
            file.flush()
            os.fsync(handle)
        with suppress(FileExistsError):
            os.link(draft, path)
    finally:
        Path(draft).unlink()


def database(url: str) -> dict[str, Any]:
    """Django's connection settings for a PostgreSQL address."""
    from psycopg import ProgrammingError
    from psycopg.conninfo import conninfo_to_dict

    try:
        parts = conninfo_to_dict(url)
    except ProgrammingError:
        # The driver's message quotes the address, and with it the password.
        raise SetupError(
            "DATABASE_URL: expected a form like postgresql://user:password@host:5432/name"
        ) from None
    return {
        "NAME": parts.pop("dbname", "taram"),
        "USER": parts.pop("user", ""),
        "PASSWORD": parts.pop("password", ""),
        "HOST": parts.pop("host", ""),
        "PORT": parts.pop("port", ""),
        "OPTIONS": {"connect_timeout": 10, **parts},
    }
