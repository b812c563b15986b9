"""API tokens and password links. A token cannot be guessed, so a fast hash is enough for it."""

import base64
import hashlib
import secrets
from datetime import timedelta
from typing import Any
from uuid import UUID

from django.contrib.auth.tokens import PasswordResetTokenGenerator
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.crypto import salted_hmac

from taram_site.accounts.models import ApiToken, User
from taram_site.audit.log import record
from taram_site.audit.models import Note
from taram_site.audit.notes import note

USUAL_DAYS, MOST_DAYS = 90, 365


class PasswordLinks(PasswordResetTokenGenerator):
    """A link that was issued before an account was closed stays dead when it is reopened."""

    def _make_hash_value(self, user: Any, timestamp: int) -> str:
        usual = super()._make_hash_value(user, timestamp)
        return f"{usual} {user.epoch}" if user.epoch else usual


@transaction.atomic
def issue_token(
    user: User,
    name: str = "Command line",
    *,
    at_console: bool = False,
    days: int = USUAL_DAYS,
    key: UUID | None = None,
) -> str:
    """Create a token and return its text, which cannot be read again.

    A token made `at_console` is logged as the system's act: nobody knows who typed the command.
    A form's random `key`, which is not stored, gives the same token for a second click.
    """
    if not 1 <= days <= MOST_DAYS:
        raise ValueError(f"A token lasts from 1 to {MOST_DAYS} days.")
    seed = f"{user.pk} {key or secrets.token_hex(32)} {days} {name}"
    secret = salted_hmac("API token", seed, algorithm="sha256").digest()
    text = f"taram_{base64.urlsafe_b64encode(secret).decode().rstrip('=')}"
    terms = {"user": user, "name": name, "expires_at": timezone.now() + timedelta(days)}
    token, is_new = ApiToken.objects.get_or_create(hash=_hash(text), defaults=terms)
    if is_new:
        record(
            actor=None if at_console else user,
            action="token.issued",
            subject=user,
            seals=[note(token)],
            token=token.pk,
            name=name,
        )
    return text


@transaction.atomic
def revoke_token(token: ApiToken, *, actor: User) -> None:
    if revoked := revoke_all(ApiToken.objects.filter(pk=token.pk)):
        record(
            actor=actor,
            action="token.revoked",
            subject=token.user,
            seals=revoked,
            token=token.pk,
            name=token.name,
        )


def revoke_all(tokens: QuerySet[ApiToken]) -> list[Note]:
    """For a service that will seal the notes."""
    live = list(tokens.filter(revoked_at=None).select_for_update(no_key=True))
    for token in live:
        token.revoked_at = timezone.now()
        token.save(update_fields=["revoked_at"])
    return [note(token, "revoked_at") for token in live]


def user_for_token(text: str) -> User | None:
    tokens = ApiToken.objects.select_related("user__organization")
    token = tokens.filter(hash=_hash(text), revoked_at=None, user__is_active=True).first()
    return token.user if token and not token.has_expired else None


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
