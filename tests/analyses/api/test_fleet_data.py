import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from analyses.record.first_version import start_analysis
from fleets.models import Snapshot
from tests.support.api import api_for
from tests.support.fleets import condition_of

pytestmark = pytest.mark.django_db
JSON = "application/json"
LIST = """MSN;Delivery date;TSN;CSN;Finding
007;03/04/2001;40000;20000;cracked
008;05/06/2002;30000;15000;
"""
ANSWERS = '{"day_first": true, "age_unit": "cycles"}'


def tables(**fields):
    return {
        "airplanes": SimpleUploadedFile("list.csv", LIST.encode()),
        "as_of": "2026-01-01",
        **fields,
    }


def test_from_a_request_to_a_snapshot_and_part_2(ase, dah, dah2):
    faa, holder, rival = api_for(ase), api_for(dah), api_for(dah2)
    condition = condition_of(ase)
    fleet = holder.post("/api/v1/fleets", {"name": "Freighters"}, JSON).json()
    asked = {
        "condition": condition.pk,
        "organization": fleet["organization_id"],
        "fleet": fleet["id"],
    }
    request = faa.post(
        "/api/v1/requests", asked | {"due": "2099-01-01", "message": "Ages"}, JSON
    ).json()
    answer = {"request": request["id"], "confidence": "high", "statement": "From records"}
    answer |= {"events": 9, "exposure": 8640000, "unit": "hours"}

    ambiguous = holder.post("/api/v1/submissions", tables(**answer))
    assert ambiguous.status_code == 422 and "03/04/2001" in ambiguous.json()["detail"]
    assert rival.post("/api/v1/submissions", tables(**answer, options=ANSWERS)).status_code == 404
    first = holder.post("/api/v1/submissions", tables(**answer, options=ANSWERS)).json()
    url = f"/api/v1/submissions/{first['id']}"
    assert holder.post(f"{url}/accept").status_code == 403
    assert (
        faa.post(f"{url}/return", {"reasons": "Add a report"}, JSON).json()["state"] == "returned"
    )
    assert holder.get(url).json()["reasons"] == "Add a report"
    assert not Snapshot.objects.exists()

    report = SimpleUploadedFile("report.txt", b"Laboratory report")
    second = holder.post(
        "/api/v1/submissions", tables(**answer, options=ANSWERS, attachments=report)
    ).json()
    assert faa.post(f"/api/v1/submissions/{second['id']}/accept").json()["state"] == "accepted"
    base = f"/api/v1/fleets/{fleet['id']}"
    airplane = holder.get(f"{base}/snapshots/1").json()["airplanes"][0]
    assert airplane == {"serial": "007", "delivered": "2001-04-03", "hours": 40000, "cycles": 20000}
    findings = faa.get(f"{base}/findings/{condition.pk}/1").json()["findings"]
    assert findings == {"007": {"finding": "cracked", "finding_age": 20000}}
    for path in (base, f"{base}/snapshots", f"{base}/snapshots/1", f"{base}/findings", url):
        assert (faa.get(path).status_code, rival.get(path).status_code) == (200, 404)
    for path in ("fleets", "requests", "submissions"):
        assert (
            rival.get(f"/api/v1/{path}").json()["count"]
            == 0
            < holder.get(f"/api/v1/{path}").json()["count"]
        )

    started = start_analysis(
        actor=ase, condition=condition, method="constant_rate", title="T", snapshots=[]
    )
    assert started.document["frequency"] == {"unit": "hours", "events": 9, "exposure": 8640000}
    assert "a list of 2 airplanes" in started.document["part2"]["dah"]["source"]


def test_an_ase_imports_directly_and_a_dah_may_not(ase, dah):
    api = api_for(ase)
    fleet = api.post(
        "/api/v1/fleets", {"name": "F", "organization": dah.organization_id}, JSON
    ).json()
    fields = {"fleet": fleet["id"], "condition": condition_of(ase).pk, "options": ANSWERS}
    assert api_for(dah).post("/api/v1/fleets/imports", tables(**fields)).status_code == 403
    bad = api.post("/api/v1/fleets/imports", tables(**fields | {"options": "[]"}))
    assert bad.json()["errors"] == [{"field": "options", "message": "Must be a JSON object."}]
    made = api.post("/api/v1/fleets/imports", tables(**fields)).json()
    assert (made["snapshot"]["count"], made["findings"]["count"]) == (2, 1)


def test_a_check_asks_an_import_remembers_and_a_mistake_is_voided(ase, dah):
    faa, condition = api_for(ase), condition_of(ase)
    checked = api_for(dah).post("/api/v1/fleets/checks", tables()).json()["airplanes"]
    assert [question["option"] for question in checked["questions"]] == ["day_first"]
    fleet = faa.post("/api/v1/fleets", {"name": "Freighters"}, JSON).json()["id"]
    target = {"fleet": fleet, "condition": condition.pk}
    for more, status in (
        ({"options": ANSWERS, "remember": True}, 201),
        ({}, 422),
        ({"remember": True}, 201),
    ):
        assert faa.post("/api/v1/fleets/imports", tables(**target, **more)).status_code == status
    assert Snapshot.objects.get(number=2).airplanes[0]["delivered"] == "2001-04-03"
    assert (
        not api_for(dah)
        .post("/api/v1/fleets/checks", tables(remember=True))
        .json()["airplanes"]["ok"]
    )
    assert faa.post(f"/api/v1/fleets/{fleet}/snapshots/2/void", {"reason": "Twice"}, JSON).json()[
        "is_void"
    ]
    listed = faa.get(f"/api/v1/fleets/{fleet}/findings").json()["items"]
    assert [(each["number"], each["is_void"]) for each in listed] == [(2, True), (1, False)]


def test_the_order_of_dates_is_remembered_for_its_own_fleet_only(ase, dah):
    faa, holder, condition = api_for(ase), api_for(dah), condition_of(ase).pk
    one, other = (holder.post("/api/v1/fleets", {"name": n}, JSON).json()["id"] for n in "AB")
    asked = {"condition": condition, "organization": dah.organization_id, "fleet": one}
    request = faa.post("/api/v1/requests", asked | {"due": "2099-01-01", "message": "Ages"}, JSON)
    answer = {"request": request.json()["id"], "confidence": "high", "statement": "From records"}
    sent = holder.post("/api/v1/submissions", tables(**answer, options=ANSWERS, remember=True))
    assert sent.status_code == 201

    def questions(fleet):
        given = tables(fleet=fleet, condition=condition, remember=True)
        checked = holder.post("/api/v1/fleets/checks", given).json()["airplanes"]
        return [each["option"] for each in checked["questions"]]

    assert (questions(one), questions(other)) == ([], ["day_first"])
