"""Against enumeration, and against the published answers for the Aralia trees."""

import json
import math
import random

import numpy as np
import pytest

from analyses.engine.taram.schema.outcomes import Tree
from analyses.engine.trees import cut_sets, folding
from analyses.engine.trees.findings import findings
from analyses.engine.trees.joint import Joint
from analyses.trees.files import read_trees
from tests.support.files import PUBLIC_DATA
from tests.support.taram_files import close
from tests.support.trees import chances, probability, random_events, random_tree, solutions

ARALIA = PUBLIC_DATA / "trees"
public = pytest.mark.skipif(not ARALIA.exists(), reason="The public fault trees are not here.")
# From openpra-org/generic-openpsa-models.
CUT_SETS = {
    "chinese": 392, "baobab2": 4_805, "das9201": 14_217, "das9205": 17_280, "baobab3": 24_386,
    "baobab1": 46_188, "edf9201": 579_720,
}  # fmt: skip


def aralia(name):
    return Tree.model_validate(read_trees((ARALIA / f"{name}.xml").read_bytes()).chosen(None))


def random_cases(count):
    for seed in range(count):
        dice = random.Random(seed)
        events = random_events(dice, dice.randint(3, 8))
        trees = [random_tree(dice, events) for _ in range(dice.choice([1, 1, 2, 3]))]
        yield trees, Joint([Tree.model_validate(tree) for tree in trees])


@public
def test_the_sixteen_trees_give_their_probabilities_to_six_figures():
    answers = json.loads((ARALIA / "answers.json").read_text())
    assert len(answers) == 16
    assert {name: float(f"{Joint([aralia(name)]).all:.6g}") for name in answers} == answers


@public
def test_the_minimal_cut_sets_are_as_many_as_published():
    found = {name: findings(Joint([aralia(name)]))["cut_set_count"] for name in CUT_SETS}
    assert found == CUT_SETS


@public
def test_a_large_tree_is_folded_to_what_a_page_holds_and_shows_its_leading_event():
    tree = aralia("isp9601")
    rows = findings(Joint([tree]), 0)["importance"]
    drawn = folding.folded(tree, 0.5, {row["name"]: row["fussell_vesely"] for row in rows})
    assert len(drawn) <= 1 + folding.MOST_INPUTS * folding.MOST_COLUMNS * 2 < len(tree.events)
    assert rows[0]["name"] in [node["name"] for node in drawn]


def test_random_trees_agree_with_enumeration():
    for trees, joint in random_cases(300):
        every, p, found = solutions(trees), chances(trees), findings(joint, 1000)
        top = probability(every, p)
        assert joint.all == close(top)
        assert math.prod(joint.in_turn) == close(top)
        assert joint.alone == [close(probability(solutions([t]), chances([t]))) for t in trees]
        minimal = [each for each in every if not any(other < each for other in every)]
        assert found["cut_set_count"] == len(minimal)
        assert sorted(sorted(s["events"]) for s in found["cut_sets"]) == sorted(
            map(sorted, minimal)
        )
        products = sorted((math.prod(p[name] for name in each) for each in minimal), reverse=True)
        assert [each["p"] for each in found["cut_sets"]] == close(products, 1e-4)
        assert set(found["single_failures"]) == {min(each) for each in minimal if len(each) == 1}
        for row in found["importance"] if top else ():
            failed, sound = (probability(every, p | {row["name"]: each}) for each in (1, 0))
            assert sound + row["birnbaum"] + top == close(failed + top, 1e-7)
            assert row["risk_achievement_worth"] + 1 == close(failed / top + 1, 1e-7)
            assert 2 - row["fussell_vesely"] == close(sound / top + 1, 1e-7)


def test_the_leading_sets_are_found_even_where_they_cannot_be_counted(monkeypatch):
    cases = [(joint, findings(joint, 5)["cut_sets"]) for _, joint in random_cases(100)]
    monkeypatch.setattr(cut_sets, "MOST_STEPS", -1)
    again = [(findings(joint, 5), counted) for joint, counted in cases]
    assert sum(found["cut_set_count"] is None for found, _ in again) > 10
    assert all(found["cut_sets"] == counted for found, counted in again)


def test_many_trials_agree_with_enumeration():
    dice = np.random.default_rng(1)
    for trees, joint in random_cases(30):
        p = [dice.random((3, 1)) if n % 2 else each for n, each in enumerate(joint.p)]
        found, every = joint.diagram.probabilities(p)[joint.root], solutions(trees)
        own = {event.name: each for event, each in zip(joint.events, p, strict=True)}
        trials = [{k: np.broadcast_to(v, (3, 1))[n, 0] for k, v in own.items()} for n in range(3)]
        expected = [probability(every, each) for each in trials]
        assert np.broadcast_to(found, (3, 1)).ravel().tolist() == close(expected)
