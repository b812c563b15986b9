"""The conclusion in a plain sentence, and the values that it follows from."""

from collections.abc import Iterator

from analyses.engine.results import CaamResults, Results, TaramResults, Verdict, figure, known
from analyses.record.cautions.notices import Notices
from analyses.reports.tree_words import single_failures
from analyses.reports.words import lowered
from analyses.review.service_data import count_of


def leads(verdict: Verdict) -> bool:
    """The uncorrected risks and the program's, and any other value that is above its guideline."""
    key = verdict["key"]
    if verdict["value"] is None or verdict["role"] == "planning":
        return False
    aside = key.startswith(("days_60", "corrected", "shutdown", "dual_engine", "interim_residual"))
    return not aside or verdict["side"] == "above"


def _uncorrected(results: Results) -> list[Verdict]:
    return [each for each in results["verdicts"] if each["role"] == "uncorrected" and each["side"]]


def decisive(results: Results) -> list[Verdict]:
    """What an interim action would leave for good says nothing of a final program behind it."""
    rows = results["verdicts"]
    is_final = any(each["key"].startswith("control_") for each in rows)
    return [v for v in rows if not (is_final and v["key"].startswith("interim_residual"))]


def _of_the_program(results: Results) -> list[Verdict]:
    return [each for each in decisive(results) if each["role"] in ("control", "residual")]


def _above(verdicts: list[Verdict]) -> list[Verdict]:
    return [each for each in verdicts if each["side"] == "above"]


def headline(results: Results, notices: Notices) -> str:
    uncorrected, program = _uncorrected(results), _of_the_program(results)
    if not uncorrected:
        return "No guideline applies to this risk, so it is for judgment alone."
    if is_above := bool(_above(uncorrected)):
        words = "Left uncorrected, the risk is above the guideline"
    else:
        words = "Left uncorrected, the risk is not above any guideline"
    if _above(program):
        words += ", and so is" if is_above else ", but one is passed by"
        words += " the risk under the proposed program."
    elif any(each["role"] == "control" and each["side"] for each in program):
        words += "; the proposed program keeps within its guidelines."
    else:
        words += ", and no control program has been assessed." if is_above else "."
    if results["method"] == "caam" and results["immediate_action"]:
        words += " Consider immediate action."
    if count := len(notices.cautions):
        words += f" {count_of(count, 'caution')} could reverse a verdict."
    return words + " A later engine gives a different result." * bool(notices.recomputed)


def reasons(results: Results) -> list[str]:
    uncorrected, found = _uncorrected(results), []
    if above := _above(uncorrected):
        found.append(sentence(above))
    elif uncorrected:
        found.append(f"Nearest to one: {lowered(sentence([max(uncorrected, key=share_of)]))}")
    found += _caam_cause(results) if results["method"] == "caam" else _taram_cause(results)
    if above := _above(_of_the_program(results)):
        found.append(sentence(above))
    interim = [v for v in results["verdicts"] if v["role"] == "residual" and v["side"] == "above"]
    if any(each not in above for each in interim):
        found.append("The interim action alone would leave a risk above its guideline.")
    return [*found, *single_failures(results)]


def share_of(verdict: Verdict) -> float:
    return known(verdict["value"]) / known(verdict["guideline"])


def sentence(verdicts: list[Verdict]) -> str:
    clauses = []
    for each in verdicts:
        share, limit = share_of(each), known(each["guideline"])
        times = (
            f"{figure(share, 1, 2)} times" if share > 1 else f"{figure(100 * share, 100, 2)}% of"
        )
        label = each["label"].replace(", level", " at level")
        value = f"{figure(known(each['value']), limit)} {each['unit']}"
        clauses.append(f"{lowered(label)} is {value}, {times} its guideline of {figure(limit)}")
    words = "; ".join(clauses)
    return f"{words[0].upper()}{words[1:]}."


def _taram_cause(results: TaramResults) -> Iterator[str]:
    times, risk = figure(results["occurrences"]), results["total_fleet_risk"]
    start = f"the condition is expected to occur {times} times"
    if results["method"] == "wear_out":
        damaged = figure(known(results["defect_airplanes"]["life"]))
        start = f"{damaged} more airplanes are expected to have the defect, {times} undetected"
    outcomes = figure(sum(each["expected_outcomes"] for each in results["outcomes"]))
    harm = next(v["unit"] for v in results["verdicts"] if v["key"] == "fleet_risk_90_days")
    yield (
        f"Over the fleet's remaining life {start}, leading to {outcomes} unsafe outcomes and "
        f"{figure(risk['fatalities'])} {harm}."
    )
    if results["basis"] == "weighted_events":
        yield "A weighted event is an unsafe outcome times its fatal injury ratio."


def _caam_cause(results: CaamResults) -> Iterator[str]:
    period = results["uncorrected"]
    yield (
        f"With no action, {figure(period['risk_factor_ahead']['events'])} base events are expected "
        f"in {figure(period['flights'])} flights. A risk factor is the number of them that reach "
        "a hazard level or a higher one."
    )
    if results["immediate_action"] is None:
        yield "The 60-day test for immediate action is undecided: the timing is not given."
