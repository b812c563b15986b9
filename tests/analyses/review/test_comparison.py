from hypothesis import given, settings
from hypothesis import strategies as st

from analyses.review.comparison import RiskPair, compare, mark_words
from tests.support.analyses import analysis_of, resave

TEXT = st.lists(st.sampled_from(["crack", "spar", "1", "<b>", " ", "\n"])).map(" ".join)


def marked(runs):
    return [text.strip() for text, changed in runs if changed]


def test_only_the_words_that_differ_are_marked():
    before, after = mark_words("Nine events in service.", "Ten events in airline service.")
    assert (marked(before), marked(after)) == (["Nine"], ["Ten", "airline"])


@settings(derandomize=True, max_examples=50, deadline=None)
@given(TEXT, TEXT)
def test_no_word_is_lost_and_the_unmarked_ones_agree(old, new):
    sides = mark_words(old, new)
    assert ["".join(text for text, _ in side) for side in sides] == [old.lstrip(), new.lstrip()]
    kept = ["".join(text for text, changed in side if not changed).split() for side in sides]
    assert kept[0] == kept[1]


def test_a_change_shows_however_small_and_never_across_units():
    def change(old, new, unit="fatalities"):
        return RiskPair(
            "", {"value": old, "unit": "fatalities"}, {"value": new, "unit": unit}
        ).change

    assert change(1e-9, 1.0001e-9) == "+0.01%"
    assert change(4, 1) == "−75%"
    assert change(0, 2) == "+2"
    assert change(2, 2) == change(None, 2) == ""
    assert change(2, 0.02, "weighted events") == "Other unit"


def test_doubling_the_rate_shows_in_inputs_and_results(ase):
    analysis = analysis_of(ase, frequency={"unit": "hours", "rate": 1e-6})
    first = analysis.latest
    found = compare(first, resave(ase, analysis, frequency={"unit": "hours", "rate": 2e-6}))
    assert [(marked(d.before), marked(d.after)) for d in found["inputs"]] == [(["1E-6"], ["2E-6"])]
    assert found["part2"] == []
    changes = {pair.label: pair.change for pair in found["risks"]}
    assert changes["Total uncorrected fleet risk"] == "+100%"
    assert changes["Management time for control program"] == "−50%"
