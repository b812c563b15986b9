"""After an upgrade. The stored results were computed by release 0.1.0."""

import io
import json

import pytest
from django.core.exceptions import PermissionDenied
from django.core.management import call_command

from analyses.engine import ENGINE_VERSION, compute
from analyses.models import Result
from analyses.record.sharing import share
from analyses.record.versions import Refused
from analyses.reports.brief import brief_outline
from analyses.reports.standing import within_the_faa
from analyses.reports.worksheet import worksheet_outline
from analyses.review import workflow
from analyses.review.models import Recheck
from analyses.review.rechecks import differences, job, services
from analyses.worklists import docket, inbox
from taram_site.jobs.models import Job
from tests.support import review
from tests.support.analyses import analysis_of, justified, resave
from tests.support.files import ROOT, case
from tests.support.upgrades import before_the_upgrade, stored

TRAY = "Recomputed after an upgrade"


@pytest.fixture
def upgrade(run_jobs, monkeypatch):
    """The workers' first round. A decision's own PDF and forecast are beside the point here."""
    monkeypatch.setattr("analyses.review.board.defer", lambda *_, **__: None)

    def run():
        job.queue()
        run_jobs()

    return run


def flagged():
    return [row.pk for row in docket.rows(docket.matching(flagged=True))]


def tray(user):
    return [row.pk for each in inbox.trays_of(user) if each.title == TRAY for row in each.rows]


def test_a_decision_that_turns_is_flagged_with_both_values(upgrade, ase, ase2, chair, client_for):
    turned, same = (stored(ase, name, review.approved) for name in ("basis-mixed", "handbook-c1"))
    record = list(Result.objects.order_by("pk").values())
    printed = worksheet_outline(turned.latest, within_the_faa(turned.latest))
    upgrade()

    assert flagged() == tray(ase) == tray(chair) == [turned.pk]
    assert tray(ase2) == tray(review.person("carb1")) == []
    client = client_for(chair)
    for page in ("/docket/", "/docket.csv", "/inbox/", turned.latest.get_absolute_url()):
        text = client.get(page).content.decode()
        assert all(value in text for value in ("0.0172", "4.39", "1,050", "623")), page
    assert "4.39" in brief_outline(turned.latest)
    assert "Recomputed: above" in brief_outline(turned.latest)
    assert "Engine 2" not in client.get(same.latest.get_absolute_url()).content.decode()
    assert list(Result.objects.order_by("pk").values()) == record
    assert worksheet_outline(turned.latest, within_the_faa(turned.latest)) == printed


def test_each_version_that_matters_is_recomputed_once(upgrade, ase):
    states = (lambda a: a, review.checking, review.submitted, review.returned, review.approved)
    due = [stored(ase, "handbook-c1", state).head_id for state in states]
    gone = stored(ase, "handbook-c1", review.withdrawn)
    resave(ase, stored(ase, "handbook-c1"))
    analysis_of(ase)
    job.queue()
    upgrade()
    upgrade()
    assert sorted(Recheck.objects.values_list("version", flat=True)) == due

    review.reopened(gone)
    upgrade()
    assert Recheck.objects.last().version == gone.latest


def test_a_drafts_flag_ends_with_a_new_version(upgrade, ase, chair):
    draft = stored(ase, "basis-mixed")
    with pytest.raises(Refused, match=r"does not confirm .* Save a new version"):
        review.submitted(draft)
    upgrade()
    assert (flagged(), tray(chair)) == ([draft.pk], [])
    resave(ase, draft)
    assert flagged() == []
    assert review.submitted(draft).state == "submitted"


def test_a_decisions_flag_ends_with_the_next_decision(upgrade, ase, client_for):
    analysis = stored(ase, "basis-mixed", review.approved)
    upgrade()
    resave(ase, review.reopened(analysis))
    assert flagged() == [analysis.pk]
    page = client_for(ase).get(analysis.get_absolute_url()).content.decode()
    assert "gives version 1 a different result" in page
    review.approved(analysis)
    assert flagged() == []


def test_the_chair_answers_before_deciding(upgrade, ase, chair, client_for):
    analysis = stored(ase, "basis-mixed", review.voted)
    with pytest.raises(Refused, match="does not confirm"):
        review.decide(analysis)
    upgrade()
    found = Recheck.objects.get()
    with pytest.raises(PermissionDenied):
        services.answer(actor=ase, recheck=found, text="Mine.")
    form = {"act": "recheck", "recheck": found.pk, "text": "The AD will be tightened."}
    page = client_for(chair).post(f"/analyses/{analysis.pk}/review/", form, follow=True)
    assert "The AD will be tightened." in page.content.decode()
    assert flagged() == tray(chair) == []
    with pytest.raises(Refused, match="needs no answer"):
        services.answer(actor=chair, recheck=found, text="Again.")

    with pytest.raises(Refused, match=r"8\.1\.4"):  # The program is above only as recomputed.
        review.decide(analysis)
    review.decide(analysis, control_concurrence=True)
    version = review.fresh(analysis).latest
    printed = worksheet_outline(version, within_the_faa(version))
    assert "4.39" in printed and "The AD will be tightened." in printed


def test_a_new_caution_is_shown_and_must_be_answered(upgrade, ase, dah, client_for):
    draft = stored(ase, "zero-of-nine")
    share(actor=ase, version=draft.latest, organization=dah.organization)
    (old,) = draft.latest.warnings
    address = draft.latest.get_absolute_url()
    assert old["message"] in client_for(ase).get(address).content.decode()
    assert old["message"] in brief_outline(draft.latest)
    upgrade()

    assert (flagged(), tray(ase)) == ([], [draft.pk])
    for page in ("/docket/", address):
        assert "uncertainty study" in client_for(ase).get(page).content.decode()
    shared = client_for(dah).get(address).content.decode()
    assert old["message"] in shared and "Engine 2" not in shared and "engine 2" not in shared
    with pytest.raises(Refused, match="Answer each caution"):
        workflow.submit(actor=ase, version=draft.latest)
    assert "Weighed, number 1." in brief_outline(review.submitted(draft).latest)


def test_an_unchanged_draft_is_submitted_before_any_worker_has_run(ase):
    draft = stored(ase, "handbook-c1")
    assert workflow.submit(actor=ase, version=draft.latest).number == 1
    assert not Recheck.objects.get().differs


def test_a_file_that_no_longer_computes_is_flagged(upgrade, ase):
    stored(ase, "handbook-c1", change=lambda file: file | {"frequency": {"unit": "weeks"}})
    upgrade()
    (row,) = docket.rows(docket.matching(flagged=True))
    assert row.flags == ["Can no longer be computed"]
    assert "frequency" in row.recomputed[0]


def simulated(**changes):
    return lambda file: justified(file | {"simulation": file["simulation"] | changes})


def test_another_sample_is_no_difference_but_another_model_is(upgrade, ase):
    """The program's level 4 risk factor is so near its guideline that the seed picks its side."""
    kept = case("stored-0.1.0/caam-simulation")
    noisy = next(
        change
        for change in (simulated(seed=seed) for seed in range(20))
        if differences.between(kept["results"], compute(change(kept["document"])))
    )
    stored(ase, "caam-simulation", change=noisy)
    other = stored(ase, "caam-simulation", change=simulated(initiation={"beta": 3, "eta": 50_000}))
    upgrade()
    assert (Recheck.objects.count(), flagged()) == (2, [other.pk])


def test_a_long_simulation_is_one_job(upgrade, ase, monkeypatch):
    monkeypatch.setattr(job, "SECONDS_ON_SAVE", 0)
    analysis = stored(ase, "caam-simulation")
    assert "not yet recomputed" in " ".join(workflow.obstacles(analysis.latest))
    job.run(analysis.head_id)
    upgrade()
    assert Job.objects.get(kind=job.__name__).state == "done"
    assert not Recheck.objects.get().differs


def test_the_owner_and_the_chair_are_told(upgrade, ase, chair, mail_server):
    for person in (ase, chair):
        person.email = f"{person.username}@example.org"
        person.save()
    with before_the_upgrade():
        stored(ase, "basis-mixed", review.approved)
    upgrade()
    told = [mail.to[0] for mail in mail_server if "upgrade" in mail.subject]
    assert sorted(told) == [ase.email, chair.email]


def test_the_command_does_it_by_hand(ase):
    analysis = stored(ase, "basis-mixed")
    call_command("recheck", stdout=(first := io.StringIO()))
    assert f"Analysis {analysis.pk}, version 1" in first.getvalue()
    assert "was 0.0172 weighted events, below 0.02; now 4.39 fatalities" in first.getvalue()
    call_command("recheck", "--json", stdout=(again := io.StringIO()))
    report = json.loads(again.getvalue())
    assert (report["recomputed"], len(report["findings"])) == (0, 1)


WORK = """
from procrastinate.contrib.django.models import ProcrastinateJob
from analyses.review.rechecks.queries import due
from taram_site.jobs.tasks import call
queued = ProcrastinateJob.objects.filter(args__function__endswith="rechecks.job.run")
print(due().count(), len({call(**task.args) or str(task.args) for task in queued}))
"""


def test_restoring_the_released_store_queues_the_work(install):
    site = install()
    backup = ROOT / "tests/taram_site/store/releases/0.1.0.zip"
    head = json.loads(site.output("restore", backup, "--json"))["head"]
    due, queued = map(int, site.python(WORK).split())
    assert due == queued > 0
    report = json.loads(site.output("recheck", "--json"))
    assert report["engine"] == ENGINE_VERSION
    assert [each["failure"] for each in report["findings"] if each["failure"]] == []
    assert "intact" in site.output("verify", "--head", head)
