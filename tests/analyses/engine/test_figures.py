import pytest

from analyses.engine.results import figure, in_full


@pytest.mark.parametrize(
    ("value", "guideline", "shown"),
    [
        (207_974, None, "208,000"),
        (-12_053, None, "-12,100"),
        (999.6, None, "1,000"),
        (999_999_999, None, "1E9"),
        (0.029_96, None, "0.03"),
        (200_040, 200_000, "200,040"),
    ],
)
def test_a_result_has_three_significant_figures_unless_they_hide_its_side(value, guideline, shown):
    assert figure(value, guideline) == shown


def test_a_count_or_limit_keeps_every_digit():
    shown = [in_full(each) for each in (207_974.2, 1_236, 2.8651, 1.0449e-6, 3.21987e12)]
    assert shown == ["207,974", "1,236", "2.87", "1.04E-6", "3.22E12"]
