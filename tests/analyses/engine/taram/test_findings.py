"""Hidden damage and sub-fleets with lives of their own, in the worksheet."""

import copy
import csv

import numpy as np
import pytest
from scipy import optimize, stats

from analyses.engine import InputError, compute, parse
from analyses.engine.monitoring.wording import taram_notes
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.uncertainty.model import Model
from analyses.record import dotted_paths
from tests.support.files import PUBLIC_DATA
from tests.support.life_simulations import false_alarms, hidden_fleet
from tests.support.spreadsheet_files import cracked, looked_at
from tests.support.taram_files import airplane, close, listed, wear_out

HIDDEN = {"unit": "cycles", "hidden_damage": True}


def of_record(document):
    return compute(document, studies=False)


def notices(results):
    return {each["code"]: each for each in results["warnings"]}


def taken(document, offer):
    document = copy.deepcopy(document)
    for path, value in offer["values"].items():
        dotted_paths.put(document, path, value)
    return dotted_paths.without_nulls(document)


def published(name):
    path = PUBLIC_DATA / "life" / f"{name}.csv"
    if not path.exists():
        pytest.skip("the public life data sets are not beside the repository")
    rows = csv.DictReader(path.read_text().splitlines())
    return [row for row in rows for _ in range(int(row["count"]))]


def test_the_published_cracked_parts_as_airplanes():
    fleet = [
        airplane(
            f"P{n}",
            7_000,
            finding="clean" if row["status"] == "suspended" else "cracked",
            finding_age=100 * float(row["age"]),
            last_clean_age=100 * float(row["from_age"]) if row["from_age"] else None,
        )
        for n, row in enumerate(published("cracked_parts"))
    ]
    unseen = [airplane(f"U{n}", 20_000) for n in range(50)]
    life = of_record(
        wear_out(listed(*fleet, *unseen), life=HIDDEN | {"fit": "maximum_likelihood"})
    )["life"]
    assert (life["beta"], life["eta"]) == (close(1.48537, 2e-5), close(7_169.0, 2e-5))
    assert (life["failures"], life["suspensions"]) == (94, 73)


def test_weibayes_moves_every_inspection_by_the_growth_from_detectable():
    life = HIDDEN | {"beta": 3, "growth_from_detectable": 6_000, "growth_from_found": 1_000}
    lows, highs = [0, 22_000, 27_000, 36_000], [21_000, 30_000, 33_500, 45_000]

    def loss(eta):
        model = stats.weibull_min(3, scale=eta)
        clean = model.logsf(np.arange(4_000, 32_000, 4_000) - 900 + 6_000)
        return -np.log(model.cdf(highs) - model.cdf(lows)).sum() - clean.sum()

    best = optimize.minimize_scalar(loss, bounds=(1e4, 1e5)).x
    assert of_record(wear_out(looked_at(), life=life))["life"]["eta"] == close(best, 1e-6)


def test_it_finds_the_true_life_where_normalizing_cannot():
    document = hidden_fleet(np.random.default_rng(1), 3_000, eta=50_000)
    assert of_record(document)["life"]["eta"] == close(50_000, 0.03)
    document["life"]["hidden_damage"] = False
    assert of_record(document)["life"]["eta"] > 1.1 * 50_000


def test_a_last_clean_inspection_leaves_the_handbooks_numbers_and_offers_the_fit():
    document = wear_out(looked_at(), life={"unit": "cycles", "beta": 3})
    found, bare = of_record(document), copy.deepcopy(document)
    for row in bare["subfleets"][0]["airplanes"]:
        row.pop("last_clean_age", None)
    assert found["life"] == of_record(bare)["life"]
    hidden = of_record(taken(document, notices(found)["last_clean_unused"]["offer"]))
    assert hidden["life"]["hidden_damage"] and hidden["life"]["eta"] < found["life"]["eta"]


def test_damage_that_may_be_there_already_is_told():
    fleet = listed(airplane("Seen", 20_000, finding="clean"), airplane("Unseen", 20_000))
    document = wear_out(fleet, life=HIDDEN | {"beta": 3})
    found = notices(of_record(document))
    assert "past accident size" in " ".join(taram_notes(parse(document), False, False))
    # With no crack, eta makes it an even chance that the inspected one would have had one.
    assert "puts 0.5 of the airplanes" in found["already_damaged"]["message"]


@pytest.mark.parametrize(
    ("row", "life", "words"),
    [
        (
            {"finding": "cracked", "finding_age": 90, "last_clean_age": 90},
            {},
            "not before its crack",
        ),
        ({"finding": "clean", "last_clean_age": 90}, {}, "has no crack"),
        ({"finding": "cracked"}, HIDDEN, "an inspection that found no crack"),
        ({"finding": "clean"}, HIDDEN | {"beta": None, "fit": "rank_regression"}, "no known age"),
    ],
)
def test_what_cannot_be_is_refused(row, life, words):
    with pytest.raises(InputError, match=words):
        of_record(wear_out(listed(airplane(**row)), life={"unit": "cycles", "beta": 3} | life))


def test_lives_of_their_own_add_up_to_separate_analyses():
    life = {"unit": "cycles", "fit": "maximum_likelihood"}
    fleets = [looked_at("Apart", own_life=True), cracked()]
    both = of_record(wear_out(*fleets, life=life))
    each = [of_record(wear_out(fleet, life=life)) for fleet in fleets]
    assert both["defect_airplanes"]["life"] == close(
        sum(r["defect_airplanes"]["life"] for r in each)
    )
    assert both["individual_risk"] == close(max(r["individual_risk"] for r in each))
    assert [both["life"]["others"][0]["eta"], both["life"]["eta"]] == [
        r["life"]["eta"] for r in each
    ]
    with pytest.raises(InputError, match="Given parameters"):
        of_record(wear_out(*fleets, life={"unit": "cycles", "beta": 3, "eta": 9e4}))


def test_base_d_raises_the_caution_and_its_offer_settles_it():
    rows = published("bleed_system_by_base")
    bases = [
        listed(
            *(
                airplane(
                    f"B{n}",
                    float(row["age"]),
                    finding="cracked" if row["status"] == "failed" else None,
                )
                for n, row in enumerate(rows)
                if row["base"] == base
            ),
            name=base,
        )
        for base in ("Other", "D")
    ]
    document = wear_out(*bases, life={"unit": "cycles", "fit": "maximum_likelihood"})
    caution = notices(of_record(document))["lives_differ"]
    assert caution["weight"] == "caution" and "likelihood ratio 28.7" in caution["message"]
    apart = of_record(taken(document, caution["offer"]))
    assert apart["life"]["others"][0]["beta"] == close(2.95806, 2e-5)
    assert "lives_differ" not in notices(apart)


def test_too_few_cracks_for_two_slopes_are_offered_weibayes():
    sound = listed(*(airplane(f"S{n}", 45_000) for n in range(30)), name="Sound")
    document = wear_out(cracked(), sound, life={"unit": "cycles", "fit": "maximum_likelihood"})
    apart = of_record(taken(document, notices(of_record(document))["lives_differ"]["offer"]))
    assert apart["life"]["fit"] == "weibayes" and apart["life"]["assumed_failures"]


def test_one_life_seldom_raises_it_even_with_a_wrong_beta_and_a_short_life_does():
    assert false_alarms(60, 3, 12, {"beta": 2}) <= 0.04
    assert false_alarms(20, 3, 25, {"beta": 4}, shorter=2) >= 0.85


@pytest.mark.parametrize("life", [{"beta": 3}, {"fit": "maximum_likelihood"}])
def test_a_trial_is_the_analysis_worked_out_again(life):
    life = HIDDEN | life | {"growth_from_detectable": 4_000}
    fleets = [looked_at("Apart", own_life=True), cracked(), looked_at("Sharing")]
    assessment = Assessment(parse(wear_out(*fleets, life=life)))
    draws = (
        {"life.growth_from_detectable": [500, 9_000]} | {"life.beta": [1.2, 9]}
        if "beta" in life
        else {"life.growth_from_detectable": [500, 9_000]}
    )
    with np.errstate(all="ignore"):
        trials = Model(assessment, verdicts(assessment))(
            {k: np.array(v, float) for k, v in draws.items()}
        )
    for number, value in enumerate(trials.values["individual_risk"]):
        changed = {path.removeprefix("life."): each[number] for path, each in draws.items()}
        assert value == close(
            of_record(wear_out(*fleets, life=life | changed))["individual_risk"], 1e-7
        )


def test_each_life_is_uncertain_by_its_own_findings():
    fleets = [looked_at("Apart", own_life=True), cracked()]
    study = compute(wear_out(*fleets, life={"unit": "cycles", "beta": 3}))["uncertainty"]
    found = {row["label"].partition(":")[0]: row["best"] for row in study["inputs"]}
    assert found == {"Fleet": 7, "Apart": 4, "Assumed shape β": 3}


def test_with_a_known_life_the_count_of_defect_airplanes_is_binomial():
    fleet = listed(*(airplane(f"A{n}") for n in range(40)))
    ranged = {"inputs": [{"input": "not_detected", "low": 0.01, "high": 0.1}]}
    life = {"unit": "cycles", "beta": 3, "eta": 70_000}
    row = compute(wear_out(fleet, life=life, uncertainty=ranged))["uncertainty"][
        "defect_airplanes"
    ][-1]
    assert 2 < row["expected"] < 38
    assert (row["lower"], row["upper"]) == stats.binom.interval(0.9, 40, row["expected"] / 40)
