import json
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from analyses.engine.errors import InputError
from analyses.engine.wear_out_methods.scenario import even_ages, make_scenario
from analyses.engine.wear_out_methods.scoring import Scorer
from analyses.engine.wear_out_methods.study import merge, plan, run_chunk, run_study
from analyses.engine.wear_out_methods.trials import Fleet, draw_trials
from tests.analyses.engine.wear_out_methods import plain_study
from tests.analyses.engine.wear_out_methods.printed_tables import (
    printed,
    report_scenario,
    simulated,
)


def scenario(**changes):
    ages = changes.get("ages", even_ages(1_000, 50_000, 60))
    values = {"ages": ages, "retirement_ages": [70_000] * len(ages), "found": 2}
    return make_scenario(**values | {"undiscovered": 2, "inspected": 0.2, "trials": 2500} | changes)


FLEETS = {
    "even": {},
    "none inspected": {"inspected": 0},
    "all inspected": {"inspected": 1, "beta": 2.2},
    "a few old airplanes": {
        "ages": [50_000, 48_000, 45_000, *even_ages(0, 25_000, 20)],
        "retirement_ages": [55_000] * 3 + [35_000] * 20,
    },
    "retired and unbuilt": {
        "ages": [60_000] * 10 + even_ages(5_000, 40_000, 30) + [0] * 10,
        "retirement_ages": [60_000] * 10 + even_ages(45_000, 80_000, 40),
        "detectable_to_moderate": 9_000,
        "moderate_to_accident": 3_000,
    },
}


@pytest.mark.parametrize(
    "key",
    [
        ("50:50000", 3, 3, 0.003),
        ("50:50000", 3, 3, 0.05),
        ("30000:50000", 1, 3, 0.1),
        ("30000:50000", 3, 6, 1.0),
    ],
)
def test_printed_tables_come_out(key):
    values = printed()[key]
    results = run_study(report_scenario(*key, present=(7, "1") in values))
    ours = {cell: simulated(results, *cell) for cell in values}
    assert ours == pytest.approx(values, rel=0.05, abs=0)


@pytest.mark.parametrize("fleet", FLEETS)
def test_each_trial_is_scored_as_the_plain_formulas_score_it(fleet):
    given = scenario(**FLEETS[fleet])
    arrays = Fleet(given)
    trials = next(draw_trials(arrays, np.random.default_rng(5), 100))
    ages, ends = np.array(given.ages), np.array(given.retirement_ages)
    expected = []
    for row, found in enumerate(trials.found):
        moderate = arrays.unit * (trials.resistance[row] / trials.rate[row]) ** (1 / given.beta)
        found_ages, inspected = ages.copy(), trials.inspected[row].copy()
        found_ages[found], inspected[found] = trials.found_ages[row] * arrays.unit, True
        expected.append(plain_study.factors(given, ages, ends, moderate, found_ages, inspected))

        assert (moderate <= ages).sum() == given.found + given.undiscovered
        assert set(np.flatnonzero(moderate + given.moderate_to_accident <= ages)) <= set(found)
        assert inspected.sum() == max(given.found, round(given.inspected * len(ages)))
    ours = np.array(list(Scorer(arrays).factors(trials)["cases"].values())).T
    np.testing.assert_allclose(ours, expected, rtol=1e-5, atol=0)


@pytest.mark.parametrize("fleet", FLEETS)
def test_fleets_are_drawn_as_the_plain_loop_draws_them(fleet):
    loop = plain_study.run(scenario(**FLEETS[fleet]))
    cases = run_study(scenario(**FLEETS[fleet], trials=20_000))["cases"]
    for factors, case in zip(loop.T, cases.values(), strict=True):
        error = np.hypot(factors.std() / np.sqrt(len(factors)), case["standard_error"])
        assert abs(case["mean"] - factors.mean()) < 4 * error
        assert case["sd"] == pytest.approx(factors.std(), rel=0.15, abs=0)


def test_both_ways_of_drawing_the_first_cracks_are_covered():
    assert Fleet(scenario(**FLEETS["a few old airplanes"])).concentrated
    assert not Fleet(scenario()).concentrated


def test_chunks_from_other_processes_in_any_order_merge_to_the_result_of_one():
    study = scenario(present=True)
    sent = make_scenario(**json.loads(json.dumps(study.model_dump())))
    with ProcessPoolExecutor(2, mp_context=get_context("spawn")) as workers:
        chunks = list(workers.map(partial(run_chunk, sent), [2, 0, 1, 0]))
    results = merge(study, json.loads(json.dumps(chunks)))
    assert plan(study) == [0, 1, 2]
    assert results == run_study(study)
    assert results["cases"]["1"]["trials"] == 2500


def test_chunks_and_seeds_draw_different_fleets():
    first = run_chunk(scenario(), 0)["sums"]
    assert first != run_chunk(scenario(), 1)["sums"]
    assert first != run_chunk(scenario(seed=2), 0)["sums"]


def test_missing_foreign_and_unplanned_chunks_are_refused():
    study = scenario()
    with pytest.raises(ValueError, match="2 of 3 chunks are missing, from 1"):
        merge(study, [run_chunk(study, 0)])
    with pytest.raises(ValueError, match="belongs to another study"):
        merge(study, [run_chunk(scenario(seed=2), 0)])
    with pytest.raises(ValueError, match="no chunk 3"):
        run_chunk(study, 3)


def test_the_unit_of_age_does_not_matter():
    thousands = scenario(
        ages=even_ages(1, 50, 60),
        retirement_ages=[70] * 60,
        detectable_to_moderate=7.5,
        moderate_to_accident=7.5,
    )
    for ours, other in zip(
        run_study(thousands)["cases"].values(), run_study(scenario())["cases"].values(), strict=True
    ):
        assert ours["mean"] == pytest.approx(other["mean"], rel=1e-4, abs=0)


def test_a_case_that_predicts_no_cracks_has_no_factor():
    cases = run_study(scenario(moderate_to_accident=80_000, trials=50))["cases"]
    assert (cases["6"]["mean"], cases["6"]["trials"]) == (None, 0)
    assert cases["1"]["mean"] == 0


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"found": 0}, "found: Must be 1 or more"),
        ({"inspected": 5}, "inspected: Must be 1 or less"),
        ({"beta": float("nan")}, "beta: Must be a finite number"),
        ({"trials": 10**7}, "trials: Must be 1,000,000 or less"),
        ({"ages": [9.0] * 50_001}, "ages: Must have at most 50,000"),
        ({"ages": [9e3] * 50_000, "trials": 50_000}, "trials: At most 40,000 trials"),
        ({"undiscovered": 99}, "undiscovered: The study takes at most 100"),
        ({"ages": [9e3] * 4 + [0] * 9}, "undiscovered: 4 cracks need more than the 4 airplanes"),
        ({"undiscovered": 40}, "undiscovered: So many cracks stay hidden"),
        ({"ages": [80_000] * 9}, "aged 80,000 is past retirement at 70,000"),
        ({"ages": [70_000] * 9}, "No airplane has any life left"),
        ({"ages": [0] * 9}, "ages: .* same unit"),
        ({"retirement_ages": [70_000]}, "Needs one for each of the 60"),
    ],
)
def test_a_scenario_that_cannot_run_is_refused_before_it_starts(changes, message):
    with pytest.raises(InputError, match=message):
        plan(scenario(**changes))


@settings(derandomize=True, max_examples=60, deadline=None)
@given(
    fleet=st.lists(st.tuples(st.floats(0, 6e4), st.floats(0, 6e4)), min_size=4, max_size=12),
    beta=st.floats(0.5, 20),
    inspected=st.floats(0, 1),
    growth=st.tuples(st.floats(0, 3e4), st.floats(0, 3e4)),
    undiscovered=st.integers(0, 1),
)
@pytest.mark.filterwarnings("error::RuntimeWarning")
def test_any_fleet_is_refused_or_gives_finite_factors(fleet, beta, inspected, growth, undiscovered):
    try:
        results = run_study(
            make_scenario(
                ages=[age for age, _ in fleet],
                retirement_ages=[age + left for age, left in fleet],
                found=1,
                undiscovered=undiscovered,
                inspected=inspected,
                beta=beta,
                detectable_to_moderate=growth[0],
                moderate_to_accident=growth[1],
                trials=30,
                present=True,
            )
        )
    except InputError as error:
        assert error.problems[0].field
    else:
        json.dumps(results, allow_nan=False)
        assert all((case["mean"] or 0) >= 0 for case in results["cases"].values())
