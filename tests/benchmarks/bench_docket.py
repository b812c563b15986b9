"""The docket with 10,000 analyses and 100,000 versions, against a trivial signed-in page.

It runs in a process and a store of its own. One real analysis is multiplied in SQL.
"""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ANALYSES, VERSIONS_EACH, TARGET = 10_000, 10, 5
# The masthead and footer with nothing between them, which is lighter than any real page.
TRIVIAL = "/empty/"
PAGES = {
    "first page": "/docket/",
    "last page of all states": "/docket/?state=all&page=400",
    "search that matches 1 in 100": "/docket/?q=rudder",
    "search that matches all": "/docket/?q=capacitor",
    "model filter": "/docket/?model=M-42",
}


def run() -> list[tuple[str, str, str, bool]]:
    with tempfile.TemporaryDirectory(prefix="taram-docket-") as home:
        own = {
            "TARAM_HOME": home,
            "DATABASE_URL": "",
            "DJANGO_SETTINGS_MODULE": "taram_site.settings",
        }
        done = subprocess.run(
            [sys.executable, "-m", "tests.benchmarks.bench_docket"],
            cwd=Path(__file__).parents[2],
            env=os.environ | own,
            capture_output=True,
            check=True,
        )
    seconds = json.loads(done.stdout.splitlines()[-1])
    return [
        (
            f"Docket of {ANALYSES:,} analyses, {name}",
            f"{seconds[path] * 1e3:.1f} ms, {seconds[path] / seconds[TRIVIAL]:.1f}× a trivial page",
            f"at most {TARGET}×",
            seconds[path] <= TARGET * seconds[TRIVIAL],
        )
        for name, path in PAGES.items()
    ]


def clone(cursor, model, count, **changed):
    """Copy row 1 to the ids from 2 to `count`, with SQL in `n` for the columns that differ."""
    table, names = model._meta.db_table, [field.column for field in model._meta.concrete_fields]
    values = ", ".join(({"id": "n"} | changed).get(name, name) for name in names)
    cursor.execute(
        f"INSERT INTO {table} ({', '.join(names)})"
        f" SELECT {values} FROM {table}, generate_series(2, {count}) n WHERE id = 1"
    )


def fill(ase):
    from django.db import connection, transaction

    from analyses.models import Analysis, Condition, Version
    from tests.support.analyses import analysis_of

    analysis_of(ase)
    with transaction.atomic(), connection.cursor() as cursor:
        clone(cursor, Condition, ANALYSES, airplane_models="'M-' || n % 100")
        clone(
            cursor,
            Analysis,
            ANALYSES,
            condition_id="n",
            head_id="n",
            priority_rating="n * 7919 % 2000 / 100.0",
            state="(ARRAY['draft', 'submitted', 'returned', 'approved'])[n / 100 % 4 + 1]",
            search="search || to_tsvector(CASE n % 100 WHEN 0 THEN 'rudder' ELSE '' END)",
        )
        clone(
            cursor,
            Version,
            ANALYSES * VERSIONS_EACH,
            analysis_id=f"(n - 1) % {ANALYSES} + 1",
            number=f"(n - 1) / {ANALYSES} + 1",
        )
    connection.cursor().execute("VACUUM ANALYZE")


def measure():
    import django

    django.setup()
    from django.test import Client
    from django.urls import path as route
    from django.views.generic import TemplateView

    from taram_site.store import database
    from taram_site.urls import urlpatterns
    from tests.support.review import person

    urlpatterns.append(route("empty/", TemplateView.as_view(template_name="base.html")))
    with database.connected():
        database.migrate(reseed=True)
        fill(person("ase"))
        client = Client(headers={"host": "localhost"})
        client.force_login(person("ase"))
        times = {path: [] for path in (TRIVIAL, *PAGES.values())}
        for _ in range(40):
            for path, taken in times.items():
                start = time.perf_counter()
                assert client.get(path).status_code == 200
                taken.append(time.perf_counter() - start)
    return {path: statistics.median(taken) for path, taken in times.items()}


if __name__ == "__main__":
    print(json.dumps(measure()))
