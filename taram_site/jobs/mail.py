"""E-mail, sent by a worker so that a slow mail server delays nobody."""

from collections.abc import Callable, Iterable

from django.conf import settings
from django.core.mail import send_mail

from taram_site.accounts.models import User
from taram_site.jobs.tasks import defer_each

_LONGEST_SUBJECT = 200


def is_configured() -> bool:
    return bool(settings.EMAIL_HOST)


def link(path: Callable[[], str]) -> str:
    """For a message. Finding a path imports every view, which a command without mail is spared."""
    return settings.BASE_URL.rstrip("/") + path() if is_configured() else ""


def notify(users: Iterable[User], subject: str, body: str) -> None:
    """Queue one plain-text message for each active person who has an address."""
    if not is_configured():
        return
    printable = "".join(letter if letter.isprintable() else " " for letter in subject)
    one_line = " ".join(printable.split())[:_LONGEST_SUBJECT]
    addresses = sorted({user.email for user in users if user.is_active and user.email})
    messages = ({"address": address, "subject": one_line, "body": body} for address in addresses)
    defer_each(f"{__name__}.send", messages)


def send(address: str, subject: str, body: str) -> None:
    send_mail(f"[TARAM] {subject}", body, from_email=None, recipient_list=[address])
