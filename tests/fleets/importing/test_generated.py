"""A slice of the generated rosters. `bench_rosters` imports 5,000 others."""

from tests.support.rosters.judging import judge


def test_none_is_silently_misread_and_few_plain_ones_draw_a_question():
    outcomes = [judge(seed) for seed in range(200)]
    assert [each for each in outcomes if each.verdict == "silent"] == []
    assert sum(each.verdict == "right" for each in outcomes) > 180
    plain = [each for each in outcomes if each.plain]
    assert [each for each in plain if each.verdict != "right"] == []
    assert sum(bool(each.asked) for each in plain) < len(plain) / 20
