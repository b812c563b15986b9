"""Properties of random analyses. TARAM_SEEDS asks for more of them than the suite runs."""

import math
import os

import pytest

from tests.support import danger
from tests.support.taram_files import close, codes

SEEDS = range(int(os.environ.get("TARAM_SEEDS", 40)))
# The handbook's 0.0067 is 1/150 rounded up, so a change of basis can gain half a percent.
ROUNDED = 0.0067 * 150


def sides(results, kind=""):
    rows = (row for row in results["verdicts"] if row["guideline"] and kind in row["key"])
    return {row["key"].removesuffix("_passenger"): row["side"] == "above" for row in rows}


def doubted(results):
    return {key.removesuffix("_passenger") for w in results["warnings"] for key in w["verdicts"]}


def mtcp(results):
    return math.inf if results["mtcp_status"] == "never" else results["mtcp_days"]


def pairs(change, **options):
    found = [(seed, danger.before_and_after(seed, change, **options)) for seed in SEEDS]
    assert sum(pair is not None for _, pair in found) > len(SEEDS) / 2
    return [(seed, *pair) for seed, pair in found if pair]


@pytest.mark.parametrize("change", danger.DANGERS)
def test_more_danger_never_reassures(change):
    broken = []
    for seed, before, after in pairs(change, solving=True):
        slower = change is danger.a_longer_program or change is danger.another_subfleet
        cleared = {
            key
            for key, above in sides(before, "fleet").items()
            # What an action leaves is counted from its own day, so a later action leaves less.
            if above and not sides(after)[key] and not (slower and "residual" in key)
        }
        broken += [(seed, key) for key in cleared - doubted(after)]
        if "shared_life" in codes(after):
            continue
        flagged = "prevents_second_accident" in before["file"]
        for name, then, now in (
            ("mtcp", mtcp(before), mtcp(after)),
            ("solved", before["solved"], after["solved"]),
        ):
            slack = ROUNDED**4 if flagged else 1 + 1e-9
            if None not in (then, now) and now > max(then, then * slack):
                broken += [(seed, name, then, now)] * ("ruled_out" not in codes(after))
    assert broken == []


@pytest.mark.parametrize("change", [danger.split, danger.in_the_other_unit])
def test_the_same_fleet_written_another_way(change):
    for seed, before, after in pairs(change, prepare=danger.of_one_flight_length):
        assert after["total_fleet_risk"] == close(before["total_fleet_risk"], 1e-5), seed
        differing = {key for key, above in sides(before).items() if sides(after)[key] != above}
        assert differing <= doubted(before) | doubted(after), seed


def test_a_fleet_of_mixed_use_split_in_two():
    def prepare(document):
        for condition in document.get("special_conditions", []):
            condition.pop("subfleet", None)
        return document

    for seed, before, after in pairs(danger.split, prepare=prepare):
        differing = {key for key, above in sides(before).items() if sides(after)[key] != above}
        assert differing <= doubted(before) | doubted(after), seed
