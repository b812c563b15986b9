from datetime import timedelta

import pytest
from django.utils import timezone

from analyses.monitoring import services
from analyses.monitoring.baselines import baseline_of
from analyses.record.versions import create_analysis
from tests.support import review
from tests.support.analyses import justified
from tests.support.api import api_for

JSON = {"content_type": "application/json"}


@pytest.fixture
def analysis(ase):
    document = justified(review.TWO_PROGRAMS | {"as_of": str(timezone.localdate())})
    return review.decided(review.voted(create_analysis(actor=ase, document=document).analysis))


def ask(analysis, dah):
    services.arrange(
        actor=analysis.owner,
        baseline=baseline_of(analysis.latest.decision.pk, 2),
        organization=dah.organization,
        subject="Pumps",
        fleet=100,
    )


def test_a_decision_is_read_with_its_actions_and_never_written(chair, analysis):
    api, late = api_for(chair), timezone.localdate() + timedelta(300)
    review.in_effect(analysis, late)
    (decision,) = api.get(f"/api/v1/decisions?condition={analysis.condition_id}").json()["items"]
    assert decision == api.get(f"/api/v1/decisions/{decision['id']}").json()
    assert decision["in_force"] and [v["choice"] for v in decision["votes"]] == ["concur"] * 3
    first, second = decision["actions"]
    assert (first["ad_number"], first["effective_on"]) == ("2026-07-01", str(late))
    assert (second["program"], second["assumed_lead_days"]) == ("final", 600)
    assert second["flags"] == [{"label": "Slip past the guideline", "acknowledged": False}]
    assert api.get("/api/v1/decisions?in_force=false").json()["count"] == 0
    assert api.post("/api/v1/decisions", {}, **JSON).status_code == 405


def test_a_dah_reports_on_the_action_that_it_was_asked_about(analysis, dah, dah2):
    ask(analysis, dah)
    api, url = api_for(dah), f"/api/v1/analyses/{analysis.pk}/reports"
    (asked,) = api.get("/api/v1/monitoring").json()["items"]
    assert (asked["action"], asked["subject"]) == (2, "Pumps")
    totals = dict.fromkeys(asked["counts"], 0) | {"as_of": asked["counts_from"], "done": 4}
    assert api.post(url, totals, **JSON).status_code == 404
    url += "?action=2"
    for field, value in (("events", None), ("cracks", 1), ("done", 101), ("event", 1)):
        refusal = api.post(url, totals | {field: value}, **JSON)
        assert (refusal.status_code, refusal.json()["errors"][0]["field"]) == (422, field)
    assert api.post(url, totals | {"program": asked["program"] + 1}, **JSON).status_code == 412
    first = api.post(url, totals, **JSON).json()
    assert api.post(url, totals, **JSON).json() == first
    api.post(url, totals | {"done": 5, "replaces": first["id"], "note": "Miscounted."}, **JSON)
    listed = [(each["done"], each["is_replaced"]) for each in api.get(url).json()["items"]]
    assert listed == [(5, False), (4, True)]
    ask(analysis, dah2)
    assert api.get(url).status_code == 404 and api_for(dah2).get(url).json()["count"] == 0
