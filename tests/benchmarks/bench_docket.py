"""The docket with 10,000 open issues and 100,000 versions. One real issue is multiplied in SQL."""

from functools import partial

from tests.benchmarks import store

ANALYSES, VERSIONS_EACH = 10_000, 10
PAGES = {
    "first page": "/docket/",
    "last page of all states": "/docket/?state=all&page=400",
    "search that matches 1 in 100": "/docket/?q=rudder",
    "search that matches all": "/docket/?q=capacitor",
    "model filter": "/docket/?model=M-42",
    "sorted by due date": "/docket/?sort=due",
}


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
        clone(
            cursor,
            Condition,
            ANALYSES,
            airplane_models="'M-' || n % 100",
            priority_rating="n * 7919 % 2000 / 100.0",
            stage="(ARRAY['being_analysed', 'before_board', 'being_analysed', 'action_under_way'])"
            "[n / 100 % 4 + 1]",
        )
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


def run():
    with store.running():
        from tests.support.review import person

        fill(person("ase"))
        client = store.client_of(person("ase"))
        requests = {
            f"Docket of {ANALYSES:,} issues, {name}": partial(client.get, path)
            for name, path in PAGES.items()
        }
        return store.against_a_trivial_page(client, requests)
