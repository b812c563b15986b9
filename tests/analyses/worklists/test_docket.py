import csv
import io
from datetime import date

import pytest

from analyses.worklists.docket import days_left
from tests.support import review
from tests.support.analyses import analysis_of, resave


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
    analysis_of(dah, title="Not the FAA's")
    written = low.latest.document["part2"] | {"dah": {"assumptions": "Borescope inspections"}}
    resave(ase, low, part2=written)
    client = client_for(carb1)

    assert titles(client) == ["High", "Low"]
    assert titles(client, state="all") == ["High", "Decided", "Low"]
    assert titles(client, state="submitted") == ["High"]
    assert titles(client, above="on") == ["High"]
    assert titles(client, q="borescope inspection") == ["Low"]
    assert titles(client, q=str(low.pk)) == ["Low"]
    assert titles(client, state="all", q="breakup") == ["Decided"]
    assert titles(client, state="all", q="cracks") == ["Decided"]
    assert titles(client, state="all", model="aves") == ["Decided"]
    assert titles(client, state="all", method="wear_out") == ["Decided"]
    for odd in ("9" * 300, "'; -- & | !(", "²", "%"):
        assert titles(client, q=odd, model=odd, state=odd, page=odd) == []


def test_pages_hold_each_analysis_once(ase, client_for, monkeypatch):
    monkeypatch.setattr("analyses.pages.review.docket.PAGE_SIZE", 2)
    for title in "ABC":
        analysis_of(ase, title=title)
    assert [titles(client_for(ase), page=page) for page in (1, 2)] == [["A", "B"], ["C"]]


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
