import asyncio
from typing import Any

from django.core.management.base import BaseCommand
from django.db import connections

from taram_site.jobs.worker import work
from taram_site.supervisor import stop_with_parent


class Command(BaseCommand):
    help = "Run queued jobs, one at a time. Start as many workers as you have cores to spare."
    requires_system_checks = []

    def handle(self, **options: Any) -> None:
        connections.close_all()
        stop_with_parent()
        asyncio.run(work())
