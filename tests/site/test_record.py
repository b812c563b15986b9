"""Raw SQL against every sealed table, and what `taram verify` makes of it once it gets through."""

import io
import json
from contextlib import suppress

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from taram_site.audit.models import Sealed

SEALED = [model for model in apps.get_models() if issubclass(model, Sealed)]
# Table, change, and what the report must call the row.
TAMPERING = [
    ("analyses_version", "document = jsonb_set(document, '{as_of}', '\"2001-01-01\"')", "version"),
    ("analyses_version", "reason = 'Another'", "version"),
    ("analyses_result", "values = jsonb_set(values, '{priority_rating}', '0')", "result"),
    ("fleets_snapshot", "airplanes = jsonb_set(airplanes, '{0,cycles}', '1')", "snapshot"),
    ("fleets_findingset", "findings = '{}'", "finding set"),
    ("review_vote", "choice = 'concur'", "vote"),
    ("review_decision", "action = 'no_action'", "decision"),
    ("review_decision", "decided_on = decided_on + 1", "decision"),
    ("reports_approvedpdf", "content = content || ' '::bytea", "approved PDF"),
    ("monitoring_report", "cracks = cracks + 1", "report"),
]


def problems(*options):
    output = io.StringIO()
    with suppress(SystemExit):
        call_command("verify", "--json", *options, stdout=output)
    return json.loads(output.getvalue())["problems"]


def as_the_owner(table, statement):
    """Turn the triggers off, act, and turn them on again to leave no other trace."""
    with connection.cursor() as cursor:
        cursor.execute(f"ALTER TABLE {table} DISABLE TRIGGER USER")
        cursor.execute(statement)
        (key,) = cursor.fetchone()
        cursor.execute(f"ALTER TABLE {table} ENABLE TRIGGER USER")
    return key


@pytest.fixture(autouse=True)
def settled(world):
    """PostgreSQL will not alter or truncate a table whose foreign keys are still to be checked."""
    connection.cursor().execute("SET CONSTRAINTS ALL IMMEDIATE")


@pytest.mark.parametrize("model", SEALED, ids=lambda model: model._meta.label)
def test_the_database_refuses_to_update_delete_or_truncate(model):
    table = model._meta.db_table
    assert model.objects.exists(), "tests/support/world.py must make one of these"
    for sql in ("UPDATE {} SET id = id", "DELETE FROM {}", "TRUNCATE {} CASCADE"):
        with pytest.raises(IntegrityError, match=f"{table} is sealed"), transaction.atomic():
            connection.cursor().execute(sql.format(table))


def test_the_whole_store_verifies_and_recomputes():
    assert problems("--recompute") == []


@pytest.mark.parametrize(("table", "change", "noun"), TAMPERING)
def test_verify_names_the_altered_row(table, change, noun):
    first = f"SELECT min(id) FROM {table}"
    key = as_the_owner(table, f"UPDATE {table} SET {change} WHERE id = ({first}) RETURNING id")
    named = [line.partition(" since")[0] for line in problems() if "(table" in line]
    assert named == [f"{noun} {key} (table {table}): altered"]


def test_verify_names_a_deleted_dissent():
    key = as_the_owner(
        "review_vote", "DELETE FROM review_vote WHERE choice = 'dissent' RETURNING id"
    )
    (problem,) = problems()
    assert problem.startswith(f"vote {key} (table review_vote): deleted")


@pytest.mark.parametrize(
    ("name", "forged", "true"), [("draft", "approved", "draft"), ("shared", "draft", "approved")]
)
def test_verify_finds_a_state_that_the_review_does_not_bear_out(world, name, forged, true):
    pk = world.rows[name].pk
    connection.cursor().execute(
        "UPDATE analyses_analysis SET state = %s WHERE id = %s", [forged, pk]
    )
    assert problems() == [f"Analysis {pk}: its state is {forged}, but its review leaves it {true}."]


def test_verify_finds_a_reassignment_undone(world):
    pk, was, now = world.rows["reopened"].pk, world.ase.pk, world.people["ase2"].pk
    connection.cursor().execute(
        "UPDATE analyses_analysis SET owner_id = %s WHERE id = %s", [was, pk]
    )
    assert problems() == [f"Analysis {pk}: its owner is account {was}, but on record {now}."]
