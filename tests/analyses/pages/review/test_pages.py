import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import escape

from analyses.record.sharing import share
from analyses.review import comments, workflow
from analyses.review.models import Vote
from taram_site.accounts.models import Role
from tests.support import review
from tests.support.analyses import analysis_of, resave
from tests.support.fleets import request_to, submission_of

MARKUP = '<img src=x onerror="alert(1)">{{ 7|add:7 }}{version}'


def page(analysis, name="review"):
    return f"/analyses/{analysis.pk}/{name}/"


def seen(analysis):
    """The hidden fields of the review page as it is now."""
    current = review.round_of(review.fresh(analysis))
    version = analysis.latest
    return {
        "version": version.number,
        "hash": version.hash,
        "round": current.number if current else "",
    }


def trays(client):
    return {t.title: [r.title for r in t.rows] for t in client.get("/inbox/").context["trays"]}


def test_each_role_lands_on_what_awaits_it(ase, ase2, carb1, carb2, chair, dah, dah2, client_for):
    analysis_of(ase, title="Draft")
    review.checking(analysis_of(ase, title="Check"))
    review.submitted(review.returned(review.voted(analysis_of(ase, title="Again"))))
    review.voted(analysis_of(ase, title="Board"), ["concur"])
    review.returned(analysis_of(ase, title="Back"))
    analysis_of(dah, title="Ours")

    theirs = {"DAH drafts that no engineer has copied": ["Ours"]}
    assert trays(client_for(ase)) == theirs | {
        "Returned to you": ["Back"],
        "Your drafts": ["Draft"],
        "Your analyses in review": ["Check", "Again", "Board"],
    }
    assert trays(client_for(ase2)) == theirs | {"Awaiting your check": ["Check"]}
    assert trays(client_for(carb1)) == {
        "Awaiting your vote": ["Again"],
        "Voted, awaiting the decision": ["Board"],
    }
    assert trays(client_for(chair)) == {"Before the board, for your decision": ["Again", "Board"]}
    assert trays(client_for(dah)) == {"Your organization's drafts": ["Ours"]}
    assert "Nothing awaits you" in client_for(dah2).get("/inbox/").text
    ase.role = Role.MEMBER
    ase.save()
    assert trays(client_for(ase)) == {}


def test_the_inbox_follows_a_data_request(ase, dah, dah2, carb1, client_for):
    def told(row):
        link = f'href="{row.get_absolute_url()}"'
        return [u for u in (ase, dah, dah2, carb1) if link in client_for(u).get("/inbox/").text]

    request = request_to(dah, ase)
    assert told(request) == [ase, dah]
    submission = submission_of(dah, request=request, events=3, exposure=1e6, unit="hours")
    assert (told(request), told(submission)) == ([], [ase, dah])


def test_a_dah_sees_shared_versions_and_no_deliberation(ase, dah, dah2, admin_account, client_for):
    analysis = analysis_of(ase, title="SECRET first")
    shared = resave(ase, analysis, title="Shared title", reason="SECRET reason")
    share(actor=ase, version=shared, organization=dah.organization)
    resave(ase, analysis, title="SECRET third")
    review.voted(analysis)
    client, compare = client_for(dah), page(analysis, "compare")

    for path in ("/inbox/", compare):
        text = client.get(path).text
        assert "Shared title" in text
        assert "SECRET" not in text
        assert "Before the board" not in text
    for query in ("?before=1", "?after=3", "?before=x", "?before=" + "9" * 30):
        response = client.get(compare + query)
        assert response.status_code == 404
        assert "SECRET" not in response.text
    for user in (dah, dah2, admin_account):
        for name in ("review", "history", "versions/2/review"):
            assert client_for(user).get(page(analysis, name)).status_code == 404
        vote = seen(analysis) | {"act": "vote", "choice": "concur"}
        assert client_for(user).post(page(analysis), vote).status_code == 404
    assert client_for(dah2).get(compare).status_code == 404


def test_a_dah_has_the_history_of_its_own_draft_without_the_trail(dah, dah2, ase, client_for):
    analysis, rival = analysis_of(dah), analysis_of(dah2)
    resave(dah, analysis, reason="New rate")
    text = client_for(dah).get(page(analysis, "history")).text
    assert "New rate" in text
    assert analysis.latest.hash in text
    assert "Audit trail" not in text
    assert client_for(dah).get(page(analysis, "compare"), {"other": rival.pk}).status_code == 404
    assert client_for(ase).get(page(analysis)).status_code == 404


def test_paged_history_shows_each_event_once(ase, client_for, monkeypatch):
    monkeypatch.setattr("analyses.pages.review.history.PAGE_SIZE", 1)
    analysis = review.returned(analysis_of(ase))
    resave(ase, analysis, title="Second")
    review.withdrawn(analysis)
    pages = [client_for(ase).get(page(analysis, "history"), {"page": n}) for n in (1, 2)]
    assert [[words for *_, words in each.context["trail"]] for each in pages] == [
        ["Withdrew the analysis", "Saved version 2"],
        [
            "Returned version 1 from the board",
            "Submitted version 1 to the board",
            "Saved version 1",
            "Recorded the condition",
        ],
    ]


def test_flagged_rows_are_shown_and_do_not_block(ase, carb1, client_for):
    analysis = analysis_of(ase)
    resave(ase, analysis, frequency={"unit": "hours", "rate": 2e-6})
    flag = "Frequency (F)</a>: it was written for other inputs"
    assert flag in client_for(ase).get(page(analysis)).text
    client_for(ase).post(page(analysis), seen(analysis) | {"act": "submit"})
    assert review.fresh(analysis).state == "submitted"
    assert flag in client_for(carb1).get(page(analysis)).text


def test_a_refusal_keeps_what_was_typed(ase, carb1, chair, client_for):
    analysis = review.voted(analysis_of(ase, "handbook-c2"))
    before = seen(analysis)
    decision = {"act": "decide", "action": "nprm", "rationale": "My long rationale"}
    for extra, status in (({"decided_on": "1/2/26"}, 422), ({"decided_on": "2001-01-01"}, 409)):
        response = client_for(chair).post(page(analysis), before | decision | extra)
        assert response.status_code == status
        assert "My long rationale</textarea>" in response.text

    review.returned(analysis)
    dissent = before | {"act": "vote", "choice": "dissent", "reasons": "My long dissent"}
    response = client_for(carb1).post(page(analysis), dissent)
    assert response.status_code == 409
    assert "You typed:</strong> My long dissent" in response.text

    review.submitted(analysis)
    for stale in (dissent, dissent | {"round": ""}):
        response = client_for(carb1).post(page(analysis), stale)
        assert response.status_code == 409
        assert "My long dissent</textarea>" in response.text
    assert not Vote.objects.filter(choice="dissent").exists()
    assert client_for(ase).post(page(analysis), dissent | seen(analysis)).status_code == 403


def test_markup_stays_text_through_every_form(ase, ase2, carb1, chair, client_for, settings):
    settings.CARB_QUORUM = 1
    analysis, third = analysis_of(ase, title=MARKUP), review.person("ase3")
    carb1.first_name = MARKUP
    carb1.save()

    def post(user, act, **fields):
        response = client_for(user).post(page(analysis), seen(analysis) | {"act": act} | fields)
        assert response.status_code == 302, response.context["failed"].errors

    post(ase, "submit", checker=third.pk, note=MARKUP)
    post(ase, "change_checker", checker=ase2.pk)
    post(ase2, "fail_check", findings=MARKUP)
    resave(ase, analysis, reason=MARKUP, condition=MARKUP)
    post(ase, "submit", checker=ase2.pk)
    post(ase2, "pass_check", note=MARKUP)
    post(carb1, "comment", target="part2:time", text=MARKUP)
    comment = analysis.latest.comments.get().pk
    post(ase, "reply", comment=comment, text=MARKUP)
    post(ase, "reply", comment=comment, text=MARKUP, resolve="on")
    post(carb1, "vote", choice="dissent", reasons=MARKUP)
    today = review.round_of(analysis).created_at.date()
    post(chair, "decide", action="saib", rationale=MARKUP, decided_on=today)
    post(chair, "reassign", owner=third.pk, reason=MARKUP)
    post(ase, "reopen", reason=MARKUP + "reopened")
    post(third, "withdraw", reason=MARKUP)

    names = ("review", "history", "compare", "versions/1/review", "versions/2/review")
    for path in ("/docket/?state=all", *(page(analysis, name) for name in names)):
        text = client_for(chair).get(path).text
        assert escape(MARKUP) in text
        assert "<img src=x" not in text
    text = client_for(chair).get(page(analysis)).text
    assert "The decision departs from the risk guidelines" in text
    assert escape(MARKUP + "reopened") in text


@pytest.mark.parametrize("viewer", ["ase", "carb1"])
def test_query_counts_do_not_grow_with_the_lists(viewer, ase, client_for):
    analysis, client = analysis_of(ase), client_for(review.person(viewer))
    paths = ["/inbox/", "/docket/", "/docket.csv", page(analysis), page(analysis, "history")]

    def grow():
        review.submitted(analysis_of(ase))
        review.returned(review.voted(analysis))
        version = resave(ase, analysis, title="Again")
        comment = comments.add_comment(actor=ase, version=version, target="part2:time", text="?")
        comments.answer_comment(actor=ase, comment=comment, text="!")
        workflow.submit(actor=ase, version=version)
        counts = []
        for path in paths:
            with CaptureQueriesContext(connection) as queries:
                assert client.get(path).status_code == 200
            counts.append(len(queries))
        return counts

    assert grow() == grow()


def test_an_engine_analysis_takes_the_same_route(ase, chair, client_for):
    airplane = analysis_of(ase)
    engine = review.approved(analysis_of(ase, "caam-appendix-e"))
    client = client_for(chair)
    assert "Decision on version 1" in client.get(page(engine)).text
    assert (
        "Engine or APU (CAAM)" in client.get(page(airplane, "compare"), {"other": engine.pk}).text
    )
    listed = client.get("/docket/?state=all").context["rows"]
    assert [row.pk for row in listed] == [airplane.condition_id, engine.condition_id]
