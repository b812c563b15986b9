"""API tokens. A token is 256 random bits, so a fast hash is enough to store it."""

import hashlib
import secrets

from django.db import transaction
from django.utils import timezone

from taram_site.accounts.models import ApiToken, User
from taram_site.audit.log import record


@transaction.atomic
def issue_token(user: User, name: str = "Command line", *, at_console: bool = False) -> str:
    """Create a token and return its text, which cannot be read again.

    A token made `at_console` is logged as the system's act: nobody knows who typed the command.
    """
    text = f"taram_{secrets.token_urlsafe(32)}"
    token = ApiToken.objects.create(user=user, name=name, hash=_hash(text))
    actor = None if at_console else user
    record(actor=actor, action="token.issued", subject=user, token=token.pk, name=name)
    return text


@transaction.atomic
def revoke_token(token: ApiToken, *, actor: User) -> None:
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        record(
            actor=actor, action="token.revoked", subject=token.user, token=token.pk, name=token.name
        )


def user_for_token(text: str) -> User | None:
    people = User.objects.select_related("organization").filter(is_active=True)
    return people.filter(tokens__hash=_hash(text), tokens__revoked_at=None).first()


def _hash(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()
