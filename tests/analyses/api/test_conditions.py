import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from tests.support.analyses import analysis_of
from tests.support.api import api_for
from tests.support.fleets import request_to

URL, JSON = "/api/v1/conditions", "application/json"
REPORT = {"title": "Pylon pin", "description": "A fuse pin was found cracked."}


def test_from_a_report_to_a_closed_issue(dah, ase, ase2):
    theirs, ours = api_for(dah), api_for(ase)
    made = theirs.post(URL, REPORT, JSON)
    pk = made.json()["id"]
    assert (made.status_code, made["Location"], made.json()["taken_on"]) == (
        201,
        f"{URL}/{pk}",
        False,
    )

    def stages(**query):
        items = ours.get("/api/v1/docket", query).json()["items"]
        return [(item["condition"], item["stage"]) for item in items]

    def act(name, **sent):
        return ours.post(f"{URL}/{pk}/{name}", sent, JSON)

    assert stages() == [(pk, "reported")]
    assert act("take").json()["owner_id"] == ase.pk
    assert act("assign", owner=ase2.pk).json()["stage"] == "being_analysed"
    assert (stages(owner=ase.pk), len(stages(owner=ase2.pk))) == ([], 1)
    assert ours.get("/api/v1/docket/owners").json()[0] == {
        "id": ase2.pk, "name": "ase2", "open": 1, "late": 0, "flagged": 0, "overloaded": False,
    }  # fmt: skip
    assert act("plan", next_step="Ring the DAH").status_code == 409
    sent = {"attachments": SimpleUploadedFile("pin.jpg", b"pin")}
    (file,) = theirs.post(f"{URL}/{pk}/attachments", sent).json()
    assert ours.get(f"{URL}/attachments/{file['id']}").content == b"pin"
    assert ours.patch(f"{URL}/{pk}", {"source": "21.3"}, JSON).json()["title"] == "Pylon pin"
    before = theirs.get(f"{URL}/{pk}").json()
    assert before["taken_on"] and "stage" not in before
    assert act("close", outcome="A scratch.", lesson="Use a borescope.").status_code == 200
    assert (stages(), stages(q="borescope")) == ([], [(pk, "closed")])
    assert theirs.get(f"{URL}/{pk}").json() == before
    assert ours.get(f"{URL}/{pk}/timeline").json()["items"][0]["what"] == "Closed the issue"


@pytest.mark.parametrize(
    "change",
    [
        {"title": " "},
        {"title": "x" * 301},
        {"description": "a\0"},
        {"reference": "\ud800"},
        {"source": "rumour"},
        {"stage": "closed"},
    ],
)
def test_a_bad_report_names_its_field(ase, change):
    answer = api_for(ase).post(URL, REPORT | change, JSON)
    assert (answer.status_code, answer.json()["errors"][0]["field"]) == (422, *change)


def test_the_reference_names_the_stages(client):
    assert "action_under_way" in client.get("/api/v1/docs").text


def test_a_dah_that_is_asked_for_data_neither_reads_nor_finds_the_title(ase, dah):
    condition = analysis_of(ase, title="Likely emergency").condition
    request_to(dah, ase, condition)
    theirs = api_for(dah)
    assert "emergency" not in theirs.get(f"{URL}/{condition.pk}").text
    assert theirs.get(URL, {"q": "emergency"}).json()["count"] == 0
    assert api_for(ase).get(URL, {"q": "emergency"}).json()["count"] == 1
