"""Fault trees as links. Expected values are worked out here, by the algebra of each small tree."""

import itertools
import json
import math

import pytest

from analyses.engine import InputError, compute
from analyses.engine.trees import diagram
from tests.support.files import ROOT
from tests.support.taram_files import close, constant
from tests.support.trees import with_trees

BRAKES = """Brakes = AND
  Valve = condition
  Backup = OR
    No. 2 pump = 0.001
    Hose = 0.002"""
SPOILERS = """Spoilers = OR
  No. 2 pump
  Actuator = 0.003"""
PUMP = "basic_events.No. 2 pump.p"


def together(pump=0.001):
    return pump + (1 - pump) * 0.002 * 0.003


def weighted(results):
    return results["total_fleet_risk"]["weighted_events"]


def codes(file):
    return {each["code"]: each["weight"] for each in compute(file, studies=False)["warnings"]}


def test_trees_that_share_an_event_are_evaluated_together():
    results = compute(with_trees(BRAKES, SPOILERS, plain=[{"name": "Short runway", "p": 0.5}]))
    [outcome], [trees] = results["outcomes"], results["fault_trees"]
    assert outcome["cp"] == close(together() * 0.5)
    assert weighted(results) == close(4 * together() * 0.5 * 0.5)
    assert math.prod(link["p"] for link in outcome["chain"]) == close(outcome["cp"])
    assert trees["product"] == close((1 - 0.999 * 0.998) * (1 - 0.999 * 0.997))
    assert trees["shared"] == trees["single_failures"] == ["No. 2 pump"]
    assert trees["summary"].startswith("With the condition present, a single failure is enough")


def test_the_condition_is_true_in_every_tree_whatever_value_another_gives_it():
    other = "Top = AND\n  Valve = 1E-6\n  Seal = 0.25"
    assert compute(with_trees(other, BRAKES))["outcomes"][0]["cp"] == close(0.25 * 0.002998)


def test_a_shared_event_moves_in_every_tree_of_every_study():
    rows = [{"input": PUMP, "low": 1e-4, "high": 0.02}]
    ranged = {"inputs": [{"input": PUMP, "distribution": "uniform", "low": 0, "high": 0.02}]}
    results = compute(with_trees(BRAKES, SPOILERS, sensitivity=rows, uncertainty=ranged))
    swing = results["sensitivity"][0]["ranges"]["total_fleet_risk"]
    assert [swing["low"], swing["high"]] == close([2 * together(1e-4), 2 * together(0.02)])
    [row] = [each for each in results["break_even"]["inputs"] if each["input"] == PUMP]
    assert together(row["verdicts"]["total_fleet_risk"]["up"]) == close(0.01, 1e-4)
    [total] = [r for r in results["uncertainty"]["values"] if r["key"] == "total_fleet_risk"]
    assert total["chance_above"] == close(0.5, 0.05)


def test_the_studies_share_one_compiled_diagram(monkeypatch):
    built, build = [], diagram.Watch.build
    monkeypatch.setattr(diagram.Watch, "build", lambda *a: built.append(1) or build(*a))
    monkeypatch.setattr(diagram, "_compiled", type(diagram._compiled)())
    rows = [{"input": PUMP, "low": 1e-4, "high": 0.02}]
    results = compute(with_trees(BRAKES.replace("0.002", "2 in 1000"), SPOILERS, sensitivity=rows))
    assert (results["uncertainty"]["status"], results["break_even"]["status"]) == ("done", "done")
    assert built == [1]


@pytest.mark.parametrize(
    ("words", "link"),
    [
        ("latent 1E-6 for 4000", {"latent": {"rate": 1e-6, "max_time": 4000}}),
        ("latent 1E-12 for 4000", {"latent": {"rate": 1e-12, "max_time": 4000}}),
        (
            "MEL 1E-4 for 30 dispatched 50% flight 2",
            {"mel": {"rate": 1e-4, "max_time": 30, "probability": 0.5, "flight_time": 2}},
        ),
    ],
)
def test_a_latent_or_dispatched_event_counts_as_such_a_link_does(words, link):
    chain = [{"name": "Backup", **link}, {"name": "Crew", "p": 0.1}]
    plain = compute(constant(outcomes=[{"name": "Crash", "fir": 0.5, "chain": chain}]))
    tree = compute(with_trees(f"Top = AND\n  C = condition\n  Backup = {words}\n  Crew = 0.1"))
    assert weighted(tree) == close(weighted(plain))
    assert tree["individual_risk"] == close(plain["individual_risk"])
    assert (tree["individual_risk"] == close(1e-6 * 0.1 * 0.5)) == ("1E-12" not in words)


def test_among_many_latent_events_the_worst_combination_on_ten_flights_is_found():
    """Any two events share ten of the 1.6 million flights, and no three do."""
    rates = {f"L{n}": (6 + n % 7) * 1e-6 for n in range(18)}
    groups = [list(rates)[at : at + 3] for at in range(0, 18, 3)]
    lines = ["Top = OR"]
    for n, group in enumerate(groups):
        lines += [f"  G{n} = AND", "    C = condition"]
        lines += [f"    {name} = latent {rates[name]} for 1000" for name in group]
    usual = {name: -math.expm1(-rate * 500) for name, rate in rates.items()}

    def cp(p):
        return 1 - math.prod(1 - math.prod(p[name] for name in group) for group in groups)

    worst = max(cp(usual | dict.fromkeys(pair, 1)) for pair in itertools.combinations(rates, 2))
    file = with_trees("\n".join(lines))
    assert compute(file)["individual_risk"] == close(1e-6 * worst * 0.5)
    assert "too_many_conditions" not in codes(file)


def test_a_latent_event_under_a_not_gate_is_no_credit():
    file = with_trees("Top = NOT\n  L = latent 1E-4 for 1000")
    assert compute(file)["individual_risk"] == close(1e-6 * math.exp(-0.05) * 0.5)


def test_a_special_condition_raises_a_basic_event_in_every_tree():
    special = [{"name": "Cold", "per_flight": 0.01, "link": "No. 2 pump", "p": 0.2}]
    results = compute(with_trees(BRAKES, SPOILERS, special_conditions=special))
    assert results["individual_risk"] == close(1e-6 * together(0.2) * 0.5)


@pytest.mark.parametrize(
    ("outlines", "code"),
    [
        ([BRAKES.replace("condition", "1E-5")], "tree_without_condition"),
        ([BRAKES, SPOILERS.replace("No. 2 pump", "no 2 Pump = 0.001")], "tree_names_alike"),
        ([BRAKES, SPOILERS.replace("No. 2 pump", "Backup = 0.003")], "tree_names_alike"),
        ([BRAKES.replace("0.002", "0")], "tree_event_at_zero"),
        ([BRAKES.replace("0.002", "0 in 10")], "none_seen"),
    ],
)
def test_what_could_hide_risk_is_a_caution(outlines, code):
    assert codes(with_trees(*outlines))[code] == "caution"
    assert code not in codes(with_trees(BRAKES, SPOILERS))


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (with_trees(SPOILERS), "“No. 2 pump” is undefined"),
        (with_trees(BRAKES, SPOILERS.replace("pump", "pump = 0.5")), "has another value"),
        (with_trees(BRAKES, plain=[{"name": "Hose", "p": 0.002}]), "is also a link"),
        (
            with_trees(
                BRAKES, special_conditions=[{"name": "S", "per_flight": 1, "link": "Tree 0"}]
            ),
            "Name the basic event",
        ),
    ],
)
def test_what_is_ambiguous_is_refused(file, words):
    with pytest.raises(InputError, match=words):
        compute(file)


def test_in_the_demo_the_plain_product_is_wrong_by_more_than_ten_and_on_the_other_side():
    results = compute(json.loads((ROOT / "analyses/demo/brakes.json").read_text()))
    [trees] = results["fault_trees"]
    assert trees["probability"] > 10 * trees["product"]
    assert weighted(results) > 0.02 > weighted(results) * trees["product"] / trees["probability"]
