import hashlib
import json
import re
import stat
from pathlib import Path
from zipfile import ZipFile

import psycopg
import pytest

from taram_site.environment import SetupError
from taram_site.store.backup import back_up
from taram_site.store.restore import restore

FILL = r"""
from taram_site.accounts.demo import create_demo_accounts
from taram_site.jobs.services import start_job
(ase, _), *_ = create_demo_accounts()
start_job(kind="tests.support.plan", owner=ase, title="\\N\t\n\\. β", payload={"chunks": 2})
"""
#: Opens each version's pages, and prints the digest of each approved PDF as it is served.
OPEN_EVERY_VERSION = """
import hashlib
from django.test import Client
from django.urls import reverse
from analyses.models import Analysis, Share, Version
from analyses.worklists.docket import matching
assert Share.objects.exists() and not Version.objects.filter(provenance=None).exists()
for each in Analysis.objects.filter(organization=None):
    assert each in matching(q=each.title, state="all")
    assert each.condition.owner_id and each.condition.stage != "reported"
from analyses.worklists import issues
assert any(each.actions for each in issues.rows(issues.matching()))
from analyses.models import Version
from taram_site.accounts.models import User
client, served = Client(headers={"host": "localhost"}), []
client.force_login(User.objects.get(username="ase"))
for version in Version.objects.all():
    url = version.get_absolute_url()
    for page in (version.analysis.get_absolute_url(), url, url + "studies/", url + "file/"):
        assert client.get(page, follow=True).status_code == 200, page
    if hasattr(version, "decision"):
        kinds = [action.kind for action in version.decision.actions.order_by("number")]
        assert kinds == [version.decision.action] or (len(kinds) > 1 and SEVERAL_ACTIONS)
        for page in ("review/", "actions/1/", "monitoring/"):
            assert client.get(version.analysis.get_absolute_url() + page).status_code == 200, page
        pdf = client.get(reverse("reports:pdf", args=[version.analysis_id, version.number]))
        served.append(hashlib.sha256(pdf.content).hexdigest())
print(*sorted(served))
"""
#: Backups made by earlier releases. Every later release must restore them.
OLD_STORES = sorted(Path(__file__).with_name("releases").glob("*.zip"))


def contents(site):
    """Every row of every table, read without the code under test."""
    with psycopg.connect(site.environment["DATABASE_URL"]) as connection:
        names = connection.execute("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")
        return {
            name: sorted(connection.execute(f"SELECT t::text FROM {name} t"))
            for (name,) in names.fetchall()
            if name != "django_migrations"
        }


def test_restores_every_row_and_refuses_a_used_store(install, tmp_path):
    original, copy = install(migrated=True), install(migrated=True)
    file = tmp_path / "store backup.zip"
    original.python(FILL)
    head = json.loads(original.output("backup", file, "--json"))["head"]
    assert stat.S_IMODE(file.stat().st_mode) == 0o600

    copy.output("migrate", "--skip-checks")  # A store that was never used is still empty.
    copy.output("restore", file)
    assert contents(copy) == contents(original)
    copy.output("createadmin", "second")  # Sequences and the chain carry on.
    assert "intact" in copy.output("verify", "--head", head)

    before = contents(copy)
    again = copy.run("restore", file)
    assert (again.returncode, "not empty" in again.stderr) == (2, True)
    assert contents(copy) == before


def test_restores_a_backup_made_before_a_migration(install, tmp_path):
    older, newer, file = install(migrated=True), install(), tmp_path / "older.zip"
    older.output("createadmin", "first")
    older.output("migrate", "--skip-checks", "axes", "0005")
    older.output("backup", file)
    newer.output("restore", file)
    assert "[ ]" not in newer.output("showmigrations", "--skip-checks")
    assert contents(newer)["accounts_user"] == contents(older)["accounts_user"]


@pytest.mark.parametrize("file", OLD_STORES, ids=lambda file: file.stem)
def test_a_released_store_opens_whole_and_keeps_its_pdfs_byte_for_byte(install, file, tmp_path):
    first, second, again = install(), install(), tmp_path / "again.zip"
    head = json.loads(first.output("restore", file, "--json"))["head"]
    first.output("backup", again)
    second.output("restore", again)
    assert "intact" in second.output("verify", "--head", head)
    with ZipFile(file) as released:
        kept = re.findall(rb"x(25504446[0-9a-f]+)", released.read("tables/reports_approvedpdf.tsv"))
    digests = sorted(hashlib.sha256(bytes.fromhex(pdf.decode())).hexdigest() for pdf in kept)
    program = f"SEVERAL_ACTIONS = {file.stem != '0.1.0'}{OPEN_EVERY_VERSION}"
    assert digests and second.python(program).split() == digests


@pytest.fixture
def backup(ase, tmp_path):
    back_up(tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


@pytest.mark.parametrize(
    "damage",
    [lambda data: data[:-100], lambda data: data[:200] + bytes(2000) + data[2200:], lambda _: b""],
)
def test_refuses_a_damaged_file(backup, damage):
    backup.write_bytes(damage(backup.read_bytes()))
    with pytest.raises(SetupError, match="damaged"):
        restore(backup)


def test_refuses_a_backup_from_a_later_release(backup, tmp_path):
    with ZipFile(backup) as old, ZipFile(tmp_path / "later.zip", "w") as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b'"0001_initial"', b'"0999_later"'))
    with pytest.raises(SetupError, match="upgrade first"):
        restore(tmp_path / "later.zip")


def test_replaces_only_a_backup(backup, tmp_path):
    assert back_up(backup).rows > 0
    notes = tmp_path / "notes.txt"
    notes.write_text("keep")
    with pytest.raises(SetupError, match="not a backup"):
        back_up(notes)
    assert notes.read_text() == "keep"
