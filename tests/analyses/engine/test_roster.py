import pytest

from analyses.engine import InputError, Roster, parse
from analyses.engine.roster import MAX_AIRPLANES
from tests.support.taram_files import airplane, listed, wear_out

RECORDS = [
    airplane("A", 1234.5, tail="N1", model="100", retired=True, estimated=["hours"]),
    airplane("B", finding="cracked", finding_age=0, growth=10, hours_per_day=0, cycles_per_day=0),
    {"serial": "C", "delivered": "1970-01-01"},
    {"serial": "D"},
]


def refusals(records):
    with pytest.raises(InputError) as refusal:
        Roster.from_records(records)
    return refusal.value.problems


def test_rows_come_back_as_they_were_given():
    assert Roster.from_records(RECORDS).to_records() == RECORDS


def test_a_roster_passes_through_parsing_and_cannot_be_changed():
    roster = Roster.from_records(RECORDS)
    assert parse(wear_out(listed(airplanes=roster))).subfleets[0].airplanes is roster
    with pytest.raises(ValueError, match="read-only"):
        roster.cycles[0] = 1


def test_a_fault_far_down_the_list_has_its_own_row():
    records = [{"serial": str(n)} for n in range(5000)]
    records[4321]["hours"] = "many"
    assert [str(problem) for problem in refusals(records)] == ["4321.hours: Must be a number."]


def test_problems_are_capped():
    assert len(refusals([{"serial": "A", "hours": -1}] * 10_000)) == 50
    assert len(refusals([{"serial": "A"}] * 10_000)) == 50


def test_a_list_past_the_limit_is_refused():
    assert "limit" in refusals([{}] * (MAX_AIRPLANES + 1))[0].message


def test_a_finding_age_needs_its_finding():
    assert refusals([airplane(finding_age=5)])[0].field == "0.finding"
