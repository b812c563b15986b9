"""Large imports run as errands, and answer as they would have in the web server."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import Client
from playwright.sync_api import expect

from analyses.models import Analysis
from fleets import importing
from fleets.models import Snapshot, Submission, Upload
from fleets.record import sizes, snapshots
from taram_site.jobs import errands, offload
from taram_site.jobs.models import Job, Parcel
from taram_site.jobs.services import cancel_job
from tests.support.api import api_for
from tests.support.files import case
from tests.support.fleets import DAY, LIST, fleet_of, form_data, post_again, request_to, upload

BROWSER = {"Sec-Fetch-Dest": "document"}


@pytest.fixture
def large(monkeypatch):
    """Everything counts as large. Gives whether each reading of a list was made in an errand."""
    monkeypatch.setattr(sizes, "LARGE_BYTES", 0)
    monkeypatch.setattr(sizes, "LARGE_AIRPLANES", 0)
    monkeypatch.setattr(offload, "LARGE_BODY", 0)
    readings, read = [], importing.read_fleet

    def noted(*arguments):
        readings.append(errands.current.get() is not None)
        return read(*arguments)

    monkeypatch.setattr(importing, "read_fleet", noted)
    return readings


def titles():
    return [job.title for job in Job.errands.order_by("pk")]


@pytest.mark.parametrize(
    ("size", "start", "is_large"),
    [
        (2_000, b"serial,hours", False),
        (300_000, b"serial,hours", True),
        (2_000, b"PK\3\4", True),
        (2_000, b"\xd0\xcf\x11\xe0", True),
        (2_000, "<html>".encode("utf-16"), True),
        (2**30, b"PK\3\4", False),
    ],
)
def test_what_counts_as_large(size, start, is_large):
    assert sizes.is_large_file(size, start) == is_large


def test_a_small_list_needs_no_job(ase, client_for):
    preview = upload(client_for(ase), "/fleets/new/", LIST, fleet_name="Small")
    assert "Ready: 3 airplanes" in preview.text and titles() == []


def test_an_ases_list_is_read_once_for_its_previews_and_its_import(ase, client_for, large):
    client = client_for(ase)
    preview = upload(client, "/fleets/new/", LIST, fleet_name="Large")
    assert "Ready: 3 airplanes" in client.get(preview.wsgi_request.path).text
    assert "The preview had changed" in post_again(client, preview, shown="stale").text
    assert "Imported list.csv" in post_again(client, preview, use="").text
    assert (Snapshot.objects.get().count, large) == (3, [True])
    assert not Parcel.objects.filter(key__startswith="to/").exists()


def test_a_dahs_answer_and_its_acceptance(ase, dah, client_for, large):
    fleet = snapshots.create_fleet(actor=ase, name="Theirs", organization=dah.organization)
    asked, client = request_to(dah, ase, fleet=fleet), client_for(dah)
    preview = upload(client, f"/fleets/requests/{asked.pk}/upload/list/", LIST)
    answer = post_again(client, preview, use="")
    report = SimpleUploadedFile("report.pdf", b"%PDF")
    post_again(client, answer, confidence="high", statement="Counted.", attachments=[report])
    sent, engineer = Submission.objects.get(), client_for(ase)
    assert sorted(file.name for file in sent.files.all()) == ["list.csv", "report.pdf"]
    post_again(engineer, engineer.get(sent.get_absolute_url()), accept="")
    assert (fleet.snapshots.get().count, large) == (3, [True])
    assert titles()[2:] == ["Sending the data", *["Checking the submission"] * 2]


def test_the_api_answers_as_it_does_for_small_data(ase, dah, carb1, request):
    fleet, api = fleet_of(ase, dah.organization), api_for(ase)

    def table(text=LIST, **more):
        file = SimpleUploadedFile("list.csv", text.encode())
        return {"fleet": fleet.pk, "as_of": DAY, "airplanes": file, **more}

    def as_json(**headers):
        data = json.dumps(case("spar-weibayes"))
        label = "application/json" if headers else "application/x-www-form-urlencoded"  # curl -d
        return {"data": data, "content_type": label, "headers": headers}

    def ask():
        stated = {"confidence": "high", "statement": "Counted."}
        sent = api_for(dah).post("/api/v1/submissions", table(**stated))
        made = api.post("/api/v1/analyses?reason=Why", **as_json())
        answers = [
            sent,
            made,
            api.post(f"/api/v1/submissions/{sent.json()['id']}/accept"),
            api.post("/api/v1/fleets/imports", table()),
            api.post("/api/v1/fleets/imports", table("serial,hours\n1,lots\n")),
            api.post("/api/v1/fleets/imports", table(fleet=999_999)),
            api.put(made["Location"], **as_json(If_Match=made["ETag"])),
            api.put(made["Location"], **as_json(If_Match='"other"')),
            api_for(carb1).post("/api/v1/fleets/imports", table()),
            Client().post("/api/v1/fleets/imports", table()),
        ]
        assert made.json()["reason"] == "Why"
        return [(each.status_code, sorted(each.headers), sorted(each.json())) for each in answers]

    small = ask()
    assert [status for status, *_ in small] == [201, 201, 200, 201, 422, 404, 200, 412, 403, 401]
    assert titles() == []
    readings = request.getfixturevalue("large")
    assert ask() == small
    assert len(titles()) == 8 and all(readings)


def test_an_analysis_file_and_a_refusal_by_role(ase, carb1, client_for, large):
    def send(user):
        file = SimpleUploadedFile("a.json", json.dumps(case("spar-weibayes")).encode())
        return client_for(user).post("/analyses/import/", {"file": file})

    assert send(ase).url == Analysis.objects.get().get_absolute_url()
    assert send(carb1).status_code == 403


def test_a_double_click_joins_and_only_its_owner_collects_the_answer(
    ase, ase2, client_for, large, request
):
    client = client_for(ase)
    preview = upload(client, "/fleets/new/", LIST, fleet_name="Large")
    path, data = preview.wsgi_request.path, form_data(preview, use="")
    later = request.getfixturevalue("later")
    (address,) = {client.post(path, data, headers=BROWSER).url for _ in range(2)}
    assert client.get(address).status_code == 202
    stored = b"".join(bytes(parcel.content) for parcel in Parcel.objects.all())
    assert client.cookies["sessionid"].value.encode() not in stored

    cancel_job(Job.objects.latest("pk"), actor=ase)
    assert (later(), client.get(address).status_code) == ([], 409)
    assert not Upload.objects.get().done
    address = client.post(path, data, headers=BROWSER).url
    later()
    assert client_for(ase2).get(address, follow=True).status_code == 404
    assert "Imported list.csv" in client.get(address, follow=True).text
    assert client.get(address).url == client.get(f"{path}?job=²").url == path
    assert Snapshot.objects.count() == 1


def test_a_browser_goes_from_progress_to_the_preview_to_the_fleet(
    sign_in, ase, client_for, large, request
):
    path = upload(client_for(ase), "/fleets/new/", LIST, fleet_name="Large").wsgi_request.path
    later, page = request.getfixturevalue("later"), sign_in(ase)
    page.goto(path)
    expect(page.get_by_role("heading", name="Reading the file")).to_be_visible()
    later()
    page.get_by_role("button", name="Import", exact=True).click()
    expect(page.get_by_text("Waiting for its turn")).to_be_visible()
    later()
    expect(page.get_by_text("Imported list.csv")).to_be_visible()
