"""The working shown to a reviewer must itself give the values that stand beside it."""

import math
import re

import pytest

from analyses.engine import compute
from tests.support.taram_files import case, close, with_every_option

NAMES = ["handbook-c1", "handbook-c2", "spar-three-parameter", "localized-threat"]
DOCUMENTS = [*map(case, NAMES), with_every_option("constant_rate"), with_every_option("wear_out")]
SPELLING = {",": "", "×": "*", "−": "-", "^": "**", "[": "(", "]": ")", ";": ","}
FUNCTIONS = {"exp": math.exp, "log10": math.log10, "top": lambda *values: max(values)}


def on_a_calculator(filled):
    text = re.sub("(highest|longer) of ", "top", filled).translate(str.maketrans(SPELLING))
    is_arithmetic = re.fullmatch(r"([-+*/(),.E\d ]|exp|log10|top)+", text)
    return eval(text, FUNCTIONS) if is_arithmetic else None


@pytest.mark.parametrize("document", DOCUMENTS)
def test_each_verdicts_working_ends_at_its_value(document):
    results = compute(document)
    last = {key: steps[-1]["value"] for key, steps in results["trace"].items()}
    assert last == {row["key"]: row["value"] and close(row["value"]) for row in results["verdicts"]}


@pytest.mark.parametrize("document", DOCUMENTS)
def test_the_numbers_filled_in_give_each_steps_value(document):
    steps = [step for lines in compute(document)["trace"].values() for step in lines]
    sums = [(step, on_a_calculator(step["filled"])) for step in steps]
    checked = [(step, value) for step, value in sums if value is not None]
    assert len(checked) > 0.6 * len(steps)
    for step, value in checked:
        assert value == close(step["value"], 3e-3), step
