"""Recompute the "Ours" column of docs/method/verification.md, to the digits that it shows."""

import csv
from decimal import Decimal

import pytest

from analyses.engine import caam, compute
from analyses.engine.caam.fields import Detection
from analyses.engine.caam.lives import Pairwise
from analyses.engine.caam.poisson import probabilities
from analyses.engine.caam.simulation.detection import Detector
from analyses.engine.life import fit
from analyses.engine.life.fitting import fit_data
from analyses.engine.life.report import life_report
from analyses.engine.life.splitting import table_reports
from analyses.readers.life_table import read_life_table
from fleets.importing import Options
from tests.analyses.engine.caam.files import document
from tests.support.files import PUBLIC_DATA, ROOT, case
from tests.support.manual import table
from tests.support.taram_files import verdict

PAGE = ROOT / "docs/method/verification.md"
LIFE_DATA = PUBLIC_DATA / "life"
FORECAST = {"events": 1.3, "part_cycles": 2_165_000}
DATA_SETS = {
    "Bearing cage": "bearing_cage",
    "Bleed system": "bleed_system_other_bases",
    "Shock absorber": "shock_absorber",
    "Alloy T7987": "alloy_t7987",
    "Turbine wheel": "turbine_wheel",
}


def quick(file):
    return compute(file, studies=False)


def handbook(results):
    return {
        "R_T, weighted events": [results["total_fleet_risk"]["weighted_events"]],
        "R_I, per flight hour": [results["individual_risk"]],
        "R_90, fatalities": [results["fleet_risk_90_days"]["fatalities"]],
        "R_C, weighted events": [results["control_fleet_risk"]["weighted_events"]],
        "R_CI, per flight hour": [results["control_individual_risk"]],
    }


def example_c1():
    results = quick(case("handbook-c1"))
    times = {"T_C, days": [results["control_days"]], "MTCP, days": [results["mtcp_days"]]}
    return handbook(results) | times


def example_c2():
    results = quick(case("handbook-c2"))
    guideline = verdict(results, "control_fleet_risk")["guideline"]
    return handbook(results) | {"Guideline for R_C": [guideline]}


def ratios(**source):
    return levels(quick(document(forecast=FORECAST, hazard_ratios=None, **source))["hazard_ratios"])


def levels(values):
    return [values[f"level_{level}"] for level in (3, 4, 5)]


def advisory_circular():
    program = {"control_events": 0.18, "control_part_cycles": 800_000}
    disk = quick(document(forecast=FORECAST | program))
    row = "uncontained-disk-hpc-or-ipc-low-bypass-turbofan-1982-2012"
    forecast = FORECAST | {"events": 0.1}
    one = quick(document(forecast=forecast, hazard_ratios={"level_3": 1, "level_4": 1}))
    seven = caam.cumulative_risk([("Disk", one)] * 7)["level_4"]["probabilities"]
    return {
        "C.3.1.1: ratio for the history 0 0 X 0 0 0": ratios(event_levels=[0, 0, 3, 0, 0, 0])[:1],
        "C.3.1.1: one in four, and not the latest": ratios(event_levels=[1, 1, 3, 1])[:1],
        "C.3.2.2: none in four": ratios(event_levels=[1] * 4)[:1],
        "C.3.2.2: four in ten; levels 3, 4": ratios(event_levels=[1] * 6 + [3] * 4)[:2],
        "E.2.3: ratios from appendix D; levels 3, 4, 5": ratios(hazard_library=row),
        "E.2.3: risk factors; levels 3, 4, 5": levels(disk["risk_factor"]),
        "E.2.3: risk per flight; levels 3, 4": levels(disk["per_flight_risk"])[:2],
        "E.2.4: risk factors of the plan; levels 3, 4, 5": levels(
            disk["control_program"]["risk_factor"]
        ),
        "14.1: chance of an event at a risk factor of 0.1": [
            one["uncorrected"]["probabilities"]["level_4"]["at_least_1"]
        ],
        "14.1: seven such conditions; 2 or more, 3 or more": [
            seven["at_least_2"],
            seven["at_least_3"],
        ],
    }


def course():
    mtbf = {"events": 4, "exposure_cycles": 2e6, "parts": 1000, "remaining_cycles": 500}
    twin = quick(document(forecast={"events": 0.5, "part_cycles": 300_000}))
    chances = twin["uncorrected"]["probabilities"]["events"]
    points = Pairwise((2000, 3000, 7000, 11_000, 50_000), (0, 0.001, 0.01, 0.06, 1))
    dual = quick(document(forecast=FORECAST, dual_engine={"rate": 1e-4}))["dual_engine"]
    return {
        "Events from an MTBF of 500,000 cycles": [
            quick(document(mtbf=mtbf))["risk_factor"]["events"]
        ],
        "Chances of 0, 1 and 2 events at 0.5": [chances[key] for key in ("none", "one", "two")],
        "Pairwise life at 0.045, cycles": [points.quantile(0.045)],
        "Two independent inspections of POD 0.9": [
            Detector(Detection(pod=0.9, dual_independence=1), None).constant
        ],
        "Risk per flight: 0.5 in 300,000 cycles, on twins": [twin["per_flight_risk"]["events"]],
        "Dual-engine risk at 1E-4; 2, 3, 4 engines": list(dual["by_engines"].values()),
        "Chance of an event at a risk factor of 1.0": [probabilities(1.0)["at_least_1"]],
    }


def public(name):
    rows = list(
        csv.DictReader((LIFE_DATA / f"{DATA_SETS.get(name, name)}.csv").read_text().splitlines())
    )
    return {
        "ages": [float(row["age"]) for row in rows],
        "failed": [row["status"] == "failed" for row in rows],
        "counts": [int(row["count"]) for row in rows],
        "failed_before": [row["status"].startswith("failed_b") for row in rows],
        "from_ages": [float(row.get("from_age") or 0) for row in rows],
    }


def fitted_apart(name, column, kind, horizon):
    content = (LIFE_DATA / f"{name}.csv").read_bytes()
    read = read_life_table(content, name, Options(columns={"group": column}), kind)
    return table_reports(fit_data(read.data), read.labels, kind, fit_data, horizon=horizon)


def inspections_groups_and_modes():
    _, bases = fitted_apart("bleed_system_by_base", "base", "groups", 500)
    pooled, modes = fitted_apart("device_g", "mode", "modes", 100)
    d, surge, wear = bases["parts"]["D"], modes["parts"]["Surge"], modes["parts"]["Wearout"]
    lines = {
        "Heat exchanger": fit(**public("heat_exchanger")).parameters,
        "Cracked parts": fit(**public("cracked_parts")).parameters,
        "Bleed system, base D": d,
        "Bleed system, other bases": bases["parts"]["Other"],
        "Device G, surge": surge,
        "Device G, wear-out": wear,
    }
    return {f"{name}: β, η": [each["beta"], each["eta"]] for name, each in lines.items()} | {
        "Bleed system: likelihood-ratio statistic": [bases["test"]["statistic"]],
        "Base D: failures in 500 hours; own fit, pooled": [
            d["forecast"][key] for key in ("failures", "if_pooled")
        ],
        "Device G: failures in 100 more; both modes, pooled": [
            each["forecast"]["failures"] for each in (modes, pooled)
        ],
    }


def public_life_data():
    if not LIFE_DATA.is_dir():
        pytest.skip("the public life data sets are not beside the repository")
    rows = {}
    for name in DATA_SETS:
        weibull, lognormal = fit(**public(name)), fit(**public(name), distribution="lognormal")
        rows[f"{name}: Weibull β, η"] = [weibull.beta, weibull.eta]
        rows[f"{name}: lognormal μ, σ"] = list(lognormal.parameters.values())
    cage, alloy = public("Bearing cage"), fit(**public("Alloy T7987"), distribution="weibull3")
    report = life_report(fit(**cage), b_lives=[10], horizon=300)
    return (
        rows
        | inspections_groups_and_modes()
        | {
            "Bearing cage: B10 and its 95% bounds": [
                report["b_lives"][0][key] for key in ("age", "lower", "upper")
            ],
            "Bearing cage: Weibayes η at β = 2": [fit(**cage, beta=2).eta],
            "Bearing cage: failures in the next 300 hours": [report["forecast"]["failures"]],
            "Alloy T7987: three-parameter β, η, γ": [alloy.beta, alloy.eta, alloy.gamma],
        }
    )


SECTIONS = {
    "Example C.1": example_c1,
    "Example C.2": example_c2,
    "AC 39-8A": advisory_circular,
    "The course": course,
    "Public life data": public_life_data,
}


def rounds_to(values, cell):
    """Whether each value is within half of the last digit that the cell shows for it."""
    shown = [Decimal(text.replace(",", "")) for text in cell.split("; ")]
    return all(
        abs(value - float(number)) <= 0.500001 * 10.0 ** number.as_tuple().exponent
        for value, number in zip(values, shown, strict=True)
    )


@pytest.mark.parametrize("heading", SECTIONS)
def test_the_page_shows_what_the_engine_gives(heading):
    ours = SECTIONS[heading]()
    rows = {row["Value"]: row for row in table(PAGE, heading)}
    assert set(rows) == set(ours)
    assert {
        name: values for name, values in ours.items() if not rounds_to(values, rows[name]["Ours"])
    } == {}


@pytest.mark.parametrize("heading", [name for name in SECTIONS if name != "Public life data"])
def test_each_difference_from_a_printed_value_has_a_note(heading):
    ours = SECTIONS[heading]()
    differing = [
        row for row in table(PAGE, heading) if not rounds_to(ours[row["Value"]], row["Printed"])
    ]
    assert [row["Value"] for row in differing if not row["Note"]] == []


def test_the_life_data_agree_with_their_references():
    ours = public_life_data()
    for row in table(PAGE, "Public life data"):
        reference = [float(text.replace(",", "")) for text in row["Reference"].split("; ")]
        close = ours[row["Value"]] == pytest.approx(reference, rel=1e-3, abs=0)
        assert close or rounds_to(ours[row["Value"]], row["Reference"])
