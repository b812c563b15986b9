"""Changes to people and organizations. Each is audited, with the values before and after."""

import secrets
from importlib import import_module
from types import ModuleType

from django.conf import settings
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from taram_site.accounts.access import require
from taram_site.accounts.models import Organization, Role, User
from taram_site.accounts.tokens import PasswordLinks, revoke_all
from taram_site.audit.log import record
from taram_site.audit.notes import note

PERSON_FIELDS = ("first_name", "last_name", "email", "role", "organization", "is_active")


@transaction.atomic
def add_person(person: User, *, actor: User | None) -> None:
    """Save a new account. `actor=None` is a command typed on the server."""
    if actor:
        require(actor, Role.ADMIN)
    if not person.password:
        person.set_unusable_password()
    person.full_clean()
    person.save()
    values = {"username": person.username, **describe(person)}
    record(actor=actor, action="person.added", subject=person, seals=[note(person)], values=values)


def create_with_password(person: User) -> str:
    password = secrets.token_urlsafe(15)
    person.set_password(password)
    add_person(person, actor=None)
    return password


@transaction.atomic
def change_person(person: User, *, actor: User, successor: User | None = None) -> list[str]:
    """An engineer who leaves hands all work to `successor`. What could not go there is returned.

    Without one, the work shows in the inbox of every engineer and of the chair.
    """
    is_leaving = not (person.is_ase and person.is_active)
    if successor and is_leaving:
        handover().prepare(person)
    # Locking the actor as well keeps two administrators from removing each other at once.
    both = User.objects.filter(pk__in=[person.pk, actor.pk]).order_by("pk")
    stored = {user.pk: user for user in both.select_for_update(no_key=True)}
    require(stored[actor.pk], Role.ADMIN)
    if person == actor and not (person.is_admin and person.is_active):
        raise PermissionDenied("Another administrator must change your role or close your account.")
    before, after = describe(stored[person.pk]), describe(person)
    changes = {name: [before[name], after[name]] for name in after if before[name] != after[name]}
    remarks = []
    if successor and is_leaving:
        if not successors_of(person).filter(pk=successor.pk).exists():
            raise ValidationError("The work must go to another engineer with an open account.")
        remarks = handover().hand_over(actor=actor, person=person, successor=successor)
    if not changes:
        return remarks
    was, notes = stored[person.pk], []
    person.epoch = was.epoch
    if "is_active" in changes:  # On reopening too: release 0.1.0 ended nothing on closing.
        person.epoch += 1
        notes += revoke_all(person.tokens.all())
    person.save(update_fields=[*PERSON_FIELDS, "epoch"])
    guarded = [name for name in User.GUARDED if name != "username"]
    if columns := [name for name in guarded if getattr(was, name) != getattr(person, name)]:
        notes.append(note(person, *columns))
    record(actor=actor, action="person.changed", subject=person, seals=notes, changes=changes)
    return remarks


def handover() -> ModuleType:
    return import_module(settings.HANDOVER)


def successors_of(person: User) -> QuerySet[User]:
    return User.objects.filter(role=Role.ASE, is_active=True).exclude(pk=person.pk)


@transaction.atomic
def issue_password_link(person: User, *, actor: User | None) -> str:
    """An address at which the person can choose a password, once."""
    if actor:
        require(actor, Role.ADMIN)
    record(actor=actor, action="password.link_issued", subject=person)
    parts = [
        urlsafe_base64_encode(str(person.pk).encode()),
        PasswordLinks().make_token(person),
    ]
    return settings.BASE_URL + reverse("accounts:password_set", args=parts)


@transaction.atomic
def save_organization(organization: Organization, *, actor: User) -> None:
    require(actor, Role.ADMIN)
    before = Organization.objects.filter(pk=organization.pk).first() if organization.pk else None
    organization.save()
    if before is None:
        action, name = "organization.added", organization.name
        record(
            actor=actor, action=action, subject=organization, seals=[note(organization)], name=name
        )
    elif before.name != organization.name:
        changes = {"name": [before.name, organization.name]}
        record(
            actor=actor,
            action="organization.changed",
            subject=organization,
            seals=[note(organization)],
            changes=changes,
        )


def describe(person: User) -> dict[str, str]:
    return {name: getattr(person, name) for name in PERSON_FIELDS} | {
        "organization": person.organization.name if person.organization else "",
        "is_active": "yes" if person.is_active else "no",
    }
