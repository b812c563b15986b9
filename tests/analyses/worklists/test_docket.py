import csv
import io
from datetime import date

import pytest
from django.utils import timezone

from analyses.issues import handling
from analyses.meetings.models import Item, Meeting
from analyses.models import Analysis, Condition
from analyses.worklists.docket import days_left
from analyses.worklists.issues import SORTS
from tests.support import review
from tests.support.analyses import analysis_of, resave
from tests.support.fleets import request_to
from tests.support.issues import report


def titles(client, **query):
    return [row.title for row in client.get("/docket/", query).context["rows"]]


def rate(value):
    return {"unit": "hours", "rate": value}


@pytest.mark.parametrize(("today", "left"), [(1, 10), (11, 0), (12, -1)])
def test_days_left_count_from_the_analysis_date(today, left):
    assert days_left(10.9, date(2026, 1, 1), date(2026, 1, today)) == left


def test_ranking_filters_and_search(ase, dah, carb1, client_for):
    low = analysis_of(ase, title="Low", frequency=rate(1e-8))
    review.submitted(analysis_of(ase, title="High", frequency=rate(1e-4)))
    review.approved(analysis_of(ase, "handbook-c2", title="Decided"))
    analysis_of(dah, title="Reported")
    written = low.latest.document["part2"] | {"dah": {"assumptions": "Borescope inspections"}}
    resave(ase, low, part2=written)
    client = client_for(carb1)

    assert titles(client) == ["Reported", "High", "Decided", "Low"]
    assert titles(client, stage="action_under_way") == ["Decided"]
    assert titles(client, state="submitted") == ["High"]
    assert titles(client, above="on") == ["High", "Decided"]
    assert titles(client, q="borescope inspection") == ["Low"]
    assert "Low" in titles(client, q=str(low.pk))
    assert titles(client, state="all", q="breakup") == ["Decided"]
    assert titles(client, state="all", q="cracks") == ["Decided"]
    assert titles(client, state="all", model="aves") == ["Decided"]
    assert titles(client, state="all", method="wear_out") == ["Decided"]
    for odd in ("9" * 300, "'; -- & | !(", "²", "%"):
        assert titles(client, q=odd, model=odd, state=odd, page=odd, owner=odd, sort=odd) == []


def test_what_is_late_and_who_is_overloaded(ase, ase2, dah, chair, client_for):
    with review.on_day(date(2026, 1, 5)):
        report(dah, "Triage")
        planned = report(ase, "Planned", take=True)
        handling.plan(actor=ase, pk=planned.pk, next_step="Teardown", due_on=date(2026, 1, 20))
        asked = request_to(dah, ase, report(ase, "Asked", take=True))
        type(asked).objects.update(due=date(2026, 1, 25))
        before_board = review.submitted(analysis_of(ase, title="Meeting", as_of="2026-01-01"))
        meeting = Meeting.objects.create(held_on=date(2026, 2, 10))
        Item.objects.create(meeting=meeting, analysis=before_board, position=1)
        # A hundred times the rate of example C.1 leaves some weeks of MTCP.
        analysis_of(ase, title="MTCP", as_of="2025-01-01", frequency=rate(1e-4))
        report(ase, "Taken", take=True)
        handling.close(actor=ase2, pk=report(ase2, "Closed", take=True).pk, outcome="Rivets.")
        Condition.objects.update(created_at=timezone.now())
    with review.on_day(date(2026, 2, 1)):
        client = client_for(chair)
        page = client.get("/docket/", {"sort": "due"}).context
        assert [(row.title, row.step.words, row.age, row.is_late) for row in page["rows"]] == [
            ("MTCP", "Finish the analysis", 27, True),
            ("Triage", "Triage", 27, True),
            ("Planned", "Teardown", 27, True),
            ("Asked", "Data from the DAH", 27, True),
            ("Taken", "Start an analysis", 27, False),
            ("Meeting", "Board meeting", 27, False),
        ]
        assert page["rows"][4].step.due == date(2026, 2, 4)
        loads = [(e.name, e.open, e.late, e.is_overloaded) for e in page["office"].loads]
        assert loads == [("ase", 5, 3, True), ("ase2", 0, 0, False), ("No owner", 1, 1, False)]
        assert titles(client, late="on", sort="-title") == ["Triage", "Planned", "MTCP", "Asked"]
        assert titles(client, owner="none") == ["Triage"]
        assert titles(client, owner=ase2.pk) == titles(client, q="rivet", state="open") == []
        assert titles(client, q="rivet") == titles(client, stage="closed") == ["Closed"]
        assert titles(client, sort="mtcp")[:2] == ["MTCP", "Meeting"]
        for sort in SORTS:
            assert len(titles(client, sort=f"-{sort}", state="all")) == 7
        assert client.get("/docket.csv").text.count("\n") == 1 + 6


def test_pages_hold_each_analysis_once(ase, client_for, monkeypatch):
    monkeypatch.setattr("analyses.pages.review.docket.PAGE_SIZE", 2)
    for title in "ABC":
        analysis_of(ase, title=title)
    assert [titles(client_for(ase), page=page) for page in (1, 2)] == [["A", "B"], ["C"]]


def test_a_row_that_was_drawn_before_shows_each_change(ase, client_for):
    analysis, client = analysis_of(ase, frequency=rate(1e-8)), client_for(ase)
    assert "Not above" in client.get("/docket/").text
    resave(ase, analysis, frequency=rate(1e-4))
    assert "Not above" not in client.get("/docket/").text
    Analysis.objects.update(cautions=["The rate is a guess."])
    assert "The rate is a guess." in client.get("/docket/").text


def test_the_export_follows_the_filters_and_runs_no_formula(ase, client_for):
    analysis_of(ase, title="=1+1", as_of="2026-01-01")
    analysis_of(ase, "handbook-c2")
    with review.on_day(date(2026, 1, 31)):
        response = client_for(ase).get("/docket.csv", {"method": "constant_rate"})
    (row,) = csv.DictReader(io.StringIO(response.content.decode("utf-8-sig")))
    assert row["Title"] == "'=1+1"
    assert row["Days left of MTCP"] == "4762"  # example C.1's 4,792.5 days, less 30


def test_the_docket_is_for_the_faa(dah, admin_account, client_for):
    for user in (dah, admin_account):
        for path in ("/docket/", "/docket.csv"):
            assert client_for(user).get(path).status_code == 403
