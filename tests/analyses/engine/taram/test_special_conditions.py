"""The fleet makes 1,600,000 flights in its life and 120,000 in the control program."""

from analyses.engine import compute
from tests.support.taram_files import close, codes, constant, events, problems, program, summary

AVERAGE = 5e-9


def under(*conditions, fleets=(), **more):
    document = constant(*fleets, special_conditions=list(conditions), control_program=program())
    return compute(document | more)


def factor(name, per_flight, times, **more):
    return {"name": name, "per_flight": per_flight, "frequency_factor": times, **more}


def test_the_ten_flights_are_counted_in_each_period_separately():
    results = under(factor("Icing", 1e-5, 30))
    assert results["individual_risk"] == close(30 * AVERAGE)
    assert results["control_individual_risk"] == close(AVERAGE)
    assert events(results) == close(0.02)
    assert "too_few_flights" in codes(results)


def test_exactly_ten_flights_count():
    assert under(factor("Icing", 10 / 1.6e6, 30))["individual_risk"] == close(30 * AVERAGE)
    assert under(factor("Icing", 9.99 / 1.6e6, 30))["individual_risk"] == close(AVERAGE)


def test_conditions_combine_only_where_they_meet_on_ten_flights():
    results = under(factor("A", 0.01, 3), factor("B", 0.001, 7), factor("C", 1e-4, 10))
    assert results["individual_risk"] == close(21 * AVERAGE)  # A with B on 16 flights
    assert results["control_individual_risk"] == close(10 * AVERAGE)  # C alone on 12


def test_a_condition_can_make_a_link_certain():
    results = under({"name": "Backup inoperative", "per_flight": 0.001, "link": "Link"})
    assert results["individual_risk"] == close(1e-6 * 0.5)


def test_a_persisting_condition_is_on_more_flights():
    rare = factor("Rare", 1e-6, 30)
    assert under(rare)["individual_risk"] == close(AVERAGE)
    assert under(rare | {"latent_flights": 12})["individual_risk"] == close(30 * AVERAGE)
    on_mel = rare | {"mel_flights": 12, "mel_probability": 0.5}  # 6.4 flights
    assert under(on_mel)["individual_risk"] == close(AVERAGE)


def test_a_condition_of_one_subfleet_counts_that_subfleets_flights():
    fleets = [summary(), summary("Few", now=1, average=1)]
    results = under(factor("Gravel", 0.001, 4, subfleet="Few"), fleets=fleets)
    assert [part["individual_risk"] for part in results["subfleets"]] == close(
        [AVERAGE, 4 * AVERAGE]
    )
    assert results["control_individual_risk"] == close(AVERAGE)


def test_a_latent_condition_under_study_is_taken_as_present():
    frequency = {"unit": "cycles", "rate": 1e-6, "latent_time": 20}  # on 17.6 and 1.3 flights
    results = under({"name": "Failed", "condition_present": True}, frequency=frequency)
    assert results["individual_risk"] == close(0.005 / 2.5)
    assert results["control_individual_risk"] == close(1e-6 * (11 - 1e-5) * 0.005 / 2.5)


def test_a_condition_is_not_present_merely_because_it_recurs():
    document = constant(special_conditions=[{"name": "Failed", "condition_present": True}])
    assert list(problems(document)) == ["special_conditions.0.condition_present"]
