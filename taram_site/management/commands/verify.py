import json
import logging
import re
from argparse import ArgumentParser, ArgumentTypeError
from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand
from django.db import transaction
from django.utils.module_loading import import_string

from taram_site.audit import log, verification
from taram_site.audit.remarks import Remark
from taram_site.store import database

logger = logging.getLogger(__name__)


class Command(BaseCommand):
    help = "Check the stored record. Exits with status 1, and names the place, if it was altered."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--head", type=_head, metavar="N:HASH", help="a chain head printed by an earlier run"
        )
        parser.add_argument(
            "--recompute",
            action="store_true",
            help="also report versions that today's engine would answer differently",
        )
        parser.add_argument("--json", action="store_true")

    def handle(self, *, head: tuple[int, str] | None, recompute: bool, **options: Any) -> None:
        with database.snapshot():
            problems = [*verification.problems(noted_head=head), *_app_problems(recompute)]
            events, last_hash = log.head()
        remarks = [each for each in problems if isinstance(each, Remark)]
        problems = [each for each in problems if not isinstance(each, Remark)]
        chain_head = f"{events}:{last_hash}"
        if options["json"]:
            report = {
                "ok": not problems,
                "head": chain_head,
                "problems": problems,
                "remarks": remarks,
            }
            self.stdout.write(json.dumps(report, indent=2))
        else:
            verdict = f"Problems found: {len(problems)}" if problems else "The record is intact."
            self.stdout.write(
                "\n".join([*remarks, *problems, verdict, f"Chain head: {chain_head}"])
            )
        if problems:
            raise SystemExit(1)


def _head(text: str) -> tuple[int, str]:
    if not (match := re.fullmatch(r"(\d{1,18}):([0-9a-f]{64})", text.strip().lower())):
        raise ArgumentTypeError("expected an event number, a colon and 64 hexadecimal digits")
    return int(match[1]), match[2]


def _app_problems(recompute: bool) -> Iterator[str]:
    for path in settings.VERIFY_CHECKS:
        try:
            with transaction.atomic():
                yield from import_string(path)(recompute)
        except Exception as error:  # An altered row can break a check in any way.
            logger.exception("The check %s did not finish", path)
            yield f"{path}: the check did not finish ({type(error).__name__})"
