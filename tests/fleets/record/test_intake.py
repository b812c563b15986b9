"""Lists, findings and corrections, through the services."""

import datetime

import pytest
from django.core.exceptions import PermissionDenied

from fleets.record import comparison, corrections, intake, snapshots
from fleets.record.errors import Refused, Stale
from tests.support.fleets import DAY, LIST, condition_of, fleet_of, table

LATER = datetime.date(2025, 7, 1)
FLOWN = LIST.replace("30000", "30500").replace(",20000\n", ",20400\n")


@pytest.fixture
def fleet(ase):
    return fleet_of(ase)


@pytest.fixture
def condition(ase):
    return condition_of(ase)


@pytest.fixture
def take(ase, fleet, condition):
    """Import rows of `serial,finding,age` and return the condition's findings as tuples."""

    def findings(*rows, **more):
        file = table("\n".join(["serial,finding,finding_age", *rows]), "findings", **more)
        intake.import_files(actor=ase, fleet=fleet, condition_id=condition.pk, files=[file])
        stored = snapshots.newest_findings(fleet, condition.pk).findings
        return {serial: (row["finding"], row.get("finding_age")) for serial, row in stored.items()}

    return findings


def test_a_finding_with_no_age_does_not_move_with_a_later_list(ase, fleet, condition, take):
    assert take("001,cracked,") == {"001": ("cracked", 30000)}
    [later] = intake.import_files(actor=ase, fleet=fleet, files=[table(FLOWN, as_of=LATER)])
    found = snapshots.newest_findings(fleet, condition.pk)
    first = snapshots.airplane_records(later.pk, found.pk)[0]
    assert (first["cycles"], first["finding_age"], found.pinned) == (30500, 30000, ["001"])


@pytest.mark.parametrize(
    ("date", "unit", "age"),
    [
        (datetime.date(2025, 3, 1), "cycles", 30000),
        (LATER, "cycles", 30500),
        (DAY, "hours", 60000),
        (DAY, "days", 25 * 365 + 7 - 14),  # 2000-01-15 to 2025-01-01 spans seven leap days.
        (datetime.date(2024, 1, 1), "cycles", None),
    ],
)
def test_a_missing_age_comes_from_the_list_of_that_time(ase, fleet, take, date, unit, age):
    intake.import_files(actor=ase, fleet=fleet, files=[table(FLOWN, as_of=LATER)])
    assert take("001,cracked,", as_of=date, unit=unit) == {"001": ("cracked", age)}
    assert fleet.finding_sets.get().ageless == (age is None)


@pytest.mark.parametrize(
    ("earlier", "new", "kept"),
    [
        ("cracked,25000", "clean,29000", ("cracked", 25000)),
        ("cracked,25000", "cracked,29000", ("cracked", 25000)),
        ("cracked,25000", "cracked,24000", ("cracked", 24000)),
        ("cracked,25000", "cracked,", ("cracked", 25000)),
        ("cracked,", "cracked,28000", ("cracked", 28000)),
        ("clean,25000", "cracked,29000", ("cracked", 29000)),
        ("clean,25000", "cracked,", ("cracked", 30000)),
        ("clean,25000", "clean,29000", ("clean", 29000)),
        ("clean,25000", "clean,21000", ("clean", 25000)),
        ("clean,25000", "clean,", ("clean", 25000)),
    ],
)
def test_adding_keeps_the_first_crack_and_the_last_clean_inspection(take, earlier, new, kept):
    take(f"001,{earlier}", "002,clean,100")
    assert take(f"001,{new}") == {"001": kept, "002": ("clean", 100)}


def test_replacing_drops_clean_results_but_never_a_crack(take):
    take("001,cracked,25000", "002,clean,100")
    for row in ("002,clean,200", "001,clean,26000"):
        with pytest.raises(Refused, match=r"lose the crack found earlier on 1 airplane \(001\)"):
            take(row, replaces=True)
    assert take("001,cracked,26000", replaces=True) == {"001": ("cracked", 26000)}


@pytest.mark.parametrize(
    ("reports", "last_clean"),
    [
        (["clean,25000", "cracked,29000"], 25000),
        (["clean,25000", "cracked,"], 25000),
        (["clean,25000", "cracked,29000", "cracked,27000", "clean,29500"], 25000),
        (["cracked,29000", "clean,21000", "clean,19000"], 21000),
        (["clean,25000", "cracked,24000"], None),
        (["clean,30000", "cracked,"], None),
    ],
)
def test_a_crack_keeps_the_clean_inspection_before_it(fleet, condition, take, reports, last_clean):
    for report in reports:
        take(f"001,{report}")
    found = snapshots.newest_findings(fleet, condition.pk)
    first = snapshots.airplane_records(fleet.snapshots.get().pk, found.pk)[0]
    assert (first["finding"], first.get("last_clean_age")) == ("cracked", last_clean)


def test_units_are_never_mixed(take):
    take("001,cracked,25000")
    with pytest.raises(Refused, match="in cycles, and these in hours"):
        take("002,clean,39000", unit="hours")
    assert take("001,cracked,50000", unit="hours", replaces=True) == {"001": ("cracked", 50000)}


def test_unmatched_serials_are_named_and_nothing_is_imported(fleet, take):
    with pytest.raises(Refused, match=r"2 airplanes \(2, perhaps the list's 002, X9\)"):
        take("001,clean,1", "2,cracked,5", "X9,cracked,5")
    assert not fleet.finding_sets.exists()
    assert take("a03,cracked,5") == {"A03": ("cracked", 5)}


def test_a_list_with_findings_needs_a_condition(ase, fleet):
    with pytest.raises(Refused, match="belong to a condition"):
        intake.import_files(actor=ase, fleet=fleet, files=[table("serial,finding\n001,cracked")])
    assert fleet.snapshots.count() == 1


def test_a_new_list_warns_of_what_it_loses(ase, fleet, take):
    take("001,cracked,25000")
    new = table("serial,hours,cycles\n002,20000,40000\na03,20000,10000")
    planned = intake.plan(ase, fleet, None, [new])
    assert [row["serial"] for row in planned.airplanes] == ["002", "A03"]
    warned = " ".join(planned.warnings)
    assert "lacks 1 airplane (001)" in warned
    assert "1 airplane (002) are lower" in warned
    assert "has findings on 1 airplane (001)" in warned


def test_a_dah_cannot_add_to_a_fleet_that_the_faa_uses(ase, dah):
    fleet = fleet_of(ase, dah.organization)
    data = {"actor": dah, "as_of": DAY, "airplanes": [{"serial": "1"}]}
    with pytest.raises(PermissionDenied):
        snapshots.add_snapshot(fleet=fleet, **data)
    with pytest.raises(PermissionDenied):
        intake.import_files(actor=dah, fleet=fleet, files=[table()])
    own = snapshots.add_snapshot(fleet=snapshots.create_fleet(actor=dah, name="Draft"), **data)
    assert own in snapshots.offered_snapshots(dah)
    assert own not in snapshots.offered_snapshots(ase)


def test_a_correction_is_a_new_snapshot_and_is_made_once(ase, fleet):
    values = {"delivered": "2005-06-01", "hours": 40000, "cycles": 20000, "retired": True}
    change = {"actor": ase, "fleet": fleet, "reason": "Scrapped", "base": snapshots.stamp(fleet)}
    made = corrections.correct_airplane(serial="002", values=values, **change)
    assert corrections.correct_airplane(serial="002", values=values, **change) == made
    with pytest.raises(Stale):
        corrections.correct_airplane(serial="004", values={"cycles": 1}, **change)
    new, old = (comparison.by_serial(each.airplanes) for each in fleet.snapshots.all())
    [[kind, [change]]] = comparison.changes(old, new).items()
    assert (kind, change.serial, change.values) == ("Retired", "002", [("retired", None, True)])


def test_only_a_correction_with_a_reason_withdraws_a_crack(ase, fleet, condition, take):
    take("001,cracked,25000", "002,clean,100")
    change = {"actor": ase, "fleet": fleet, "serial": "001", "values": None}
    with pytest.raises(Refused, match="has a finding"):
        corrections.correct_airplane(reason="Wrong", base=snapshots.stamp(fleet), **change)
    change |= {"condition_id": condition.pk, "unit": "cycles"}
    change["base"] = snapshots.stamp(fleet, condition.pk)
    with pytest.raises(Refused, match="reason"):
        corrections.correct_finding(reason=" ", **change)
    made = corrections.correct_finding(reason="A scratch", **change)
    assert (list(made.findings), made.cracked, made.number) == (["002"], 0, 2)


def test_correcting_a_list_points_to_findings_that_took_an_age_from_it(ase, fleet, take):
    take("001,cracked,", "002,cracked,15000")
    [warning] = intake.plan(ase, fleet, None, [table(FLOWN)]).warnings
    assert "of 1 airplane (001) was taken from a list" in warning
    assert intake.plan(ase, fleet, None, [table(FLOWN, as_of=LATER)]).warnings == []
