import pytest
from django.core.exceptions import PermissionDenied

from analyses.models import State
from analyses.record.first_version import copy_analysis
from analyses.record.versions import Refused, Stale, create_analysis
from analyses.review import comments, workflow
from analyses.review.records import decision_in_force, review_record
from taram_site.accounts.models import Role
from tests.support import review
from tests.support.analyses import analysis_of, justified, resave
from tests.support.files import case


def become(user, role):
    user.role = role
    user.save()
    return user


def copy_of(user, version):
    condition = version.analysis.condition
    return copy_analysis(actor=user, original=version, condition=condition, title="Copy").analysis


def test_submission_names_what_part_2_lacks(ase):
    document = justified(case("handbook-c1"))
    document["part2"]["frequency"]["source"] = "  "
    version = create_analysis(actor=ase, document=document)
    with pytest.raises(Refused, match=r"^Part 2, Frequency \(F\): no source\.$"):
        workflow.submit(actor=ase, version=version)


def test_submission_needs_results(ase):
    document = justified(case("handbook-c1"))
    del document["frequency"]
    version = create_analysis(actor=ase, document=document, incomplete=True)
    with pytest.raises(Refused, match="no results"):
        workflow.submit(actor=ase, version=version)


def test_only_the_version_that_the_user_saw_is_submitted(ase, ase2):
    analysis = analysis_of(ase)
    seen = analysis.latest
    resave(ase2, analysis, title="Changed meanwhile")
    with pytest.raises(Stale, match="Version 2"):
        workflow.submit(actor=ase, version=seen)


@pytest.mark.parametrize("reach", [review.checking, review.submitted, review.approved])
def test_nothing_is_saved_during_or_after_review(ase, reach):
    with pytest.raises(Refused, match="cannot be edited"):
        resave(ase, reach(analysis_of(ase)), title="Changed")


def test_neither_an_author_nor_the_submitter_can_be_the_checker(ase, ase2, carb1):
    analysis, third = analysis_of(ase), review.person("ase3")
    resave(ase2, analysis, title="Second")
    for checker in (ase, ase2, third, carb1):
        with pytest.raises(Refused, match="has not worked on"):
            workflow.submit(actor=third, version=analysis.latest, checker=checker)
    assert not analysis.rounds.exists()


def test_authorship_follows_copies_up_to_the_copied_version(ase, ase2):
    later_author, copier = review.person("ase3"), review.person("ase4")
    original = analysis_of(ase)
    first = original.latest
    resave(later_author, original, title="After the copy was taken")
    analysis = review.submitted(copy_of(copier, copy_of(ase2, first).latest))

    for author in (ase, ase2):
        with pytest.raises(PermissionDenied, match="own work"):
            review.cast(become(author, Role.MEMBER), analysis)
    assert review.cast(become(later_author, Role.MEMBER), analysis).choice == "concur"


def test_a_former_owner_or_submitter_does_not_vote(ase, ase2):
    analysis, submitter = analysis_of(ase), review.person("ase3")
    workflow.reassign(actor=ase, analysis=analysis, owner=ase2)
    workflow.reassign(actor=ase, analysis=analysis, owner=ase)
    workflow.submit(actor=submitter, version=analysis.latest)
    for user in (ase2, submitter):
        with pytest.raises(PermissionDenied, match="own work"):
            review.cast(become(user, Role.MEMBER), analysis)


def test_a_reviewer_cannot_be_made_the_owner(ase, ase2, carb1):
    analysis = review.checking(analysis_of(ase))
    workflow.pass_check(actor=ase2, round=review.round_of(analysis))
    review.cast(carb1, analysis)
    for reviewer in (ase2, become(carb1, Role.ASE)):
        with pytest.raises(Refused, match="is a reviewer"):
            workflow.reassign(actor=ase, analysis=analysis, owner=reviewer)


def test_a_replaced_checker_no_longer_checks(ase, ase2):
    analysis, third = review.checking(analysis_of(ase)), review.person("ase3")
    current = review.round_of(analysis)
    workflow.change_checker(actor=ase, round=current, checker=third)
    with pytest.raises(PermissionDenied):
        workflow.pass_check(actor=ase2, round=current)
    workflow.pass_check(actor=third, round=current)
    assert review_record(analysis.latest).check.actor == third


def test_a_return_needs_a_finding(ase, chair):
    analysis = review.submitted(analysis_of(ase))
    with pytest.raises(Refused, match="at least one finding"):
        workflow.return_analysis(actor=chair, round=review.round_of(analysis), findings=["", " "])


def test_reopening_keeps_the_decision_and_needs_a_new_version(ase):
    analysis = review.approved(analysis_of(ase))
    first = analysis.latest
    as_approved = review_record(first)
    review.reopened(analysis)

    assert (analysis.state, analysis.revision) == (State.DRAFT, 2)
    assert decision_in_force(analysis) == first.decision
    with pytest.raises(Refused, match="Save a new one"):
        review.submitted(analysis)

    second = resave(ase, analysis, title="Revised")
    review.approved(analysis, "emergency_ad")
    assert second.revision == 2
    assert decision_in_force(analysis).action == "emergency_ad"
    assert review_record(first) == as_approved
    assert [step.move for step in review_record(second).steps] == ["reopen", "submit", "decide"]


def test_the_approved_record_holds_the_rounds_that_led_to_it(ase, carb1):
    analysis = review.voted(analysis_of(ase), ["dissent"])
    comments.add_comment(actor=carb1, version=analysis.latest, target="part2:time", text="Why?")
    review.returned(analysis, ["Cite the rate.", "Check the life."])
    resave(ase, analysis, title="Answered")
    record = review_record(review.approved(analysis).latest)

    assert [step.findings for step in record.returns] == [["Cite the rate.", "Check the life."]]
    assert [str(ballot.tally) for ballot in record.ballots] == [
        "0 concur, 1 dissent, 0 abstain, 0 recuse",
        "3 concur, 0 dissent, 0 abstain, 0 recuse",
    ]
    assert [(c.text, c.version_number) for c in record.open_comments] == [("Why?", 1)]


def test_comments_are_answered_and_resolved_one_by_one(ase, carb1, carb2):
    version = review.submitted(analysis_of(ase)).latest
    first, second, repeat = (
        comments.add_comment(actor=carb1, version=version, target=target, text="Source?")
        for target in ("input:outcomes.0.fir", "result:total_fleet_risk", "input:outcomes.0.fir")
    )
    assert repeat == first
    assert second.target_label == "Risk value: Total uncorrected fleet risk"
    for _ in range(2):
        comments.answer_comment(actor=ase, comment=first, text="Appendix C.")
    with pytest.raises(PermissionDenied):
        comments.resolve_comment(actor=carb2, comment=first, text="Fine by me.")
    with pytest.raises(Refused, match="Say how"):
        comments.resolve_comment(actor=ase, comment=first)
    comments.resolve_comment(actor=carb1, comment=first)
    with pytest.raises(Refused, match="has been resolved"):
        comments.answer_comment(actor=ase, comment=first, text="More.")

    assert first.answers.count() == 1
    assert review_record(version).open_comments == [second]


def test_a_comment_needs_a_target_of_its_version(ase):
    with pytest.raises(Refused, match="Pick an input"):
        comments.add_comment(
            actor=ase, version=analysis_of(ase).latest, target="part2:hazard", text="?"
        )


def test_a_decision_closes_its_comments_for_good(ase):
    analysis = analysis_of(ase)
    about = {"actor": ase, "version": analysis.latest, "target": "part2:time"}
    comment = comments.add_comment(**about, text="Before")
    review.reopened(analysis)
    with pytest.raises(Refused, match="closed the review"):
        comments.add_comment(**about, text="After")
    with pytest.raises(Refused, match="closed the review"):
        comments.resolve_comment(actor=ase, comment=comment)


def test_mail_reaches_those_concerned_and_holds_nothing_typed(
    ase, ase2, carb1, chair, dah, mail_server, run_jobs, settings
):
    def recipients():
        mail_server.clear()
        run_jobs()
        assert not any("SECRET" in message.message().as_string() for message in mail_server)
        assert all(f"/analyses/{analysis.pk}/review/" in message.body for message in mail_server)
        return sorted(message.to[0].partition("@")[0] for message in mail_server)

    settings.CARB_QUORUM = 1
    analysis = analysis_of(ase, title="SECRET", condition="SECRET")
    review.submitted(analysis, checker=ase2, note="SECRET")
    assert recipients() == ["ase2"]
    workflow.pass_check(actor=ase2, round=review.round_of(analysis), note="SECRET")
    assert recipients() == ["ase", "carb1", "chair"]
    comments.add_comment(actor=carb1, version=analysis.latest, target="part2:time", text="SECRET")
    assert recipients() == ["ase"]
    review.cast(carb1, analysis, "dissent", "SECRET")
    assert recipients() == ["chair"]
    review.returned(analysis, ["SECRET"])
    assert recipients() == ["ase", "carb1"]
