from collections import deque

import pytest

from analyses.engine import compute
from analyses.engine.trees import diagram
from analyses.engine.trees.diagram import TooHard
from analyses.trees import limits
from analyses.trees.limits import NotYet, limited
from analyses.worksheet import needs
from tests.support.taram_files import close
from tests.support.trees import hard_outline, with_trees


@pytest.fixture(autouse=True)
def own_builds(monkeypatch):
    monkeypatch.setattr(limits, "_builds", builds := deque())
    yield builds
    for each in builds:
        each.process.kill()


def test_a_child_process_builds_what_is_not_over_at_once(own_builds):
    with limited():
        results = compute(with_trees(hard_outline(13)), studies=False)
    assert results["outcomes"][0]["cp"] == close(1 - 0.99**13)
    assert len(own_builds) == 1


def test_the_search_for_missing_inputs_builds_no_large_diagram(monkeypatch, own_builds):
    monkeypatch.setattr(diagram, "build", lambda *_: pytest.fail("Built with no limit of time"))
    assert needs._problems(with_trees(hard_outline())) == []
    assert not own_builds


def test_the_limit_of_memory_stops_a_tree_and_it_is_not_tried_again(monkeypatch, own_builds):
    monkeypatch.setattr(diagram, "MOST_NODES", 100_000)
    for _ in range(2):
        with limited(), pytest.raises(TooHard, match="limit of 100,000 nodes"):
            compute(with_trees(hard_outline()))
    assert len(own_builds) == 1


def test_the_limits_of_time_stop_a_tree(monkeypatch):
    monkeypatch.setattr(limits, "CLOCK_FACTOR", 0)
    with limited(), pytest.raises(TooHard, match="diagram passes the limit of 10 seconds"):
        compute(with_trees(hard_outline()))
    monkeypatch.setattr(limits, "WORK_SECONDS", -1)
    with limited(), pytest.raises(TooHard, match="working it out passes the limit"):
        compute(with_trees(hard_outline(9)))


def test_typing_does_not_wait_and_one_person_has_one_process(own_builds):
    started = []
    for owner, pairs in [(1, 26), (2, 27), (1, 28)]:
        with limited(owner, patience=0), pytest.raises(NotYet):
            compute(with_trees(hard_outline(pairs)), studies=False)
        started.append(own_builds[-1])
    assert started[0].ended.wait(60)
    assert [each.is_dropped for each in started] == [True, False, False]
