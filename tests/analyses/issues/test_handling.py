from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from analyses.issues import actions, handling, reporting
from analyses.issues.attachments import attach
from analyses.issues.models import ActionLine
from analyses.models import Condition
from analyses.monitoring.baselines import baseline_of
from analyses.monitoring.milestones import Entry, record_milestones
from analyses.record.versions import Refused, create_analysis
from analyses.review import workflow
from analyses.worklists import issues, timeline
from taram_site.audit import verification
from taram_site.audit.models import Note
from tests.support import review
from tests.support.analyses import analysis_of, justified, resave
from tests.support.fleets import request_to
from tests.support.issues import analysed, issue, report


def test_a_report_is_mailed_and_waits_in_every_engineers_inbox(
    dah, ase, ase2, carb1, client_for, mail_server, run_jobs
):
    with review.on_day(date(2026, 3, 2)):
        usual, urgent = report(dah, "Usual"), report(dah, "Pylon pin", urgent=True)
    run_jobs()
    assert {mail.to[0] for mail in mail_server} == {ase.email, ase2.email}
    assert f"Issue {urgent.pk}: A new urgent report" in mail_server[-1].subject
    assert "Pylon" not in mail_server[-1].message().as_string()
    (tray,) = client_for(ase2).get("/inbox/").context["issue_trays"]
    assert [(row.pk, *row.step[:2]) for row in tray.rows] == [
        (urgent.pk, "Triage", date(2026, 3, 3)),
        (usual.pk, "Triage", date(2026, 3, 9)),
    ]


def test_the_stage_follows_the_record(dah, ase, ase2):
    condition = report(dah)

    def now():
        found = issue(condition)
        return found.stage, found.step and found.step.words

    analysed(dah, condition)
    assert now() == ("reported", "Triage")
    handling.take(actor=ase, pk=condition.pk)
    assert now() == ("being_analysed", "Start an analysis")
    with pytest.raises(Refused, match="ase has taken this on"):
        handling.take(actor=ase2, pk=condition.pk)
    spare, analysis = analysed(ase, condition), analysed(ase, condition)
    handling.plan(actor=ase, pk=condition.pk, next_step="Teardown", due_on=date(2026, 2, 1))
    assert now() == ("being_analysed", "Teardown")
    review.submitted(analysis)
    assert now() == ("before_board", "The board's decision")
    review.approved(analysis, "emergency_ad")
    assert now() == ("action_under_way", "AD issued")
    today, action = timezone.localdate(), analysis.latest.decision.actions.get()
    issued = {"issued": Entry(reached_on=today, reference="2026-01-51")}
    record_milestones(actor=ase, action=action, entries=issued)
    assert now() == ("action_under_way", "AD effective")
    assert issue(condition).actions == ["Emergency AD (2026-01-51)"]
    record_milestones(actor=ase, action=action, entries={"effective": Entry(reached_on=today)})
    assert now() == ("action_under_way", "Arrange the monitoring")
    with pytest.raises(Refused, match=f"Withdraw analysis {spare.pk} first"):
        handling.close(actor=ase, pk=condition.pk, outcome="Done.")
    review.withdrawn(spare)
    handling.close(actor=ase, pk=condition.pk, outcome="Done.", lesson="Shot-peen the track.")
    assert now() == ("closed", None)
    review.reopened(analysis)
    assert now() == ("being_analysed", "Finish the analysis")
    told = [(each.what, each.note) for each in timeline.entries(condition)][::-1]
    assert told[0][0] == "Recorded the condition"
    assert (f"Analysis {analysis.pk}: the board decided: Emergency AD", "As discussed.") in told
    assert ("Closed the issue", "Done.\nLesson learned: Shot-peen the track.") in told
    assert list(verification.problems()) == []


def test_the_issue_and_its_analyses_change_hands_together(ase, ase2, dah):
    condition = report(dah)
    analysis = analysed(ase, condition)
    assert issue(condition).owner_id == ase.pk
    workflow.reassign(actor=ase, analysis=analysis, owner=ase2)
    assert issue(condition).owner_id == ase2.pk
    handling.assign(actor=ase2, pk=condition.pk, owner=ase)
    assert review.fresh(analysis).owner == ase
    checker = review.person("ase3")
    review.checking(analysis, checker)
    handling.assign(actor=ase, pk=condition.pk, owner=checker)
    assert (issue(condition).owner_id, review.fresh(analysis).owner) == (checker.pk, ase)


def test_nothing_that_waits_is_closed_from_sight(ase, dah):
    asked = report(ase, take=True)
    request_to(dah, ase, asked)
    with pytest.raises(Refused, match="cancel data request"):
        handling.close(actor=ase, pk=asked.pk, outcome="Done.")
    silent = review.approved(analysis_of(ase), decided_on=date(2026, 1, 5))
    baseline_of(silent.latest.decision.pk)
    with review.on_day(date(2036, 1, 1)), pytest.raises(Refused, match="has a flag"):
        handling.close(actor=ase, pk=silent.condition_id, outcome="Done.")


def test_an_issue_answers_for_the_reports_merged_into_it(ase, dah):
    kept, merged = report(ase, take=True), report(dah, "Rollers", airplane_models="B-7")
    asked = request_to(dah, ase, merged)
    handling.merge(actor=ase, pk=merged.pk, into=kept.pk)
    handling.plan(actor=ase, pk=kept.pk, next_step="", due_on=None)
    assert issue(kept).step[:2] == ("Data from the DAH", asked.due)
    assert list(issues.matching(model="B-7")) == list(issues.matching(q="rollers")) == [kept]
    with pytest.raises(Refused, match=f"cancel data request {asked.pk}"):
        handling.close(actor=ase, pk=kept.pk, outcome="Done.")


def test_closing_names_all_that_is_awaited_and_offers_the_last_lesson(ase, client_for):
    analysis = review.decided(
        review.voted(create_analysis(actor=ase, document=justified(review.TWO_PROGRAMS)).analysis),
        review.BOTH,
    )
    handling.close(actor=ase, pk=analysis.condition_id, outcome="Done.", lesson="Peen it.")
    handling.reopen(actor=ase, pk=analysis.condition_id, reason="News.")
    page = client_for(ase).get(f"{analysis.condition.get_absolute_url()}close/")
    assert "Still awaited: AD issued; NPRM published." in page.text and "Peen it." in page.text


def test_merging(dah, dah2, ase, client_for):
    first, second, third = report(dah, "First"), report(dah2, "Second"), report(dah2, "Third")
    attach(actor=dah2, condition=third, contents=[("photo.jpg", b"1")])
    handling.merge(actor=ase, pk=third.pk, into=second.pk)
    for into, refusal in ((third.pk, "was merged into"), (first.pk, "itself"), (10**20, "is no")):
        with pytest.raises(Refused, match=refusal):
            handling.merge(actor=ase, pk=first.pk, into=into)
    handling.merge(actor=ase, pk=second.pk, into=first.pk)
    assert set(first.merged.all()) == {second, third}
    assert [issue(each).stage for each in (first, second)] == ["being_analysed", "closed"]
    assert "photo.jpg" in client_for(ase).get(first.get_absolute_url()).text

    mine, theirs = (client_for(user) for user in (dah, dah2))
    assert theirs.get(first.get_absolute_url()).status_code == 404
    page = theirs.get(third.get_absolute_url()).text
    assert "Taken on by the FAA" in page and "erged" not in page and "First</" not in page
    page = mine.get(first.get_absolute_url()).text
    assert "photo.jpg" not in page and "Second" not in page and "erged" not in page

    handling.reopen(actor=ase, pk=third.pk, reason="Another cause.")
    assert issue(third).stage == "reported"
    assert list(verification.problems()) == []


def test_a_recurrence_or_news_from_the_dah_reopens_an_issue(dah, ase):
    old = report(dah)
    for news in (
        lambda: reporting.correct(actor=dah, pk=old.pk, description="Now a fracture."),
        lambda: attach(actor=dah, condition=old, contents=[("lab.pdf", b"1")]),
        lambda: handling.merge(actor=ase, pk=report(dah).pk, into=old.pk),
        lambda: request_to(dah, ase, old.merged.get()),
    ):
        assert handling.close(actor=ase, pk=old.pk, outcome="Cosmetic.").stage == "closed"
        news()
        assert issue(old).stage != "closed"


def test_a_corrected_title_reaches_the_drafts_that_have_it(ase, dah):
    condition = report(dah, "Flap trak")
    titles = ("Flap trak", "Flap trak, best case", "Flap traks", "Its own")
    drafts = [analysed(ase, condition, title=title) for title in titles]
    drafts += [review.submitted(analysed(ase, condition)), analysed(dah, condition)]
    reporting.correct(actor=ase, pk=condition.pk, title="Flap track")
    assert [review.fresh(each).latest.title for each in drafts] == [
        "Flap track", "Flap track, best case", "Flap traks", "Its own", "Flap trak", "Flap trak",
    ]  # fmt: skip
    assert drafts[0].versions.get(number=1).title == "Flap trak"


def test_a_foreign_product(ase, dah, client_for):
    condition, client = report(dah), client_for(ase)
    typed = {"state_of_design": "Ruritania", "foreign_action": "AD 7", "stance": "other_period"}
    url = f"{condition.get_absolute_url()}foreign/"
    assert "differs, and why" in client.post(url, typed).context["form"].errors["__all__"][0]
    assert "Unilateral" in client.post(url, typed | {"difference": "Sooner."}, follow=True).text
    assert "Ruritania" not in client_for(dah).get(condition.get_absolute_url()).text
    with pytest.raises(PermissionDenied):
        handling.record_foreign_action(actor=dah, pk=condition.pk, state_of_design="")


def test_attachments_come_back_whole_and_once(ase, dah, client_for, monkeypatch):
    condition, client = report(dah), client_for(dah)

    def send(*names):
        files = [SimpleUploadedFile(name, b"<html>\0") for name in names]
        return client.post(f"{condition.get_absolute_url()}attach/", {"attachments": files})

    send("a.html", "b.html"), send("a.html")
    first, _ = condition.attachments.all()
    served = client_for(ase).get(first.get_absolute_url())
    assert (served.content, served["Content-Type"]) == (b"<html>\0", "application/octet-stream")
    monkeypatch.setattr("fleets.importing.MAX_BYTES", 3)
    assert [send(*names).status_code for names in ((), ["c"])] == [422, 422]
    assert condition.attachments.count() == 2


def test_similar_conditions_and_their_lessons(ase, dah, dah2, client_for):
    old = report(dah, "Track", "Fatigue cracks in the outboard flap track, found in service.")
    report(dah, "Galley", "Smoke from a galley oven, found in service.")
    handling.close(actor=ase, pk=old.pk, outcome="Peened zirconium.", lesson="Avoid sharp fillets.")

    def suggested(user, text):
        return client_for(user).post("/conditions/similar/", {"description": text})

    typed = "A cracked flap track's roller \\ & | ' was found in service"
    page = suggested(ase, typed)
    assert page.context["similar"] == [(old, "Track")] and "Avoid sharp fillets" in page.text
    page = suggested(dah, typed)
    assert page.context["similar"] == [(old, "Track")]
    assert "fillets" not in page.text and "Closed" not in page.text
    assert suggested(ase, "peened zirconium").context["similar"]
    for user, text in ((dah, "peened zirconium"), (dah2, typed), (ase, "the"), (ase, "")):
        assert suggested(user, text).context["similar"] == []


def test_stored_conditions_get_what_their_analyses_give_them(ase, dah):
    waiting, taken = report(dah, ""), report(dah, "")
    resave(ase, analysed(ase, taken), title="The FAA's own words")
    decided = review.approved(analysis_of(ase, title="Decided")).condition
    Condition.objects.update(title="", owner=None, stage="reported", mtcp_ends=None, search=None)
    ActionLine.objects.all().delete()
    import_module("analyses.issues.migrations.0002_existing_conditions").adopt(apps, None)
    actions.catch_up()
    assert [(each.stage, each.owner, each.title) for each in Condition.objects.reverse()] == [
        ("reported", None, ""),
        ("being_analysed", ase, ""),
        ("action_under_way", ase, "Decided"),
    ]
    assert (issue(waiting).is_late, issue(decided).actions) == (False, ["NPRM"])


def test_stored_work_that_had_ended_stays_off_the_docket(ase, dah, monkeypatch):
    withdrawn, asked, mixed = (review.withdrawn(analysis_of(ase)).condition for _ in range(3))
    request_to(dah, ase, asked), analysed(ase, mixed)
    idle, acting = (review.approved(analysis_of(ase), a).condition for a in ("no_action", "saib"))
    migration = import_module("analyses.issues.migrations.0004_ended_work")
    migration.close_ended(apps, None)
    assert issues.matching().count() == 5
    monkeypatch.setattr(Note.objects, "exists", lambda: False)
    migration.close_ended(apps, None)
    assert set(issues.matching()) == {asked, mixed, acting}
    assert "withdrawn" in issue(withdrawn).outcome and "no action" in issue(idle).outcome
