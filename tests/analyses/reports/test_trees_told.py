"""What the board reads of fault trees. Expected values follow from the algebra of each tree."""

import pytest
from django.template.loader import render_to_string

from analyses.engine import compute
from analyses.reports import part1
from analyses.reports.reading.conclusion import reasons
from analyses.reports.reading.evidence import Evidence
from analyses.worksheet import labels
from tests.support.trees import with_trees

ARREST = "Arrest = AND\n  Relay = condition\n  Lost = OR\n    Bus = 0.1 | DC bus\n    Brake = 0.2"
CUTOUT = "Cutout = OR\n  Bus\n  Crew = 0.5"
SINGLE = "a single failure defeats every barrier in the fault trees of Crash: “Bus” (DC bus)."


@pytest.fixture(scope="module")
def shared():
    file = with_trees(ARREST, CUTOUT, plain=[{"name": "Low", "p": 0.3}])
    file["part2"] = {
        "fault_trees": {"confidence": "low"},
        "conditional_probability": {"confidence": "high"},
    }
    return file, compute(file)


def test_the_conclusion_and_page_1_name_the_single_failure(shared):
    assert reasons(shared[1])[-1].endswith(SINGLE)
    assert part1.sheets(*shared)[0]["single_failures"].endswith(SINGLE)


def test_page_1_gives_the_product_that_makes_cp(shared):
    # 1 − 0.9 × 0.8 = 0.28 alone, and 0.1 + 0.9 × 0.2 × 0.5 = 0.19 together.
    assert part1.sheets(*shared)[0]["cp_working"].startswith(
        "CP = 0.28 (Tree 0, a fault tree) × 0.6786 (Tree 1, a fault tree) × 0.3 (Low) = 0.057."
    )


def test_a_tree_given_others_says_so_and_has_the_trees_confidence(shared):
    first, second, plain, _ = Evidence(*shared, {}).groups()["From there to harm"]
    assert first.text == "Probability 0.28, from a fault tree."
    assert second.text.startswith("Probability 0.679,")
    assert second.text.endswith("shares events (0.55 alone).")
    assert [each.confidence for each in (first, second, plain)] == ["low", "low", "high"]


def test_the_worksheet_shows_what_the_typed_trees_give(shared):
    shown = render_to_string("analyses/tree_values.html", {"results": shared[1]})
    assert "Tree 0: <strong>0.28</strong>." in shown
    assert "Tree 1: <strong>0.679</strong>, given the trees before it." in shown


@pytest.mark.parametrize(
    ("crew", "singles"), [("0.9", []), ("1", ["Pump"]), ("4 in 4", ["Pump"]), ("true", ["Pump"])]
)
def test_an_event_that_is_certain_hides_no_single_failure(crew, singles):
    tree = f"Top = AND\n  Valve = condition\n  Pump = 1E-4\n  Crew = {crew}"
    results = compute(with_trees(tree))
    assert results["fault_trees"][0]["single_failures"] == singles
    assert ("single failure" in reasons(results)[-1]) == bool(singles)


@pytest.mark.parametrize("gate", ["OR", "XOR"])
def test_the_board_is_told_where_the_condition_is_enough_by_itself(gate):
    results = compute(with_trees(f"Top = {gate}\n  Valve = condition\n  Pump = 1E-4"))
    assert "no further failure is needed" in reasons(results)[-1]


def test_a_varied_basic_event_is_listed_in_words():
    rows = [{"input": "basic_events.Bus.p", "low": 0.01, "high": 0.2}]
    texts = {e.path: e.text for e in labels.entries(with_trees(ARREST, sensitivity=rows))}
    assert texts["sensitivity.0.input"] == "Bus: Probability"
