"""A mistaken upload stays on record, and is no longer the current data."""

import pytest
from django.core.exceptions import PermissionDenied

from analyses.record import rosters
from fleets.models import Voiding
from fleets.record import corrections, intake, snapshots, voiding
from fleets.record.errors import Refused, Stale
from taram_site.audit.verification import problems
from tests.support.fleets import condition_of, fleet_of, post_again, table

RIGHT = "serial,cycles,finding\n1,9000,clean\n2,8000,\n"
WRONG = "serial,cycles,finding\n1,90,\n2,80,cracked\n"


def take(ase, fleet, condition, text=WRONG, **more):
    base = more.pop("base", None)
    return intake.import_files(
        actor=ase, fleet=fleet, files=[table(text, **more)], condition_id=condition.pk, base=base
    )


@pytest.fixture
def mistake(ase, dah):
    condition = condition_of(ase)
    fleet = fleet_of(ase, dah.organization, RIGHT, condition)
    return fleet, condition, *take(ase, fleet, condition)


def test_the_list_and_its_findings_give_way_to_the_earlier_ones(ase, mistake):
    fleet, condition, snapshot, findings = mistake
    base = snapshots.stamp(fleet, condition.pk)
    assert "No crack will be recorded on 1 airplane (2)." in voiding.consequences(snapshot)
    assert voiding.void(actor=ase, data=snapshot, reason="Thousands") == [snapshot, findings]
    assert voiding.void(actor=ase, data=snapshot, reason="A second click") == []
    assert [each.number for each in snapshots.offered_snapshots(ase)] == [1]
    assert snapshots.newest_findings(fleet, condition.pk).number == 1
    with pytest.raises(Stale):
        take(ase, fleet, condition, RIGHT, base=base)
    snapshot, findings = take(ase, fleet, condition, RIGHT)
    assert (snapshot.number, findings.number, findings.cracked) == (3, 3, 0)
    assert list(problems()) == []


def test_an_analysis_of_voided_data_says_so_and_is_offered_the_current(ase, mistake):
    _, condition, snapshot, findings = mistake
    voiding.void(actor=ase, data=snapshot, reason="Thousands")
    used = {"subfleets.0.airplanes": rosters.Source.of(snapshot, findings)}
    assert [notice["code"] for notice in rosters.notices({}, used)] == ["data_voided"] * 2
    (offer,) = rosters.newer(used, condition.pk).values()
    assert (offer.snapshot.number, offer.findings.number) == (1, 1)
    voiding.void(actor=ase, data=offer.snapshot, reason="Another fleet's")
    assert rosters.newer(used, condition.pk) == {}


def test_what_built_on_it_must_go_first(ase, mistake):
    fleet, condition, snapshot, _ = mistake
    corrected = corrections.correct_airplane(
        actor=ase,
        fleet=fleet,
        serial="1",
        values={"cycles": 95},
        reason="Typo",
        base=snapshots.stamp(fleet),
    )
    (later,) = take(ase, fleet, condition, "serial,finding\n1,cracked\n", kind="findings")
    for data, cause in ((snapshot, "Snapshot 3 corrects"), (corrected, "findings 3")):
        with pytest.raises(Refused, match=cause):
            voiding.void(actor=ase, data=data, reason="Thousands")
    for data in (later, corrected, snapshot):
        voiding.void(actor=ase, data=data, reason="Thousands")
    assert snapshots.lists_of(fleet).get().number == 1


def test_it_takes_an_ase_and_a_reason(ase, dah, mistake):
    with pytest.raises(PermissionDenied):
        voiding.void(actor=dah, data=mistake[2], reason="Ours")
    with pytest.raises(Refused):
        voiding.void(actor=ase, data=mistake[2], reason=" ")
    assert not Voiding.objects.exists()


def test_the_pages_keep_it_and_show_the_reason_to_the_faa_alone(ase, dah, client_for, mistake):
    fleet, _, snapshot, findings = mistake
    client, url = client_for(ase), snapshot.get_absolute_url()
    page = post_again(client, client.get(url + "void/"), reason="In thousands")
    assert (page.context["snapshot"].number, page.context["findings"].number) == (1, 1)
    assert all(
        "In thousands" in client.get(each.get_absolute_url()).text for each in (snapshot, findings)
    )
    assert client.get(url + "list.csv").status_code == 200
    seen = client_for(dah).get(url).text
    assert "Voided" in seen and "In thousands" not in seen
    assert client.get("/fleets/").context["rows"][0][:2] == (fleet, page.context["snapshot"])
