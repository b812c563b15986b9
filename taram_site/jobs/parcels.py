"""Bytes that pass between the web server and the workers, or that are worth keeping a while."""

import hashlib
import json
from datetime import timedelta
from typing import Any

from django.db.models.functions import Now

from taram_site import __version__
from taram_site.jobs.models import Parcel


def key_of(*parts: Any) -> str:
    """A digest of bytes and JSON values. No release finds what another has kept."""
    digests = (
        hashlib.sha256(part if isinstance(part, bytes) else json.dumps(part).encode()).digest()
        for part in (__version__, *parts)
    )
    return hashlib.sha256(b"".join(digests)).hexdigest()


def put(key: str, content: bytes, lasts: timedelta) -> None:
    Parcel.objects.bulk_create(
        [Parcel(key=key, content=content, expires_at=Now() + lasts)],
        update_conflicts=True,
        update_fields=["content", "expires_at"],
        unique_fields=["key"],
    )


def get(key: str) -> bytes | None:
    content = Parcel.objects.filter(key=key).values_list("content", flat=True).first()
    return None if content is None else bytes(content)


def has(key: str) -> bool:
    return Parcel.objects.filter(key=key).exists()


def drop(key: str) -> None:
    Parcel.objects.filter(key=key).delete()


def drop_expired() -> None:
    Parcel.objects.filter(expires_at__lt=Now()).delete()
