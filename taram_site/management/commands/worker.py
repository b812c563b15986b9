import asyncio
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import connections

from taram_site.jobs.sandbox import give_way
from taram_site.jobs.worker import count_workers, work
from taram_site.supervisor import stop_with_parent


class Command(BaseCommand):
    help = "Run queued jobs. Start as many workers as you have cores to spare."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument(
            "--check", action="store_true", help="only check that some worker is alive"
        )

    def handle(self, *, check: bool, **options: Any) -> None:
        if check:
            if not (alive := count_workers()):
                raise CommandError("no worker is running")
            self.stdout.write(f"Workers running: {alive}")
            return
        connections.close_all()
        give_way()
        stop_with_parent()
        asyncio.run(work())
