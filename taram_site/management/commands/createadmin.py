import json
from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management.base import BaseCommand, CommandError

from taram_site.accounts.models import Role, User
from taram_site.accounts.services import create_with_password


class Command(BaseCommand):
    help = "Create an administrator and print a generated password."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("username")
        parser.add_argument("--email", default="")
        parser.add_argument("--json", action="store_true")

    def handle(self, *, username: str, email: str, **options: Any) -> None:
        try:
            password = create_with_password(User(username=username, email=email, role=Role.ADMIN))
        except ValidationError as error:
            causes = (f"{field}: {' '.join(texts)}" for field, texts in error.message_dict.items())
            raise CommandError(" ".join(causes), returncode=2) from error
        if options["json"]:
            self.stdout.write(json.dumps({"username": username, "password": password}))
        else:
            self.stdout.write(f"Username  {username}\nPassword  {password}")
