import json

from analyses.engine import parse
from analyses.engine.wear_out_methods.comparison import compare_methods
from analyses.reports.charts.wear_out_methods import comparison_chart, correction_factor_chart
from tests.support.files import CASES
from tests.support.printed import svg

SPAR = CASES / "spar-weibayes.json"


def test_each_correction_factor_is_labelled_even_where_it_cannot_be_drawn():
    cases = {
        str(number): {"name": "Method", "counts": "accident size", "mean": mean, "sd": mean}
        for number, mean in enumerate([1.367, 0.004, 0.0, None], start=1)
    }
    text = svg(correction_factor_chart({"cases": cases}))
    for label in ("1.37 (sd 1.4)", "0.004 (sd 0.004)", "0 (sd 0)", "predicts none", "Case 4"):
        assert label in text


def test_the_comparison_marks_the_worksheet_and_what_has_no_risk():
    text = svg(comparison_chart(compare_methods(parse(json.loads(SPAR.read_text())))))
    assert text.count("(worksheet)") == 1
    assert text.count("not worked out") == 2
    assert "TARA, for comparison only" in text


def test_a_worksheet_that_is_no_case_has_its_own_row_and_injuries_have_no_guideline():
    document = json.loads(SPAR.read_text()) | {"non_fatal_injury": "Burns"}
    document["life"]["eta"] = 90_000
    text = svg(comparison_chart(compare_methods(parse(document))))
    assert "<!-- Worksheet -->" in text
    assert "guideline" not in text
