import json
from argparse import ArgumentParser
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand

from taram_site.store.backup import back_up


class Command(BaseCommand):
    help = "Write the whole store to one file, as it stands at one moment. The site can stay up."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--json", action="store_true")

    def handle(self, *, file: Path, **options: Any) -> None:
        manifest = back_up(file)
        summary = f"Wrote {manifest.rows:,} rows to {file}\nChain head: {manifest.head}"
        report = {"file": str(file), "rows": manifest.rows, "head": manifest.head}
        self.stdout.write(json.dumps(report) if options["json"] else summary)
