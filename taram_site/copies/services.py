"""Keeping, finding and closing working copies."""

import json
from datetime import timedelta
from typing import Annotated

from django.core import signing
from django.db import transaction
from django.db.models import Count, Q, QuerySet, Sum
from django.utils import timezone
from django.utils.crypto import constant_time_compare, salted_hmac
from pydantic import BaseModel, Field

from taram_site.accounts.models import User
from taram_site.copies.models import WorkingCopy

MAX_BYTES = 8 * 2**20
MAX_BYTES_IN_ALL = 64 * 2**20
MAX_COPIES = 200
PERMIT_LASTS = timedelta(days=30)
TOO_LARGE = f"It is larger than {MAX_BYTES >> 20} MB."
_CLOSED_ARE_REMEMBERED = timedelta(hours=1)
_Line = Annotated[str, Field(max_length=2_000, pattern=r"^[^\x00]*$")]


class Full(Exception):
    """A limit is reached. Nothing older is dropped to make room."""


class Mark(BaseModel):
    """A copy, as of one of its edits."""

    key: Annotated[str, Field(pattern=r"^[0-9a-f]{32}$")]
    edit: Annotated[int, Field(ge=0, lt=2**31)]


class Typing(Mark):
    """With no `fields`, the copy is closed."""

    # Within this site, since the owner is shown it as a link.
    address: Annotated[str, Field(max_length=2_000, pattern=r"^/([a-z][!-~]*)?$")] = "/"
    form: _Line = ""
    title: _Line = ""
    fields: Annotated[list[tuple[str, str]], Field(max_length=20_000)] = []


def copies_of(user: User) -> QuerySet[WorkingCopy]:
    return WorkingCopy.objects.filter(owner=user, standing=_standing(user), size__gt=0)


@transaction.atomic
def keep(*, owner: User, typing: Typing) -> None:
    """A closed copy stays as an empty row for a while, to turn away a request still under way."""
    content = json.dumps(typing.fields, ensure_ascii=False) if typing.fields else ""
    size, now = len(content.encode()), timezone.now()
    User.objects.select_for_update(no_key=True).values("pk").get(pk=owner.pk)
    own = WorkingCopy.objects.filter(owner=owner)
    this = own.filter(key=typing.key)
    edit = this.values_list("edit", flat=True).first()
    if edit is not None and (typing.edit <= edit if size else typing.edit < edit):
        return
    if edit is None:
        forgotten = Q(size=0, kept_at__lt=now - _CLOSED_ARE_REMEMBERED)
        own.filter(forgotten | ~Q(standing=_standing(owner))).delete()
    if size:
        _check_room(copies_of(owner).exclude(key=typing.key), size)
    values = typing.model_dump(exclude={"fields"})
    values |= {"standing": _standing(owner), "content": content, "size": size, "kept_at": now}
    if not this.update(**values):
        WorkingCopy.objects.create(owner=owner, **values)


def _check_room(others: QuerySet[WorkingCopy], size: int) -> None:
    if size > MAX_BYTES:
        raise Full(TOO_LARGE)
    held = others.aggregate(copies=Count("pk"), bytes=Sum("size", default=0))
    if held["copies"] >= MAX_COPIES or held["bytes"] + size > MAX_BYTES_IN_ALL:
        raise Full(
            f"You can have {MAX_COPIES} working copies, of {MAX_BYTES_IN_ALL >> 20} MB in all. "
            "Discard some under Unsaved typing, on your account page."
        )


def permit_for(user: User) -> str:
    """Lets an open page go on keeping its typing after the session has ended. It reads nothing."""
    return signing.dumps([user.pk, _state(user)], salt=__name__)


def holder_of(permit: str) -> User | None:
    """A new password, role or organization ends a permit, as does closing the account."""
    try:
        pk, state = signing.loads(permit, salt=__name__, max_age=PERMIT_LASTS)
    except signing.BadSignature:
        return None
    user = User.objects.filter(pk=pk, is_active=True).first()
    return user if user and constant_time_compare(state, _state(user)) else None


def _standing(user: User) -> str:
    return f"{user.role}:{user.organization_id or ''}"


def _state(user: User) -> str:
    text = f"{user.get_session_auth_hash()} {_standing(user)}"
    return salted_hmac(__name__, text, algorithm="sha256").hexdigest()
