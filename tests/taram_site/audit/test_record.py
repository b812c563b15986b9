import datetime as dt
import json
from concurrent.futures import ThreadPoolExecutor
from io import StringIO

import pytest
from django.apps import apps
from django.core.management import call_command
from django.db import IntegrityError, connection, models, transaction

from taram_site.accounts.models import User
from taram_site.audit.log import events_for, head, record
from taram_site.audit.models import SEAL_TRIGGERS, AuditEvent, Sealed
from taram_site.audit.verification import problems

SEALED = [model for model in apps.get_models() if issubclass(model, Sealed)]


def sql(statement):
    with connection.cursor() as cursor:
        cursor.execute(statement)


def behind_the_triggers(table, statement):
    connection.check_constraints()
    sql(f"ALTER TABLE {table} DISABLE TRIGGER USER; {statement}")
    connection.check_constraints()
    sql(f"ALTER TABLE {table} ENABLE TRIGGER USER")


@pytest.fixture
def exhibit(ase):
    """A sealed row of a model with its own Meta, saved with values that the database converts."""

    class Exhibit(Sealed):
        pdf = models.BinaryField()
        results = models.JSONField()
        day = models.DateField()
        made = models.DateTimeField(auto_now_add=True)

        class Meta:
            app_label = "audit"

    with connection.schema_editor() as editor:
        editor.create_model(Exhibit)
    for trigger in SEAL_TRIGGERS:
        trigger.install(Exhibit)
    row = Exhibit.objects.create(pdf=b"%PDF\0\xff", results={"n": 1e22, 2: -0.0}, day="2025-01-02")
    record(actor=ase, action="exhibit.filed", subject=row, seals=[row], on=dt.date(2025, 1, 2))
    yield row
    for trigger in SEAL_TRIGGERS:
        trigger.unregister(Exhibit)
    del apps.all_models["audit"]["exhibit"]
    apps.clear_cache()


@pytest.fixture
def chain(ase):
    return [record(actor=ase, action="noted", subject=ase, number=n) for n in range(3)]


@pytest.mark.parametrize(
    "statement", ["UPDATE {} SET id = id", "DELETE FROM {}", "TRUNCATE {} CASCADE"]
)
@pytest.mark.parametrize("table", ["audit_exhibit", "audit_auditevent"])
def test_database_refuses_changes(exhibit, table, statement):
    connection.check_constraints()
    with pytest.raises(IntegrityError, match="is sealed"), transaction.atomic():
        sql(statement.format(table))


def test_untouched_record_verifies(exhibit, chain):
    assert list(problems(noted_head=head())) == []
    (event,) = events_for(exhibit)
    assert (event.actor_name, event.actor_role) == ("ase", "ase")
    assert event.details == {"on": "2025-01-02"}


@pytest.mark.parametrize(
    ("statement", "finding"),
    [
        ("UPDATE audit_exhibit SET pdf = 'other'", "1 (table audit_exhibit): altered"),
        ("UPDATE audit_exhibit SET results = '{}'", "1 (table audit_exhibit): altered"),
        ("UPDATE audit_exhibit SET made = made + '1 microsecond'", "altered"),
        ("DELETE FROM audit_exhibit", "1 (table audit_exhibit): deleted"),
        ("INSERT INTO audit_exhibit VALUES (9, '', '1', now(), now())", "9 (table audit_exh"),
    ],
)
def test_finds_a_changed_row(exhibit, statement, finding):
    behind_the_triggers("audit_exhibit", statement)
    (problem,) = problems()
    assert finding in problem


def test_a_column_added_later_leaves_the_seal_whole(exhibit):
    field = models.IntegerField(default=7)
    field.contribute_to_class(type(exhibit), "added")
    with connection.schema_editor() as editor:
        editor.add_field(type(exhibit), field)
    assert list(problems()) == []


@pytest.mark.parametrize(
    "change",
    ["details = '{}'", "actor_id = NULL", "actor_name = 'x'", "created_at = '2000-01-01'",
     "subject_id = '0'", "seals = '[1]'"],
)  # fmt: skip
def test_finds_an_altered_event(chain, change):
    middle = chain[1].id
    behind_the_triggers(
        "audit_auditevent", f"UPDATE audit_auditevent SET {change} WHERE id={middle}"
    )
    assert f"audit event {middle} (noted): altered since it was written" in problems()


def test_finds_an_event_rehashed_after_a_change(chain):
    forged = chain[1]
    forged.action = "forged"
    change = f"action = 'forged', hash = '{forged.computed_hash()}'"
    behind_the_triggers(
        "audit_auditevent", f"UPDATE audit_auditevent SET {change} WHERE id = {forged.id}"
    )
    assert list(problems()) == [f"{chain[2]}: does not follow from the event before it"]


def test_finds_a_gap(chain):
    behind_the_triggers("audit_auditevent", f"DELETE FROM audit_auditevent WHERE id={chain[1].id}")
    assert list(problems()) == [f"{chain[2]}: the events between {chain[0].id} and it are missing"]


def test_only_a_noted_head_shows_a_shortened_or_rewritten_log(chain, ase):
    noted = head()
    behind_the_triggers("audit_auditevent", f"DELETE FROM audit_auditevent WHERE id={noted[0]}")
    assert list(problems()) == []
    assert "cut short" in next(problems(noted_head=noted))
    record(actor=ase, action="instead", subject=ase)
    assert "rewritten" in next(problems(noted_head=noted))


@pytest.mark.parametrize("model", SEALED, ids=lambda model: model._meta.label)
def test_finds_disabled_triggers(db, model):
    sql(f"ALTER TABLE {model._meta.db_table} DISABLE TRIGGER USER")
    assert [line.split(":")[0] for line in problems()] == [f"table {model._meta.db_table}"] * 2


def test_finds_a_hollowed_trigger(db):
    name = SEAL_TRIGGERS[0].get_pgid(AuditEvent)
    sql(
        f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger"
        " AS 'BEGIN RETURN NEW; END' LANGUAGE plpgsql"
    )
    assert name in next(problems())


@pytest.mark.parametrize(
    "replaced",
    [
        "UPDATE OR DELETE ON {} FOR EACH ROW WHEN (false)",
        "DELETE ON {} FOR EACH ROW",
        "UPDATE OF id OR DELETE ON {} FOR EACH ROW",
    ],
)
def test_finds_a_narrowed_trigger(db, replaced):
    name, table = SEAL_TRIGGERS[0].get_pgid(AuditEvent), "audit_auditevent"
    sql(f"DROP TRIGGER {name} ON {table}")
    sql(f"CREATE TRIGGER {name} BEFORE {replaced.format(table)} EXECUTE FUNCTION {name}()")
    assert name in next(problems())


def failing_check(recompute):
    yield f"version 1: differs (recompute={recompute})"


def test_command_runs_the_apps_checks(chain, settings):
    settings.VERIFY_CHECKS = [f"{__name__}.failing_check"]
    out = StringIO()
    with pytest.raises(SystemExit) as stop:
        call_command("verify", "--recompute", "--json", stdout=out)
    assert stop.value.code == 1
    assert json.loads(out.getvalue()) == {
        "ok": False,
        "head": f"{chain[2].id}:{chain[2].hash}",
        "problems": ["version 1: differs (recompute=True)"],
        "remarks": [],
    }


def test_needs_the_callers_transaction(transactional_db, ase):
    with pytest.raises(transaction.TransactionManagementError):
        record(actor=ase, action="noted", subject=ase)


def test_racing_writers_make_one_chain_and_no_deadlock(transactional_db, ase):
    def write(thread):
        for _ in range(10):
            with transaction.atomic():
                if thread % 2:  # Holds the row that every event's foreign key refers to.
                    User.objects.select_for_update().get(pk=ase.pk)
                record(actor=ase, action="noted", subject=ase)
        connection.close()

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(4)))
    assert events_for(ase).count() == 40
    assert list(problems()) == []
