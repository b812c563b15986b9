"""Eta, DA and risk under each of DOT/FAA/TC-17/66's six cases and TARA, on an analysis's fleet."""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from analyses.engine.errors import InputError, Problem
from analyses.engine.life.distributions import Weibull
from analyses.engine.results import figure, known, side_of
from analyses.engine.results.wear_out import Judging, MethodComparison, MethodRow, RiskUnderLife
from analyses.engine.taram.individual import individual_risk
from analyses.engine.taram.life_model import LifeModel
from analyses.engine.taram.periods import FLEET_LIFE
from analyses.engine.taram.schedule import Listed
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.worksheet import Worksheet
from analyses.engine.wear_out_methods import tara
from analyses.engine.wear_out_methods.cases import CASES, CRACK_SIZES
from analyses.engine.wear_out_methods.fits import Fits, comparison_of
from analyses.engine.wear_out_methods.own_fleet import active_fleet

_NO_VALUES = RiskUnderLife(
    beta=None,
    eta=None,
    gamma=None,
    defect_airplanes=None,
    total_fleet_risk=None,
    individual_risk=None,
)
_AS_FOUND = "the sizes found"
_UNANCHORED = (
    "The risk multiplies this DA by the worksheet's ND and CP, which belong to a crack of accident "
    "size. It shows what skipping the normalization does, and is no estimate of the risk."
)


def compare_methods(analysis: Any, sheet: Worksheet | None = None) -> MethodComparison | None:
    """None unless this is a wear-out analysis with a list of airplanes.

    A row that cannot be worked out has None for those values, and `problems` that say why. Every
    row is judged on the worksheet's basis. Pass the worksheet where it is already at hand.
    """
    if analysis.method != "wear_out" or not analysis.rosters:
        return None
    sheet = sheet or Worksheet(analysis)
    own = _row("Worksheet", CRACK_SIZES["accident"], "TARAM Handbook (draft) 7.3")
    own |= {**values_of(sheet), "is_worksheet": True}
    cases = [_case_row(number) for number in CASES]
    other = _row("TARA, for comparison only", _AS_FOUND, "TC-17/66 chapter 4")
    other |= {"chain": None, "caveats": list(tara.CAVEATS)}
    _fill(cases, other, sheet)
    for row in (own, *cases, other):
        add_sides(row, sheet)
    unit = known(sheet.life).unit
    return {"unit": unit, **judging(sheet), "worksheet": own, "cases": cases, "tara": other}


def judging(sheet: Worksheet) -> Judging:
    """Every life is judged on the worksheet's basis."""
    fleet, individual = sheet.guideline(f"fleet_{sheet.basis}"), sheet.guideline("individual")
    return {"basis": sheet.basis, "guideline": fleet, "individual_guideline": individual}


def add_sides(row: RiskUnderLife, sheet: Worksheet) -> None:
    risk, limits = row["total_fleet_risk"], judging(sheet)
    row["side"] = side_of(risk[sheet.basis] if risk else None, limits["guideline"])
    row["individual_side"] = side_of(row["individual_risk"], limits["individual_guideline"])


def _row(label: str, counts: str, paragraph: str) -> MethodRow:
    return {
        "label": label,
        "counts": counts,
        "paragraph": paragraph,
        "is_worksheet": False,
        **_NO_VALUES,
        "problems": [],
        "notes": [],
    }


def _case_row(number: str) -> MethodRow:
    case = CASES[number]
    # The study scores cases 2 and 3 against one size, but a real fit has only the sizes found.
    counts = _AS_FOUND if number in ("2", "3") else CRACK_SIZES[case.counts]
    return {"case": number, **_row(f"Case {number}: {case.name}", counts, case.paragraph)}


def _fill(cases: list[MethodRow], other: MethodRow, sheet: Worksheet) -> None:
    analysis, life = sheet.analysis, known(sheet.life)
    try:
        fits = Fits(analysis, life)
    except InputError as error:
        for row in (*cases, other):
            _report(row, error.problems)
        return
    for row in cases:
        try:
            model = LifeModel(fits.weibull(row["case"]), life.unit)
            row |= {**values_under(analysis, model, sheet.listed)}
        except InputError as error:
            _report(row, error.problems)
        else:
            row["is_worksheet"] = fits.is_worksheet(row["case"])
            row["notes"] = list(_notes(row["case"], fits))
    _fill_tara(other, fits)


def values_of(sheet: Worksheet) -> RiskUnderLife:
    parameters = known(sheet.life).distribution.parameters
    with np.errstate(over="ignore", invalid="ignore"):
        return {
            "beta": parameters.get("beta"),
            "eta": parameters.get("eta"),
            "gamma": parameters.get("gamma"),
            "defect_airplanes": sheet.count("life", FLEET_LIFE),
            "total_fleet_risk": sheet.total.both(),
            "individual_risk": individual_risk(sheet, "individual", FLEET_LIFE).value,
        }


def values_under(
    analysis: TaramAnalysis, life: LifeModel, listed: Mapping[int, Listed] | None = None
) -> RiskUnderLife:
    """The parameters, DA and risks that the worksheet would have with this life model."""
    values = values_of(Worksheet(analysis, life, listed))
    if not math.isfinite(known(values["individual_risk"])):
        message = "This fit puts η so far below the fleet's ages that the hazard has no bound."
        raise InputError.at(("life", "beta"), message)
    return values


def _notes(case: str, fits: Fits) -> Iterator[str]:
    if CASES[case].counts != "accident":
        yield _UNANCHORED
    if case in ("3", "4"):
        inspected = fits.ages.inspected
        yield (
            f"Fitted to the {inspected.sum():,} inspected airplanes of {len(inspected):,}. The "
            "report finds that this predicts far too many cracks where few are inspected (5.2.1)."
        )
    if case == "6" and fits.life.gamma:
        yield "γ is the worksheet's. The report takes the growth from moderate to accident size."
    for key in fits.growth_not_given(case):
        size = key.removeprefix("growth_from_")
        yield f"No growth from {size} to accident size is given. As in the worksheet, it is 0."
    if fits.worksheet.others:
        yield "It fits one life to all the sub-fleets, which the worksheet fits apart."
    if not fits.failures:
        yield "No crack has been found, so η rests on an assumed one, as a Weibayes worksheet does."
    for subfleet in fits.analysis.subfleets:
        if subfleet.forecast:
            yield f"{subfleet.name} keeps its forecast from another tool, which no case changes."


def _fill_tara(row: MethodRow, fits: Fits) -> None:
    """TARA fits as case 2 does (equation 11), but its DA also counts the cracked airplanes."""
    given, subfleets = comparison_of(fits.analysis), fits.analysis.subfleets
    try:
        life = fits.weibull("2")
        defects = [_tara_defects(fits.analysis, index, life) for index in range(len(subfleets))]
    except InputError as error:
        _report(row, [*error.problems, *tara.lacking(given)])
        return
    row |= {"beta": life.beta, "eta": life.eta, "gamma": life.gamma}
    row["defect_airplanes"] = math.fsum(defects)
    _report(row, tara.lacking(given))
    if row["problems"]:
        return
    chain = row["chain"] = tara.chain(given)
    events = np.array(defects) * chain["not_detected"] * chain["cp_times_ir"]
    fatalities = (events * [subfleet.exposed_occupants for subfleet in subfleets]).sum()
    if fits.analysis.non_fatal_injury is not None:
        message = "TARA's injury ratios are for fatalities, and this analysis expects none."
        _report(row, [Problem(("non_fatal_injury",), message)])
        return
    row["total_fleet_risk"] = {
        "fatalities": float(fatalities),
        "weighted_events": float(events.sum()),
    }
    total = math.fsum(outcome["pa3"] * outcome["pa4"] for outcome in chain["outcomes"])
    if side_of(total, 1) == "above":
        row["notes"].append(f"PA3 × PA4 adds up to {figure(total, 1)} over the outcomes, above 1.")


def _tara_defects(analysis: TaramAnalysis, index: int, life: Weibull) -> float:
    """Equation 9: the whole active fleet, a cracked airplane from its age when found."""
    subfleet = analysis.subfleets[index]
    if subfleet.airplanes is None:
        message = f"TARA needs a list of the airplanes of {subfleet.name}."
        raise InputError.at(("subfleets", index, "airplanes"), message, missing=True)
    fleet = active_fleet(analysis, index)
    cracked = ~np.isnan(fleet.cracked_at)
    start = np.where(cracked, fleet.cracked_at, fleet.ages)
    terms = life.conditional_failure(start, fleet.retirement_ages - start)
    return float((terms * np.where(cracked, 1.0, subfleet.affected_share)).sum())


def _report(row: MethodRow, problems: Iterable[Problem]) -> None:
    row["problems"] += [{"field": each.field, "message": each.message} for each in problems]
