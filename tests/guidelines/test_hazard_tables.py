import pytest

from guidelines import hazard_levels, hazard_ratios


def test_every_recomputed_ratio_rounds_to_the_printed_one():
    for entry in hazard_ratios.LIBRARY:
        for level, printed in zip(hazard_ratios.LEVELS, entry.printed, strict=True):
            if printed is None:
                assert entry.ratio(level) is None, entry.label
            else:
                decimals = max(len(str(float(printed)).split(".")[1]), 2)
                assert round(entry.ratio(level), decimals) == printed, entry.label


def test_keys_are_unique_and_counts_fit_their_totals():
    assert len(hazard_ratios.BY_KEY) == len(hazard_ratios.LIBRARY)
    assert all(sum(entry.counts) <= entry.total_events for entry in hazard_ratios.LIBRARY)


def test_levels_are_cumulative_and_an_asterisk_stays_even_where_counts_exist():
    fan = hazard_ratios.BY_KEY["uncontained-disk-fan-high-bypass-turbofan-1982-2012"]
    assert list(fan.ratios.values()) == pytest.approx([5 / 6, 3 / 6, 2 / 6])
    assert hazard_ratios.BY_KEY["tailpipe-fire-turboprop-1992-2000"].ratio(3) is None


def test_each_level_of_concern_cites_its_paragraphs():
    assert [each.level for each in hazard_levels.LEVELS] == [0, 1, 2, 3, 4, 5]
    for each in hazard_levels.LEVELS[3:]:
        assert all(item.paragraph.startswith(f"B.{each.level}") for item in each.criteria)
