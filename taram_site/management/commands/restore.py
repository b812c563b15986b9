import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from taram_site.store.restore import restore


class Command(BaseCommand):
    help = "Load a backup into an empty store, and migrate it to this release."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true")

    def handle(self, *, file: Path, **options: Any) -> None:
        manifest = restore(file)
        summary = (
            f"Restored {manifest.rows:,} rows, as of {manifest.created_at:%Y-%m-%d %H:%M} UTC\n"
            f"Check them with: taram verify --head {manifest.head}"
        )
        report = {"file": str(file), "rows": manifest.rows, "head": manifest.head}
        self.stdout.write(json.dumps(report) if options["json"] else summary)
