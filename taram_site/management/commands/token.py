import json
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError

from taram_site.accounts.models import User
from taram_site.accounts.tokens import MOST_DAYS, USUAL_DAYS, issue_token


class Command(BaseCommand):
    help = "Print a new API token for a person."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument(
            "--days",
            type=int,
            default=USUAL_DAYS,
            help=f"until it expires: {USUAL_DAYS} unless given, and at most {MOST_DAYS}",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *, username: str, **options: Any) -> None:
        user = User.objects.filter(username=username, is_active=True).first()
        if user is None:
            raise CommandError(f"there is no active account named {username!r}", returncode=2)
        try:
            token = issue_token(user, at_console=True, days=options["days"])
        except ValueError as error:
            raise CommandError(f"--days: {error}", returncode=2) from None
        self.stdout.write(json.dumps({"token": token}) if options["json"] else token)
