from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.template.loader import render_to_string
from procrastinate.contrib.django.models import ProcrastinateJob

from analyses.record.versions import Refused, Stale
from analyses.review import board, judging
from analyses.review.models import Decision, Vote
from analyses.review.records import review_record
from taram_site.accounts.models import Role
from tests.support import review
from tests.support.analyses import analysis_of

# Example C.1 is above the fleet guideline (0.03 against 0.02). At a tenth of its rate it is below.
BELOW = {"frequency": {"unit": "hours", "rate": 1.04e-7}}


def test_a_repeated_vote_is_one_vote_and_a_changed_one_keeps_the_old(ase, carb1):
    analysis = review.submitted(analysis_of(ase))
    assert review.cast(carb1, analysis) == review.cast(carb1, analysis)
    review.cast(carb1, analysis, "dissent", "On reflection.")
    ballot = review_record(analysis.latest).ballot
    assert [vote.choice for vote in ballot.votes] == ["dissent"]
    assert [vote.choice for vote in ballot.replaced] == ["concur"]
    assert ballot.tally.present == 1


def test_a_dissent_needs_reasons(ase, carb1):
    with pytest.raises(Refused, match="needs its reasons"):
        review.cast(carb1, review.submitted(analysis_of(ase)), "dissent", " \n")


def test_a_vote_is_bound_to_the_hash_and_the_round(ase, carb1):
    analysis = review.voted(analysis_of(ase))
    first = review.round_of(analysis)
    with pytest.raises(Stale):
        board.vote(actor=carb1, round=first, version_hash="0" * 64, choice="abstain")

    review.submitted(review.returned(analysis))  # the very same version again
    with pytest.raises(Stale):
        board.vote(actor=carb1, round=first, version_hash=first.version_hash, choice="abstain")
    with pytest.raises(Refused, match="the count is 0"):
        review.decide(analysis)
    assert set(Vote.objects.values_list("version_hash", flat=True)) == {analysis.latest.hash}


def test_an_abstention_counts_towards_the_quorum_and_a_recusal_does_not(ase, chair, settings):
    analysis = review.voted(analysis_of(ase), ["concur", "abstain", "recuse"])
    with pytest.raises(Refused, match="quorum is 3 and the count is 2"):
        review.decide(analysis)
    review.cast(chair, analysis)
    review.decide(analysis)
    settings.CARB_QUORUM = 5
    assert Decision.objects.get().quorum == 3


def test_a_recused_chair_neither_votes_nor_decides(ase, chair):
    analysis = review.voted(analysis_of(ase))
    review.cast(chair, analysis, "recuse")
    with pytest.raises(Refused, match="recused"):
        review.cast(chair, analysis)
    with pytest.raises(PermissionDenied, match="recused"):
        review.decide(analysis)


@pytest.mark.parametrize(
    ("action", "against_when_above", "against_when_below"),
    [
        ("emergency_ad", False, True),
        ("immediate_rule", False, True),
        ("nprm", False, True),
        ("saib", True, False),
        ("no_action", True, False),
    ],
)
def test_which_actions_depart_from_the_guidelines(action, against_when_above, against_when_below):
    def against(*sides):
        verdicts = [{"role": "uncorrected", "side": side} for side in sides]
        verdicts.append({"role": "control", "side": "above"})
        return judging.against_guidelines({"verdicts": verdicts}, action)

    assert against("below", "above") == against_when_above
    assert against("below", "at") == against_when_below
    assert not against(None)


@pytest.mark.parametrize(("changes", "action"), [({}, "saib"), (BELOW, "nprm")])
def test_a_decision_against_the_guidelines_needs_a_rationale(ase, changes, action):
    analysis = review.voted(analysis_of(ase, **changes))
    with pytest.raises(Refused, match=r"8\.1\.1"):
        review.decide(analysis, action, rationale=" ")
    decision = review.decide(analysis, action, rationale="Low confidence in CP.")
    assert (decision.against_guidelines, decision.against_majority) == (True, False)


@pytest.mark.parametrize(
    ("choices", "recommended"),
    [
        ("concur dissent dissent", ""),
        ("concur dissent abstain", ""),
        ("abstain abstain abstain", ""),
        ("concur concur concur", "emergency_ad"),
    ],
)
def test_a_decision_without_a_majority_needs_a_rationale(ase, choices, recommended):
    analysis = review.submitted(analysis_of(ase), recommended=recommended)
    review.voted(analysis, choices.split())
    with pytest.raises(Refused, match="majority"):
        review.decide(analysis, "nprm")
    assert review.decide(analysis, "nprm", rationale="Fleet risk.").against_majority


# 0.035 against 0.02; an interim action alone at 1.54 against 1; a residual 1.78E-7 against 1E-7.
@pytest.mark.parametrize(
    "name", ["handbook-c2", "verdicts/interim-only-second-accident", "spar-repeat-inspection"]
)
def test_a_control_program_above_its_guideline_needs_concurrence(ase, name):
    analysis = review.voted(analysis_of(ase, name))
    with pytest.raises(Refused, match=r"8\.1\.4"):
        review.decide(analysis, rationale="A rationale is not concurrence.")
    assert not Decision.objects.exists()
    assert review.decide(analysis, control_concurrence=True).control_concurrence


def test_the_decision_is_dated_between_submission_and_today(ase):
    with review.on_day(date(2026, 3, 2)):
        analysis = review.voted(analysis_of(ase))
    with review.on_day(date(2026, 3, 9)):
        for day in (1, 10):
            with pytest.raises(Refused, match="between 2026-03-02"):
                review.decide(analysis, decided_on=date(2026, 3, day))
        assert review.decide(analysis, decided_on=date(2026, 3, 4)).decided_on == date(2026, 3, 4)


def test_approval_queues_the_pdf(ase, chair):
    decision = review.approved(analysis_of(ase)).latest.decision
    assert decision.chair == chair
    assert {
        "function": "analyses.reports.exports.order_approved",
        "arguments": {"decision_id": decision.pk},
    } in [job.args for job in ProcrastinateJob.objects.all()]


def test_names_and_roles_print_as_they_were(ase, carb3):
    analysis = review.approved(analysis_of(ase), choices=["concur", "concur", "dissent"])
    carb3.first_name, carb3.role = "Renamed", Role.ADMIN
    carb3.save()
    printed = render_to_string(
        "analyses/review/record.html", {"review": review_record(analysis.latest)}
    )
    assert "carb3 (CARB member)" in printed
    assert "The rate is understated." in printed
    assert "Renamed" not in printed
    assert "<form" not in printed
