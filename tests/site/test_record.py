"""Raw SQL against every sealed table, and what `taram verify` makes of it once it gets through."""

import io
import json
from contextlib import suppress

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection, transaction

from analyses.models import Analysis, Share
from fleets.models import Fleet
from fleets.record.snapshots import amend_fleet
from taram_site.accounts.services import save_organization
from taram_site.audit import notes
from taram_site.audit.models import SEAL_TRIGGERS, Sealed
from taram_site.audit.notes import guarded_models
from tests.support.analyses import resave

SEALED = [model for model in apps.get_models() if issubclass(model, Sealed)]
# Table, change, and what the report must call the row.
TAMPERING = [
    ("analyses_version", "document = jsonb_set(document, '{as_of}', '\"2001-01-01\"')", "version"),
    ("analyses_version", "reason = 'Another'", "version"),
    ("analyses_result", "values = jsonb_set(values, '{priority_rating}', '0')", "result"),
    ("fleets_snapshot", "airplanes = jsonb_set(airplanes, '{0,cycles}', '1')", "snapshot"),
    ("fleets_findingset", "findings = '{}'", "finding set"),
    ("review_cautionanswer", "text = 'Another'", "caution answer"),
    ("review_recheck", "differs = NOT differs", "recheck"),
    ("review_vote", "choice = 'concur'", "vote"),
    ("review_decision", "action = 'no_action'", "decision"),
    ("review_decision", "decided_on = decided_on + 1", "decision"),
    ("reports_approvedpdf", "content = content || ' '::bytea", "approved PDF"),
    ("source_files_sourcefile", "content = content || ' '::bytea", "source file"),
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
    """Even with both of the trigger library's ways round a trigger in force."""
    table, names = model._meta.db_table, ",".join(each.get_pgid(model) for each in SEAL_TRIGGERS)
    connection.cursor().execute(
        f"SET LOCAL pgtrigger.ignore = '{{{names}}}';"
        "CREATE OR REPLACE FUNCTION _pgtrigger_should_ignore(trigger_name name)"
        " RETURNS boolean AS 'SELECT true' LANGUAGE sql"
    )
    assert model.objects.exists(), "tests/support/world.py must make one of these"
    for sql in ("UPDATE {} SET id = id", "DELETE FROM {}", "TRUNCATE {} CASCADE"):
        with pytest.raises(IntegrityError, match=f"{table} is sealed"), transaction.atomic():
            connection.cursor().execute(sql.format(table))


def test_the_whole_store_verifies_and_recomputes():
    found = problems("--recompute")  # Two versions hold results that engine 2 has corrected.
    assert len(found) == 2 and all("differs from engine 1.0.0" in each for each in found)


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


RIVAL = "(SELECT organization_id FROM accounts_user WHERE username = 'dah2')"
# Table, column and new value. The first row that this changes is changed.
EDITS = [
    ("analyses_analysis", "copied_from_id", "(SELECT max(id) FROM analyses_version)"),
    ("analyses_analysis", "organization_id", "NULL"),
    ("analyses_analysis", "organization_id", RIVAL),
    ("analyses_analysis", "condition_id", "(SELECT max(id) FROM analyses_condition)"),
    ("analyses_analysis", "method", "'caam'"),
    ("analyses_condition", "organization_id", RIVAL),
    ("analyses_condition", "owner_id", "NULL"),
    ("analyses_condition", "closed_at", "now()"),
    ("analyses_condition", "merged_into_id", "(SELECT max(id) FROM analyses_condition)"),
    ("analyses_condition", "outcome", "'Another'"),
    ("analyses_condition", "lesson", "'Another'"),
    ("analyses_share", "organization_id", RIVAL),
    ("analyses_share", "version_id", "(SELECT min(id) FROM analyses_version)"),
    ("fleets_fleet", "organization_id", RIVAL),
    ("fleets_fleet", "organization_id", "NULL"),
    ("fleets_datarequest", "organization_id", RIVAL),
    ("fleets_datarequest", "condition_id", "(SELECT max(id) FROM analyses_condition)"),
    ("fleets_datarequest", "fleet_id", "NULL"),
    ("accounts_user", "role", "'chair'"),
    ("accounts_user", "is_active", "false"),
    ("accounts_user", "email", "'other@example.org'"),
    ("accounts_user", "username", "'other'"),
    ("accounts_user", "epoch", "7"),
    ("accounts_user", "organization_id", f"CASE role WHEN 'dah' THEN {RIVAL} END"),
    ("accounts_apitoken", "user_id", "(SELECT min(id) FROM accounts_user)"),
    ("accounts_apitoken", "hash", "'0'"),
    ("accounts_apitoken", "expires_at", "NULL"),
    ("accounts_apitoken", "revoked_at", "now()"),
]


def edit(table, column, value):
    first = f"SELECT min(id) FROM {table} WHERE {column} IS DISTINCT FROM {value}"
    return as_the_owner(
        table, f"UPDATE {table} SET {column} = {value} WHERE id = ({first}) RETURNING id"
    )


def test_verify_names_each_edit_of_what_access_rests_on():
    for table, column, value in EDITS:
        with transaction.atomic():
            key = edit(table, column, value)
            model = next(each for each in guarded_models() if each._meta.db_table == table)
            ((found, fault),) = notes.faults(model)
            assert (found, fault.split()[1]) == (key, column.removesuffix("_id"))
            transaction.set_rollback(True)
    guarded = {(m._meta.db_table, name) for m in guarded_models() for name in m.GUARDED}
    assert guarded - {each[:2] for each in EDITS} == {("accounts_organization", "name")}


def test_verify_reports_edited_added_and_deleted_rows(world):
    cursor, draft, rival = connection.cursor(), world.rows["draft"], world.dah2.organization
    rival.name = "Renamed"
    save_organization(rival, actor=world.people["admin"])
    cursor.execute("UPDATE accounts_organization SET name = 'Other' WHERE id = %s", [rival.pk])
    cursor.execute("UPDATE analyses_analysis SET revision = 2 WHERE id = %s", [draft.pk])
    gone = Share.objects.first().pk
    Share.objects.filter(pk=gone).delete()
    added = Share.objects.create(version=draft.latest, organization=rival).pk
    assert set(problems()) == {
        f"organization {rival.pk} (table accounts_organization):"
        " its name is Other, but on record Renamed",
        f"share {added} (table analyses_share): added without an audit event",
        f"share {gone} (table analyses_share): deleted without an audit event",
        f"Analysis {draft.pk}: its revision is 2, but on record 1.",
    }


def test_later_work_on_a_row_does_not_vouch_for_an_edit(world):
    draft, fleet, rival = world.rows["draft"], world.rows["fleet"], world.dah2.organization
    Analysis.objects.filter(pk=draft.pk).update(copied_from=world.rows["own"].latest)
    Fleet.objects.filter(pk=fleet.pk).update(organization=rival)
    resave(world.ase, Analysis.objects.get(pk=draft.pk), title="Later")
    amend_fleet(actor=world.ase, fleet=fleet, name="Renamed", organization=rival)
    assert sorted(line.split(": its ")[1].split()[0] for line in problems()) == [
        "copied_from",
        "organization",
    ]
