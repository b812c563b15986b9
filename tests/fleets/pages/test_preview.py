"""The preview's grid, and what an organization's confirmed reading does for its next file."""

import datetime

import pytest

from fleets.models import DataFile, Snapshot
from fleets.record import voiding
from tests.support.fleets import condition_of, fleet_of, post_again, upload

ODD = "MSN,Clock,Standing\n1,9000,Flying\n2,8000,Cut up\n3,7000,Flying\n"


def preview(client, text, fleet=None, query=""):
    if fleet:
        return upload(client, f"/fleets/{fleet.pk}/upload/list/{query}", text)
    return upload(client, "/fleets/new/", text, fleet_name="New")


def asked(page):
    return [question.option for question in page.context["reading"].questions]


def confirm(client, page):
    page = post_again(client, page, column1="hours", column2="retired")
    assert asked(page) == ["status_words.cut up"]
    return post_again(client, post_again(client, page, question0="1"), use="")


def test_rows_change_their_fate_in_place(ase, client_for):
    client = client_for(ase)
    page = preview(client, "MSN,TSN\n" + "".join(f"A{n},{n + 1}\n" for n in range(100)))
    assert "row60" not in page.context["form"].fields
    assert "no such row" in post_again(client, page, another="900").text
    page = post_again(client, page, another="60", row2="skip", row3="retired")
    page = post_again(client, page, row60="skip")
    assert (
        page.context["reading"].totals["airplanes"],
        page.context["reading"].totals["retired"],
    ) == (98, 1)
    post_again(client, post_again(client, page, row2=""), use="")
    serials = {row["serial"] for row in Snapshot.objects.get().airplanes}
    assert {f"A{n}" for n in range(100)} - serials == {"A58"}


def test_the_sheets_text_stays_text(ase, client_for):
    page = preview(client_for(ase), "<b>Fleet</b>\nMSN,<i>x\n1,<script>go()\n")
    assert "&lt;script&gt;go()" in page.text
    assert not any(tag in page.text for tag in ("<script>go", "<i>x", "<b>Fleet"))


def test_a_layout_is_remembered_and_new_words_are_still_asked(ase, client_for):
    client = client_for(ase)
    confirm(client, preview(client, ODD))
    assert asked(preview(client, ODD + "4,5,Recycled\n")) == ["status_words.recycled"]
    page = preview(client, ODD.replace("9000", "9100"))
    assert (asked(page), page.context["reading"].totals["retired"]) == ([], 1)
    post_again(client, page, use="")
    kept = DataFile.objects.last().options
    assert (kept["roles"]["Clock"], kept["status_words"]) == ("hours", {"cut up": "retired"})


def test_a_remembered_answer_can_be_changed_or_set_aside(ase, client_for):
    client = client_for(ase)
    confirm(client, preview(client, ODD))
    page = post_again(client, preview(client, ODD), question0="0")
    assert page.context["reading"].totals["retired"] == 0
    assert "columns.retired" in asked(post_again(client, preview(client, ODD), remembered=False))


@pytest.mark.parametrize(("teacher", "others"), [("dah", ("dah2", "ase")), ("ase", ("dah",))])
def test_no_other_organization_is_offered_it(teacher, others, request, client_for):
    client = client_for(request.getfixturevalue(teacher))
    confirm(client, preview(client, ODD))
    assert preview(client, ODD).context["reading"].ok
    for other in others:
        reading = preview(client_for(request.getfixturevalue(other)), ODD).context["reading"]
        assert (reading.ok, reading.memory, reading.recalled) == (False, {}, {})


def test_an_open_preview_does_not_change_with_a_later_confirmation(ase, client_for):
    client = client_for(ase)
    waiting = preview(client, ODD)
    confirm(client, preview(client, ODD))
    assert asked(client.get(waiting.wsgi_request.path)) == asked(waiting) != []


def test_another_conditions_findings_are_asked_for_afresh(ase, client_for):
    client, fleet, spar, lug = (
        client_for(ase),
        fleet_of(ase),
        condition_of(ase),
        condition_of(ase, "Lug"),
    )
    text = "MSN,CSN,SB 57-1,SB 53-2\n1,9,cracked,clean\n2,8,clean,cracked\n"
    page = post_again(client, preview(client, text, fleet, f"?condition={spar.pk}"), question0="0")
    page = post_again(client, post_again(client, page, question0="1"), question0="0")
    post_again(client, page, use="", checked="on")
    again = preview(client, text, fleet, f"?condition={spar.pk}").context["reading"]
    assert [record["finding"] for record in again.records] == ["cracked", "clean"]
    assert asked(preview(client, text, fleet, f"?condition={lug.pk}")) == ["columns.finding"]


def test_voiding_a_file_forgets_its_reading(ase, client_for):
    client = client_for(ase)
    confirm(client, preview(client, ODD))
    voiding.void(actor=ase, data=Snapshot.objects.get(), reason="Engine hours")
    assert asked(preview(client, ODD))


def test_more_flying_than_there_was_time_for(ase, client_for):
    text, later = (
        "serial,hours,cycles\n001,60200,30050\n002,49000,20050\n",
        datetime.date(2025, 1, 31),
    )
    page = upload(client_for(ase), f"/fleets/{fleet_of(ase).pk}/upload/list/", text, as_of=later)
    lacking, faster = page.context["plan"].warnings
    assert "A03" in lacking
    assert "002" in faster and "001" not in faster and "more than can be flown" in faster


def test_fates_are_kept_by_serial_for_that_fleet(ase, client_for):
    client, text = client_for(ase), "MSN,Reg,TSN\n11,N1,900\n12,N2,800\n13,N3,700\n"
    post_again(
        client, post_again(client, preview(client, text), row2="retired", row4="skip"), use=""
    )
    fleet, later = Snapshot.objects.get().fleet, text.replace("11,", "10,N9,5\n11,")
    post_again(client, preview(client, text), use="")  # another fleet, of the same layout
    assert Snapshot.objects.exclude(fleet=fleet).get().count == 3
    records = preview(client, later.replace("700", "750"), fleet).context["reading"].records
    assert [(row["serial"], "retired" in row) for row in records] == [
        ("10", False),
        ("11", True),
        ("12", False),
    ]
    assert asked(preview(client, later.replace("N3", "N4"), fleet)) == ["rows.5"]
    undone = post_again(client, preview(client, later, fleet), row5="")
    assert undone.context["reading"].totals["airplanes"] == 4


def test_a_date_order_holds_for_one_fleet(ase, client_for):
    client, text = client_for(ase), "MSN,Delivered\n1,03/04/2001\n"
    page = preview(client, text)
    assert 'id="totals"' in page.text
    post_again(client, post_again(client, page, question0="0"), use="")
    assert asked(preview(client, text, Snapshot.objects.get().fleet)) == []
    assert asked(preview(client, text)) == ["day_first"]


def test_a_vanished_airplane_must_be_acknowledged(ase, client_for):
    client = client_for(ase)
    page = preview(client, "serial,hours,cycles\n001,60000,30000\n", fleet_of(ase))
    assert "Ready" not in page.text
    assert "tick this" in post_again(client, page, use="").text
    assert Snapshot.objects.count() == 1
    post_again(client, page, use="", checked="on")
    assert Snapshot.objects.count() == 2


def test_the_only_condition_is_chosen_again(ase, client_for):
    condition, text = condition_of(ase), "MSN,CSN,Finding\n1,9,cracked\n"
    fleet = fleet_of(ase, text=text, condition=condition)
    assert preview(client_for(ase), text, fleet).context["upload"].condition == condition
