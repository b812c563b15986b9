"""Agendas, attendance, the packet and the minutes."""

from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.management import call_command
from django.utils import timezone

from analyses.meetings import services
from analyses.meetings.lists import next_meetings
from analyses.meetings.minutes import draft
from analyses.record.versions import Refused, Stale
from analyses.review.models import Vote
from taram_site.audit.hashing import digest
from taram_site.jobs.models import Job
from tests.support import review
from tests.support.analyses import analysis_of, resave
from tests.support.printed import Printed


@pytest.fixture
def two(ase):
    return [review.submitted(analysis_of(ase, title=title)) for title in ("Pump", "Valve")]


def later(days):
    return timezone.localdate() + timedelta(days)


def test_only_the_chair_plans_and_only_with_what_is_in_review(two, ase, carb1):
    with pytest.raises(PermissionDenied):
        services.plan(actor=carb1, held_on=later(1), analyses=two)
    with pytest.raises(ValidationError, match="not in review"):
        review.meeting_on(analysis_of(ase))
    with pytest.raises(ValidationError, match="between today"):
        review.meeting_on(*two, held_on=later(-2))
    distant, soon = (review.meeting_on(*two, held_on=later(days)) for days in (9, 2))
    assert next_meetings([two[0].pk]) == {two[0].pk: soon}
    with pytest.raises(Refused, match="Change its date"):
        review.take_up(soon, two[0])
    services.cancel(actor=review.person("chair"), meeting=soon, reason="No quorum.")
    assert next_meetings([two[0].pk]) == {two[0].pk: distant}


def test_the_page_orders_the_agenda(two, chair, client_for):
    form = {"held_on": later(3), "analyses": [each.pk for each in two], f"order-{two[1].pk}": "1"}
    client = client_for(chair)
    page = client.post("/meetings/new/", form, follow=True)
    assert services.agenda_of(page.context["meeting"]) == [two[1].pk, two[0].pk]
    assert page.request["PATH_INFO"] in client_for(two[0].owner).get("/inbox/").text
    refused = client.post("/meetings/new/", form | {f"order-{two[0].pk}": "first"})
    assert refused.status_code == 422 and 'value="first"' in refused.text


def test_a_meeting_that_has_begun_keeps_its_date_and_its_items(two, chair, ase):
    meeting = review.meeting_on(*two)
    assert review.take_up(meeting, two[0]) == review.take_up(meeting, two[0])
    with pytest.raises(ValidationError, match="members of the board"):
        review.take_up(meeting, two[0], present=["ase"])
    with pytest.raises(ValidationError, match="stays on the agenda"):
        review.meeting_on(two[1], meeting=meeting)
    with pytest.raises(ValidationError, match="date cannot change"):
        review.meeting_on(*two, meeting=meeting, held_on=later(1))
    with pytest.raises(Refused, match="has begun"):
        services.cancel(actor=chair, meeting=meeting, reason="Late.")


def test_attendance_is_no_vote_and_nobody_votes_for_another(two, chair, carb1, client_for):
    meeting, analysis = review.meeting_on(*two), two[0]
    review.take_up(meeting, analysis)
    with pytest.raises(Refused, match="the count is 0"):
        review.decide(analysis)
    seen = {"act": "vote", "round": 1, "hash": analysis.latest.hash, "choice": "concur"}
    url = meeting.items.first().get_absolute_url()
    client_for(chair).post(url, seen | {"actor": carb1.pk, "member": carb1.pk})
    assert [vote.actor for vote in Vote.objects.all()] == [chair]
    assert client_for(analysis.owner).post(url, seen).status_code == 403


def test_the_minutes_hold_what_happened_in_the_meeting_and_no_more(two, chair):
    pump, valve = two
    with review.on_day(later(1)):
        review.cast(review.person("carb3"), pump, "dissent", "Too slow.")
    with review.on_day(later(2)):
        meeting = review.meeting_on(*two)
        for analysis in two:
            review.take_up(meeting, analysis, discussion="Debated.")
        review.voted(pump, ("concur", "concur"))
        review.decide(pump, rationale="Why.")
    with review.on_day(later(5)):
        review.approved(valve)
        seen = digest(draft(meeting))
        review.take_up(meeting, pump, discussion="Debated at length.")
        with pytest.raises(Stale):
            services.seal(actor=chair, meeting=meeting, seen=seen)
        sealed = services.seal(actor=chair, meeting=meeting)
    first, second = (item["proceedings"][0] for item in sealed.content["items"])
    assert (first["outcome"], first["absent"]) == ("Decided: NPRM", ["carb3"])
    votes = {vote["member"]: vote["in_meeting"] for vote in first["votes"]}
    assert votes == {"carb1": True, "carb2": True, "carb3": False}
    assert (second["outcome"], second["votes"]) == ("Not decided in this meeting", [])
    with pytest.raises(Refused, match="sealed"):
        review.take_up(meeting, pump)
    call_command("verify")


def test_the_packet_and_the_minutes_are_each_printed_once(two, ase, chair, client_for):
    meeting, client = review.meeting_on(*two), client_for(chair)
    review.take_up(meeting, two[1])
    resave(ase, review.returned(two[1], ["Cite the rate."]), title="A later draft")
    services.seal(actor=chair, meeting=meeting, remarks="Next in May.")
    urls = [f"/meetings/{meeting.pk}/{name}/" for name in ("packet", "minutes/pdf")]
    files = [client.get(url).content for url in urls]
    assert [client.get(url).content for url in urls] == files and Job.objects.count() == 2
    packet, minutes = map(Printed, files)
    starts = [packet.reader.get_destination_page_number(each) for each in packet.reader.outline]
    assert [each.title for each in packet.reader.outline] == ["Agenda", "1. Pump", "2. Valve"]
    assert f"Returned {starts[2] + 1}" in packet.pages[0] and "Valve" in packet.pages[starts[2]]
    assert f"page {starts[2] + 1}" in packet.pages[starts[2]]
    tree = packet.reader.root_object["/StructTreeRoot"]
    numbers = tree["/ParentTree"]["/Nums"]
    tags = dict(zip(numbers[::2], numbers[1::2], strict=True))
    assert len(tree["/K"]) == 3 and len(tags) == len(numbers) / 2
    for page in packet.reader.pages:
        first = tags[page["/StructParents"]].get_object()[0].get_object()
        assert first.raw_get("/Pg") == page.indirect_reference
    for words in ("was not taken up", "Cite the rate.", "Next in May.", "SEALED"):
        assert words in minutes.text
    assert "A later draft" not in packet.text + minutes.text


def test_an_item_shows_the_times_that_the_board_votes_on(two, carb1, client_for):
    page = client_for(carb1).get(review.meeting_on(*two).items.first().get_absolute_url())
    assert "365.3 days of lead time, then 730.5 days to comply" in page.text
