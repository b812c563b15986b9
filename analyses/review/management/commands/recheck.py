import json
from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand
from django.db.models import F

from analyses.engine import ENGINE_VERSION
from analyses.models import Version
from analyses.review.rechecks import queries, services
from analyses.review.rechecks.differences import in_words


class Command(BaseCommand):
    help = "Recompute the open analyses and decisions in force that an earlier engine computed."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--json", action="store_true")

    def handle(self, **options: Any) -> None:
        due = list(queries.due().values_list("pk", flat=True))
        for pk in due:
            services.recheck(Version.objects.select_related("result").get(pk=pk))
        standing = queries.standing().annotate(
            analysis=F("version__analysis"), number=F("version__number")
        )
        fields = ("analysis", "number", "differs", "failure", "differences", "cautions")
        found = list(standing.order_by("analysis", "number").values(*fields))
        if options["json"]:
            report = {"engine": ENGINE_VERSION, "recomputed": len(due), "findings": found}
            self.stdout.write(json.dumps(report, indent=2))
            return
        for each in found:
            lines = [
                *([f"It cannot be computed. {each['failure']}"] if each["failure"] else []),
                *map(in_words, each["differences"]),
                *(f"New caution: {notice['message']}" for notice in each["cautions"]),
            ]
            self.stdout.write(f"Analysis {each['analysis']}, version {each['number']}")
            for line in lines:
                self.stdout.write("  " + "".join(c if c.isprintable() else " " for c in line))
        flagged = sum(each["differs"] for each in found)
        self.stdout.write(f"Recomputed now with engine {ENGINE_VERSION}: {len(due)}")
        self.stdout.write(f"Flagged: {flagged}. With new cautions only: {len(found) - flagged}")
