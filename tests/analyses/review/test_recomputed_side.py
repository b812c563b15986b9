"""What a later engine finds above a guideline stays above, whether it is answered or not."""

import csv
import io

import pytest

from analyses.record import verification
from analyses.record.versions import Refused
from analyses.review.models import Recheck
from analyses.review.rechecks import job, services
from analyses.review.records import review_record
from analyses.worklists import docket
from tests.support import review
from tests.support.analyses import justified, resave
from tests.support.upgrades import stored


def certain(document):
    """The stored results are 0. With the link that was never seen made certain, they are above."""
    for link in document["outcomes"][0]["chain"]:
        link["p"] = link["p"] or 1
    return justified(document)


@pytest.fixture
def turned(ase):
    analysis = stored(ase, "zero-of-nine", review.voted, certain)
    assert analysis.above_guideline is False
    job.run(analysis.head_id)
    return analysis


def answer(chair):
    services.answer(actor=chair, recheck=Recheck.objects.get(), text="Noted.")


def test_the_docket_reads_above_until_there_is_a_new_version(turned, ase, chair, client_for):
    client = client_for(chair)
    for flags in ("Differs after an upgrade", ""):
        page = client.get("/docket/?above=on").content.decode()
        assert "Above guideline</span>" in page and "Not above" not in page
        text = client.get("/docket.csv?above=on").content.decode("utf-8-sig")
        (row,) = csv.DictReader(io.StringIO(text))
        assert (row["Uncorrected risk above its guideline"], row["Flags"]) == ("Yes", flags)
        assert "was 0" in row["Recomputed"]
        if flags:
            answer(chair)
    resave(ase, review.returned(turned))
    (row,) = docket.rows(docket.matching())
    assert not row.is_above_recomputed and not row.recomputed


def test_the_docket_counts_from_the_shorter_mtcp(ase):
    job.run(stored(ase, "basis-mixed", review.submitted).head_id)
    (row,) = docket.rows(docket.matching())
    assert (round(row.mtcp_days), row.is_mtcp_recomputed) == (624, True)


def test_no_action_needs_a_rationale(turned, chair, client_for):
    answer(chair)
    page = client_for(chair).get(f"/analyses/{turned.pk}/review/").content.decode()
    assert "points to an AD. Recomputed by engine" in page and "points to no AD" not in page
    with pytest.raises(Refused, match=r"8\.1\.1"):
        review.decide(turned, "no_action")
    assert not review.decide(turned, "nprm", control_concurrence=True).against_guidelines


def test_the_chair_is_told_which_votes_came_first(turned, chair, client_for):
    review.cast(review.person("carb1"), turned, "concur")
    early = review_record(turned.latest).early_votes
    assert [vote.actor.username for vote in early] == ["carb2", "carb3"]
    page = client_for(chair).get(f"/analyses/{turned.pk}/review/").content.decode()
    assert f"the votes of {early[0].actor_name}; {early[1].actor_name}." in page
    assert page.count("Before the recomputation") == 2


def test_the_votes_of_an_earlier_decision_are_not_marked(ase):
    analysis = stored(ase, "basis-mixed", review.approved)
    job.run(analysis.head_id)
    assert review_record(analysis.latest).early_votes == []


def test_verify_opens_with_the_value_that_turned(ase):
    stored(ase, "basis-mixed")
    (fault,) = verification.check(recompute=True)
    opening = fault.partition(": ")[2].partition(". ")[0]
    assert opening.startswith("Control program fleet risk") and opening.endswith("(above)")
