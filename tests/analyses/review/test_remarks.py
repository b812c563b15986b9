"""Which value a comment or a finding stands beside, and who sees it there."""

import pytest

from analyses.record.sharing import share
from analyses.review.comments import add_comment, resolve_comment
from analyses.review.remarks import followed, remarks_for
from tests.support import review
from tests.support.analyses import analysis_of


def chain(*names):
    return {"outcomes": [{"name": "Crash", "chain": [{"name": name} for name in names]}]}


@pytest.mark.parametrize(
    ("now", "row"), [("ABC", 1), ("BC", 0), ("XABC", 2), ("AXC", 1), ("AC", None), ("ACX", None)]
)
def test_a_comment_follows_its_row_and_never_moves_to_another(now, row):
    target = followed("input:outcomes.0.chain.1.p", chain(*"ABC"), chain(*now))
    assert target == ("" if row is None else f"input:outcomes.0.chain.{row}.p")


def test_a_finding_goes_beside_the_one_value_that_it_names(ase):
    findings = {
        "Outcome 1 › Link 1 › Probability: too low": ["input:outcomes.0.chain.0.p"],
        "fir: use 0.9": ["input:outcomes.0.fir"],
        "Part 2 › Utilization (U): cite it": ["part2:utilization"],
        "Priority rating: explain": ["result:priority_rating"],
        "Note: see the FIR": [],
        "FIR": [],
    }
    analysis = review.returned(analysis_of(ase), findings=list(findings))
    assert {each.text: each.about for each in remarks_for(ase, analysis.latest)} == findings


def test_a_dah_sees_no_remark_and_nobody_a_resolved_one(ase, dah, client_for):
    analysis = review.returned(analysis_of(ase), findings=["FIR: for us only"])
    version = analysis.latest
    comment = add_comment(actor=ase, version=version, target="input:title", text="Between us")
    share(actor=ase, version=version, organization=dah.organization)
    ours, theirs = (client_for(user).get(version.get_absolute_url()).text for user in (ase, dah))
    for text in ("for us only", "Between us", "comment-form"):
        assert text in ours and text not in theirs
    resolve_comment(actor=ase, comment=comment)
    assert [each.text for each in remarks_for(ase, version)] == ["FIR: for us only"]
