from datetime import date

import pytest

from analyses.monitoring.baselines import baseline_of
from analyses.review import verification as review_verification
from analyses.review.rules import Case
from analyses.worklists.inbox import issue_trays_of, trays_of
from fleets.record.submissions import open_requests_for
from taram_site.accounts.forms import PersonForm
from taram_site.audit import verification
from tests.support import review
from tests.support.analyses import analysis_of
from tests.support.fleets import request_to
from tests.support.issues import issue, report

LATER = date(2036, 1, 1)


@pytest.fixture
def work(ase, ase2, dah, chair):
    """All of it is `ase`'s, but for the analysis that `ase` is checking."""
    flagged = review.approved(analysis_of(ase, title="Secret"), decided_on=date(2026, 1, 5))
    baseline_of(flagged.latest.decision.pk)
    bare = report(ase, take=True)
    return {
        "flagged": flagged,
        "draft": analysis_of(ase),
        "checked": review.checking(analysis_of(ase), ase2),
        "checking": review.checking(analysis_of(ase2), ase),
        "bare": bare,
        "request": request_to(dah, ase, bare),
    }


@pytest.fixture
def change(admin_account, client_for):
    def post(person, **changes):
        seen = PersonForm(instance=person, actor=admin_account).initial["seen"]
        data = {"seen": seen, "role": person.role, "email": person.email} | changes
        return client_for(admin_account).post(f"/accounts/people/{person.pk}/", data, follow=True)

    return post


def inbox(user):
    with review.on_day(LATER):
        trays = [*issue_trays_of(user), *trays_of(user)]
    return {tray.title: {row.pk for row in tray.rows} for tray in trays}


def test_closing_lists_the_work_and_hands_it_on(work, ase, ase2, admin_account, client_for, change):
    third = review.person("ase3")
    page = client_for(admin_account).get(f"/accounts/people/{ase.pk}/")
    listed = dict(page.context["form"].work)
    assert listed["Analyses"] == [work[name].pk for name in ("flagged", "draft", "checked")]
    assert listed["Independent checks"] == [work["checking"].pk]
    assert len(listed["Open issues"]) == 4 and "Secret" not in page.text
    assert "Close the account" in change(ase, successor=ase2.pk, is_active="on").text

    text = change(ase, successor=ase2.pk).text
    assert f"Analysis {work['checked'].pk} went to ase3" in text
    assert Case(review.fresh(work["checking"])).checker_id == third.pk
    assert review.fresh(work["draft"]).owner == ase2
    assert issue(work["bare"]).owner_id == ase2.pk
    assert inbox(ase2)["Flagged by monitoring"] == {work["flagged"].pk}
    assert (list(open_requests_for(ase2)), list(open_requests_for(third))) == (
        [work["request"]],
        [],
    )
    assert [*verification.problems(), *review_verification.check(False)] == []


@pytest.mark.parametrize("changes", [{}, {"is_active": "on", "role": "member"}])
def test_without_a_successor_the_work_is_in_every_inbox(work, ase, ase2, chair, change, changes):
    assert "Nobody has taken over" in change(ase, **changes).text
    analyses = {work[name].pk for name in ("flagged", "draft", "checked", "checking")}
    for user in (ase2, chair):
        assert inbox(user)["To reassign: the owner or the checker has left"] == analyses
        assert work["bare"].pk in inbox(user)["Issues whose owner has left"]
    assert list(open_requests_for(ase2)) == [work["request"]]


def test_a_dahs_last_account(ase, dah, admin_account, client_for, change):
    request = request_to(dah, ase, report(dah))
    page = client_for(admin_account).get(f"/accounts/people/{dah.pk}/")
    assert page.context["only_theirs"] == [("Data requests to answer", [request.pk])]
    change(dah, organization=dah.organization_id)
    assert "Has no open account" in client_for(ase).get("/inbox/").text
