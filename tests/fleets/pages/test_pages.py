"""The fleet pages and the preview."""

import io

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from openpyxl import Workbook

from fleets import importing
from fleets.models import Fleet, Snapshot, Upload
from fleets.record import intake, snapshots
from tests.support.fleets import (
    DAY,
    LIST,
    condition_of,
    fleet_of,
    post_again,
    request_to,
    submission_of,
    table,
    upload,
)


@pytest.fixture
def client(ase, client_for):
    return client_for(ase)


def preview(client, text, name="list.csv"):
    return upload(client, "/fleets/new/", text, name, fleet_name="New")


def test_a_fleet_from_summary_figures_is_made_once(client):
    page = client.get("/fleets/new/summary/")
    typed = {"airplanes_now": "1,200", "average_airplanes": 900, "life_days": 7305, "as_of": DAY}
    typed["key"] = page.context["form"]["key"].value()
    for _ in range(2):
        shown = post_again(client, page, name="Twins", exposed_occupants=150, **typed)
    summary = {"airplanes_now": 1200, "average_airplanes": 900, "life_days": 7305}
    assert Snapshot.objects.get().figures == {"summary": summary, "exposed_occupants": 150}
    page = client.get(reverse("fleets:summary", args=[shown.context["fleet"].pk]))
    shown = post_again(client, page, as_of=DAY, life_days=7000, note="Retirements")
    assert (
        "7,305 → 7,000"
        in client.get(shown.context["snapshot"].get_absolute_url() + "compare/").text
    )


def test_day_or_month_is_asked_and_the_answer_can_be_changed(client):
    page = preview(client, "MSN;Delivered;CSN\n007;01/02/2004;100\n")
    assert 'name="use"' not in page.text
    assert post_again(client, page, use="").status_code == 422
    dates = set()
    for answer in "01":
        page = post_again(client, page, question0=answer)
        dates.add(page.context["reading"].records[0]["delivered"])
    assert dates == {"2004-01-02", "2004-02-01"}
    for _ in range(2):
        post_again(client, page, use="")
    assert Snapshot.objects.get().airplanes == page.context["reading"].records
    assert bytes(Upload.objects.get().content) == b""


def test_remapped_columns_are_shown_before_they_are_imported(client):
    page = preview(client, "serial,hours,cycles,Other\n1,10,20,30\n")
    assert "Two columns" in post_again(client, page, column1="growth", column3="growth").text
    page = post_again(client, page, column1="cycles", column2="hours", use="")
    assert not Snapshot.objects.exists()
    assert page.context["reading"].records == [{"serial": "1", "hours": 20, "cycles": 10}]
    page = post_again(client, page, column3="hours")
    post_again(client, post_again(client, page, column1=""), use="")
    assert Snapshot.objects.get().airplanes == [{"serial": "1", "hours": 30}]


def test_a_post_from_an_outdated_preview_imports_nothing(client):
    first = preview(client, LIST)
    post_again(client, first, column3="")
    assert "The preview had changed" in post_again(client, first, use="").text
    assert not Snapshot.objects.exists()


def test_missing_ages_are_estimated_only_when_asked_and_stay_marked(client):
    page = post_again(client, preview(client, "serial,delivered\n1,2024-12-22"), cycles_per_day=4)
    assert "cycles" not in page.context["reading"].records[0]
    page = post_again(client, post_again(client, page, estimate="on"), use="")
    snapshot = Snapshot.objects.get()
    assert (snapshot.airplanes[0]["cycles"], snapshot.figures) == (40, {"cycles_per_day": 4})
    assert ">estimated<" in page.text


def test_findings_need_a_unit_and_a_condition(ase, client):
    condition = condition_of(ase)
    page = preview(client, "serial,hours,cycles,finding\n1,10,5,cracked\n2,8,4,\n")
    page = post_again(client, page, question0="1")
    assert "Findings belong to a condition" in page.text
    post_again(client, post_again(client, page, condition=condition.pk), use="")
    found = condition.finding_sets.get()
    assert (found.unit, found.findings) == (
        "hours",
        {"1": {"finding": "cracked", "finding_age": 10}},
    )


def test_another_sheet_can_be_chosen(client):
    book, out = Workbook(), io.BytesIO()
    for name, rows in {"Old": [], "New": [["Status report"], []]}.items():
        sheet = book.create_sheet(name)
        for row in [*rows, ["MSN", "CSN"], [f"{name}1", 5]]:
            sheet.append(row)
    book.save(out)
    page = post_again(client, preview(client, out.getvalue(), "two.xlsx"), question0="0")
    assert page.context["reading"].records == [{"serial": "Old1", "cycles": 5}]
    page = post_again(client, page, sheet="New")
    assert page.context["reading"].records == [{"serial": "New1", "cycles": 5}]


@pytest.mark.parametrize(
    "content", [b"\x00\x01\x02" * 99, b"PK\x03\x04", b"serial,hours\n1,\x00x\n"]
)
def test_an_unusable_file_gets_a_page_that_says_so(client, content):
    page = preview(client, content)
    assert page.context["reading"].obstacles
    assert post_again(client, page, use="").status_code == 422


def test_a_file_past_the_limit_is_not_kept(client, monkeypatch):
    monkeypatch.setattr(importing, "MAX_BYTES", 10)
    assert "over the limit" in preview(client, LIST).text
    assert not Upload.objects.exists()
    assert not Fleet.objects.exists()


def test_the_original_comes_back_byte_for_byte_as_an_attachment(client):
    content = LIST.encode("utf-16")
    post_again(client, preview(client, content, "flöte;<b>.html"), use="")
    response = client.get(Snapshot.objects.get().file.get_absolute_url())
    assert response.content == content
    assert response["Content-Type"] == "application/octet-stream"
    assert (
        response["Content-Disposition"] == "attachment; filename*=utf-8''fl%C3%B6te%3B%3Cb%3E.html"
    )


def test_the_cleaned_list_reads_back_the_same(ase, client):
    text = "serial,model,hours,cycles,retired,finding\n007,<b>,0,5,yes,cracked\n8,,1.5,2,,\n"
    fleet = fleet_of(ase, text=text, condition=condition_of(ase))
    snapshot, found = fleet.snapshots.get(), fleet.finding_sets.get()
    url = reverse("fleets:cleaned", args=[fleet.pk, 1]) + f"?findings={found.pk}"
    reading = importing.read_fleet(client.get(url).content, "again.csv")
    assert reading.records == snapshots.airplane_records(snapshot.pk, found.pk)
    assert reading.age_unit == "cycles"
    assert "&lt;b&gt;" in client.get(fleet.get_absolute_url()).text


@pytest.mark.parametrize(
    ("query", "serials"),
    [
        ("page=3", [100, 101]),
        ("q=s10", [10, 100, 101]),
        ("q=cracked", [7]),
        ("q=retired", [9]),
        ("q=%25'", []),
    ],
)
def test_airplanes_are_paged_and_searched(ase, client, query, serials):
    rows = [f"S{n},5,{'cracked' * (n == 7)},{'yes' * (n == 9)}" for n in range(102)]
    text = "\n".join(["serial,cycles,finding,retired", *rows])
    fleet = fleet_of(ase, text=text, condition=condition_of(ase))
    page = client.get(f"{fleet.get_absolute_url()}?{query}").context["page"]
    assert [row["serial"] for row in page] == [f"S{n}" for n in serials]


def test_a_stale_correction_keeps_its_typing(ase, client):
    fleet = fleet_of(ase)
    url = reverse("fleets:airplane", args=[fleet.pk])
    first, second = client.get(f"{url}?serial=001"), client.get(f"{url}?serial=002")
    post_again(client, first, cycles="30,100", reason="Logbook")
    refused = post_again(client, second, retired="on", reason="Scrapped in June")
    assert (refused.status_code, fleet.snapshots.count()) == (409, 2)
    post_again(client, refused)
    assert "listed already" in post_again(client, client.get(url), serial="a03", reason="x").text
    post_again(client, client.get(url), serial="4/1", cycles=0, reason="Delivered")
    assert [
        (r["serial"], r["cycles"], "retired" in r) for r in fleet.snapshots.first().airplanes
    ] == [
        ("001", 30100, False),
        ("002", 20000, True),
        ("A03", 10000, False),
        ("4/1", 0, False),
    ]


def test_a_finding_is_typed_and_compared(ase, client):
    fleet, condition = fleet_of(ase), condition_of(ase)
    url = reverse("fleets:finding", args=[fleet.pk]) + f"?serial=002&condition={condition.pk}"
    post_again(client, client.get(url), finding="clean", unit="cycles", reason="Report 1")
    typed = {"finding": "cracked", "reason": "Report 2"}
    assert (
        "only 20,000 cycles" in post_again(client, client.get(url), finding_age=39000, **typed).text
    )
    page = post_again(client, client.get(url), finding_age=19000, **typed)
    compared = client.get(page.wsgi_request.path + "compare/")
    assert compared.context["counts"] == {"New crack": 1}
    assert "20,000 → 19,000" in compared.text


def test_query_counts_do_not_grow(ase, dah, client):
    fleet = fleet_of(ase, dah.organization)

    def grow_and_count():
        asked = request_to(dah, ase, fleet=fleet)
        submission_of(dah, request=asked, files=[table()])
        file = table("serial,cycles,finding\n001,5,clean")
        intake.import_files(actor=ase, fleet=fleet, condition_id=condition_of(ase).pk, files=[file])
        fleet_of(ase, dah.organization)
        with CaptureQueriesContext(connection) as queries:
            for path in ("/fleets/", "/fleets/requests/", fleet.get_absolute_url()):
                assert client.get(path).status_code == 200
        return len(queries)

    assert grow_and_count() == grow_and_count()
