import html
import json

import pytest
from django.test import Client
from django.utils import timezone
from pydantic import TypeAdapter

from analyses.engine.results import Results
from analyses.models import Analysis, Version
from analyses.record.sharing import share
from tests.support.analyses import analysis_of, resave
from tests.support.api import api_for
from tests.support.files import case, expected

pytestmark = pytest.mark.django_db
URL = "/api/v1/analyses"
JSON = "application/json"


@pytest.mark.parametrize("name", ["handbook-c1", "spar-weibayes"])
def test_create_read_and_save(ase, name):
    api = api_for(ase)
    created = api.post(URL, case(name), JSON)
    assert (created.status_code, created.json()["version"]) == (201, 1)
    risk = created.json()["results"]["individual_risk"]
    assert risk == pytest.approx(expected(name)["individual_risk"], rel=1e-6, abs=0)
    url = created["Location"]
    read = api.get(url)
    assert (read.json()["state"], read.json()["analysis"]) == ("draft", case(name))
    changed, tag = case(name) | {"title": "Changed"}, {"If-Match": read["ETag"]}
    assert api.put(url, changed, JSON).status_code == 428
    assert api.put(url, changed, JSON, headers={"If-Match": '"other"'}).status_code == 412
    assert api.put(url, changed, JSON, headers=tag).json()["version"] == 2
    assert api.put(url, changed, JSON, headers=tag).status_code == 412
    assert api.get(f"{url}/versions/1").json()["analysis"] == case(name)
    assert api.get(f"{url}/versions/1/pdf").content.startswith(b"%PDF")


def c1(**changes):
    return json.dumps(case("handbook-c1") | changes)


@pytest.mark.parametrize(
    ("body", "field"),
    [
        (c1(outcomes=[{"name": "Crash", "fir": 1.1}]), "outcomes.0.fir"),
        (c1(outcomes=[{"name": "Crash", "fir": float("nan")}]), "outcomes.0.fir"),
        (c1(outcomes=[]), "outcomes"),
        (c1(colour="red"), "colour"),
        (c1(title="a\0b"), "title"),
        (c1(title="\ud800"), "title"),
        (c1(part2={"nonsense": {}}), "part2.nonsense"),
        (c1(part2={"a\0": {}}), "part2.a\0"),
        (
            c1(subfleets=[{"airplanes": {"snapshot": 10**30, "findings": []}}]),
            "subfleets.0.airplanes",
        ),
        (c1(method=["x"]), "method"),
        ("[1]", ""),
        ("{", ""),
    ],
    ids=range(12),
)
def test_bad_input_is_a_422_that_names_its_field(ase, body, field):
    response = api_for(ase).post(URL, body, JSON)
    assert response.status_code == 422
    assert field in [fault["field"] for fault in response.json()["errors"]]
    assert not Analysis.objects.exists()


def test_an_incomplete_draft_is_saved_only_on_request(dah):
    document = {key: value for key, value in case("handbook-c1").items() if key != "outcomes"}
    saved = api_for(dah).post(f"{URL}?incomplete=true", document, JSON).json()
    assert (saved["results"], saved["missing"][0]["field"]) == (None, "outcomes")


def test_a_null_is_stored_as_a_key_left_out(ase, client_for):
    document = case("spar-weibayes") | {"part2": None, "control_program": None}
    document["subfleets"][0]["airplanes"][0]["finding"] = None
    saved = api_for(ase).post(URL, document, JSON).json()
    assert "control_program" not in saved["analysis"]
    assert "finding" not in saved["analysis"]["subfleets"][0]["airplanes"][0]
    assert client_for(ase).get(f"/analyses/{saved['id']}/").status_code == 200


def test_a_token_is_needed_and_can_be_revoked(ase, client_for):
    api = api_for(ase)
    assert api.get(URL).status_code == 200
    assert Client().get(URL).status_code == client_for(ase).get(URL).status_code == 401
    ase.tokens.update(revoked_at=timezone.now())
    assert api.get(URL).status_code == 401


def test_the_log_names_the_tokens_owner(ase, caplog):
    api_for(ase).get(URL)
    assert f"user={ase.pk} " in caplog.text


def test_only_an_ase_or_a_dah_creates(carb1, chair, admin_account):
    for user in (carb1, chair, admin_account):
        assert api_for(user).post(URL, case("handbook-c1"), JSON).status_code == 403


def test_lists_are_paged_and_hold_only_what_may_be_seen(
    ase, dah, dah2, django_assert_max_num_queries
):
    ours, theirs = analysis_of(ase), analysis_of(dah)
    share(
        actor=ase, version=resave(ase, ours, reason="Deliberation"), organization=dah.organization
    )
    resave(ase, ours, title="Unshared")
    api = api_for(ase)
    with django_assert_max_num_queries(3):
        page = api.get(f"{URL}?limit=1&offset=1").json()
    assert (page["count"], [item["title"] for item in page["items"]]) == (2, ["Unshared"])
    seen = api_for(dah).get(URL).json()["items"]
    assert [(i["id"], i["version"], i["state"], i["reason"]) for i in seen] == [
        (theirs.pk, 1, "draft", ""),
        (ours.pk, 2, "with_faa", ""),
    ]
    rival = api_for(dah2)
    assert rival.get(URL).json() == {"count": 0, "items": []}
    assert rival.get(f"{URL}/{theirs.pk}").content == rival.get(f"{URL}/999999").content


def test_results_are_sent_as_stored_whatever_their_declared_type(ase, monkeypatch):
    analysis = analysis_of(ase)
    stored = analysis.latest.results | {"retired_key": [1], "mtcp_days": "12", "occurrences": 3}
    monkeypatch.setattr(Version, "results", stored)
    sent = api_for(ase).get(f"{URL}/{analysis.pk}").json()["results"]
    assert json.dumps(sent) == json.dumps(stored)


def test_the_documentation_shows_the_results():
    schemas = Client().get("/api/v1/openapi.json").json()["components"]["schemas"]
    kinds = [each.get("$ref") for each in schemas["Whole"]["properties"]["results"]["anyOf"]]
    assert kinds == [*(f"#/components/schemas/{m}Results" for m in ("Taram", "Caam")), None]
    declared = TypeAdapter(Results).json_schema()["$defs"]
    for name, schema in declared.items():  # A namesake elsewhere in the API would displace one.
        assert schemas[name]["properties"].keys() == schema["properties"].keys()
    page = Client().get("/api/v1/docs").text
    assert [name for name in declared if f'id="schema-{name}"' not in page] == []
    assert 'object from "fatalities", "weighted_events" to number' in html.unescape(page)


def test_the_documentation_lists_the_routes():
    assert f"{URL}/{{pk}}" in Client().get("/api/v1/openapi.json").json()["paths"]
