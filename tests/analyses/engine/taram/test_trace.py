"""The working shown to a reviewer must itself give the values that stand beside it."""

import math
import re

import pytest

from tests.support.files import case
from tests.support.taram_files import (
    airplane,
    close,
    constant,
    listed,
    outcome,
    program,
    quick,
    wear_out,
    with_every_option,
)

NAMES = ["handbook-c1", "handbook-c2", "spar-three-parameter", "localized-threat"]
SMALL_DIFFERENCES = [
    constant(outcomes=[outcome(fir=0.133_84, without_condition={"fir": 0.133_61})]),
    constant(control_program=program(3_999.123, 0, remaining_risk=0.1)),
    wear_out(
        life={"unit": "cycles", "beta": 4, "eta": 600, "gamma": 20_123.456},
        subfleets=[listed(airplane(), retirement={"cycles": 20_130})],
    ),
]
DOCUMENTS = [*map(case, NAMES), with_every_option("constant_rate"), with_every_option("wear_out")]
DOCUMENTS += SMALL_DIFFERENCES
SPELLING = {",": "", "×": "*", "−": "-", "^": "**", "[": "(", "]": ")", ";": ","}
FUNCTIONS = {"exp": math.exp, "log10": math.log10, "top": lambda *values: max(values)}


def on_a_calculator(filled):
    text = re.sub("(highest|longer) of ", "top", filled).translate(str.maketrans(SPELLING))
    is_arithmetic = re.fullmatch(r"([-+*/(),.E\d ]|exp|log10|top)+", text)
    return eval(text, FUNCTIONS) if is_arithmetic else None


@pytest.mark.parametrize("document", DOCUMENTS)
def test_each_verdicts_working_ends_at_its_value(document):
    results = quick(document)
    last = {key: steps[-1]["value"] for key, steps in results["trace"].items()}
    assert last == {row["key"]: row["value"] and close(row["value"]) for row in results["verdicts"]}


@pytest.mark.parametrize("document", DOCUMENTS)
def test_the_numbers_filled_in_give_each_steps_value(document):
    steps = [step for lines in quick(document)["trace"].values() for step in lines]
    sums = [(step, on_a_calculator(step["filled"])) for step in steps]
    checked = [(step, value) for step, value in sums if value is not None]
    assert len(checked) > 0.6 * len(steps)
    for step, value in checked:
        assert value == close(step["value"], 3e-3), step


@pytest.mark.parametrize(
    ("cycles", "formula", "per_cycle"),
    [
        (0, "averaged over the first flight hour", (0.4 / 60_000) ** 0.5 / 0.4),
        (600, "(β / η)", 0.5 / 60_000 * 10),
    ],
)
def test_an_early_failure_hazard_says_when_it_is_capped(cycles, formula, per_cycle):
    life = {"unit": "cycles", "beta": 0.5, "eta": 60_000}
    results = quick(wear_out(listed(airplane(cycles=cycles)), life=life))
    step = results["trace"]["individual_risk"][0]
    assert formula in step["formula"]
    assert step["value"] == close(per_cycle * 0.4)
