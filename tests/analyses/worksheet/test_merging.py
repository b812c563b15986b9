from analyses.worksheet.merging import merge

BASE = {"title": "A", "outcomes": [{"name": "Crash", "fir": 0.5, "exposed_occupants": 3}]}


def outcome(**values):
    return {"outcomes": [BASE["outcomes"][0] | values]}


def test_changes_to_different_fields_are_both_kept():
    merged = merge(
        BASE, BASE | outcome(fir=0.6), BASE | outcome(exposed_occupants=4) | {"title": "B"}
    )
    assert merged == ({"title": "B", **outcome(fir=0.6, exposed_occupants=4)}, [])


def test_a_clash_keeps_my_value_and_is_named():
    merged = merge(BASE, BASE | outcome(fir=0.6), BASE | outcome(fir=0.7))
    assert merged == (BASE | outcome(fir=0.6), ["outcomes.0.fir"])


def test_my_value_never_lands_in_a_row_that_replaced_mine():
    theirs = BASE | {"outcomes": [{"name": "Overrun", "fir": 0.5}]}
    assert merge(BASE, BASE | outcome(fir=0.6), theirs) == (BASE | outcome(fir=0.6), ["outcomes"])


def test_what_they_removed_stays_removed():
    theirs = {"outcomes": BASE["outcomes"]}
    assert merge(BASE, BASE | outcome(fir=0.6), theirs) == (outcome(fir=0.6), [])
