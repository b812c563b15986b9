"""TARA's causal chain, as DOT/FAA/TC-17/66 section 4.3 describes it. For comparison only.

The analyst gives ND and PA2 to PA4, which TARA takes from its own flowcharts and tables.
"""

import math
from collections.abc import Iterator

from analyses.engine.errors import Problem
from analyses.engine.results import known
from analyses.engine.results.wear_out import TaraChain, TaraOutcome
from analyses.engine.wear_out_methods.schema import Comparison

# The last whole percent of each band, and its PA1.
PA1_BANDS = ((10, 1.0), (30, 0.75), (50, 0.5), (70, 0.1), (90, 0.01), (100, 0.005))
OUTCOMES = {
    "breakup": ("In-flight break-up", 1.0),
    "crash": ("Crash", 0.98),
    "runway": ("Runway departure", 0.03),
    "individual": ("Individual fatality", 0.001),
}

CAVEATS = (
    "TARA stands here as a comparison and is not a value of record. TC-17/66 finds it much less "
    "certain than TARAM and recommends TARAM with the three-parameter Weibull (6.6, 7.1).",
    "Its DA counts cracks of whatever size was found. It includes airplanes already cracked, and "
    "treats uninspected airplanes as free of cracks that nobody has looked for (6.2).",
    "An airplane that would retire before its crack became dangerous still adds risk: PA1 looks at "
    "the retirement age, not at the life that is left (6.4).",
    "Its ND comes from a few yes-or-no questions that leave out crack size, growth rate and the "
    "number of inspections (6.3).",
    "Its chain starts from a crack that was found, although the risk lies in those that are not, "
    "and the later steps do not depend on which part failed (6.4).",
    "Its four injury ratios are fixed, wherever the crack is and however the accident came about "
    "(6.5).",
)


def pa1(growth: float, retirement_age: float) -> float | None:
    """PA1 from the growth to condition A1 as a share of the retirement age. None above 100%.

    The bands are printed in whole percents. A share between two of them takes the higher PA1.
    """
    if growth > retirement_age:
        return None
    percent = math.floor(round(100 * growth / retirement_age, 9))
    return next(value for last, value in PA1_BANDS if percent <= last)


def lacking(given: Comparison) -> Iterator[Problem]:
    """The inputs that TARA's risk still needs."""
    for key, message in (
        ("tara_not_detected", "Give the ND from TARA's flowcharts."),
        ("tara_growth", "Give the growth from the crack found to condition A1."),
        ("tara_retirement_age", "Give the retirement age that PA1 compares the growth with."),
        ("tara_pa2", "Give PA2."),
    ):
        if getattr(given, key) is None:
            yield Problem(("comparison", key), message, missing=True)
    if (given.tara_growth or 0) > (given.tara_retirement_age or math.inf):
        message = "TARA has no PA1 for growth that takes longer than the retirement age."
        yield Problem(("comparison", "tara_growth"), message)
    if all(_steps(given, key) == (None, None) for key in OUTCOMES):
        message = "Give PA3 and PA4 for at least one unsafe outcome."
        yield Problem(("comparison", "tara_breakup_pa3"), message, missing=True)
    for key, (name, _) in OUTCOMES.items():
        steps = _steps(given, key)
        if steps.count(None) == 1:
            step = 3 + steps.index(None)
            message = f"Give PA{step} for {name.lower()}."
            yield Problem(("comparison", f"tara_{key}_pa{step}"), message, missing=True)


def chain(given: Comparison) -> TaraChain:
    """CP = PA1 × PA2 × PA3 × PA4 for each outcome (equation 12). Nothing may be `lacking`."""
    growth, retirement = known(given.tara_growth), known(given.tara_retirement_age)
    first, second = known(pa1(growth, retirement)), known(given.tara_pa2)
    outcomes: list[TaraOutcome] = []
    for key, (name, ratio) in OUTCOMES.items():
        pa3, pa4 = _steps(given, key)
        if pa3 is not None and pa4 is not None:
            cp = first * second * pa3 * pa4
            outcomes.append({"name": name, "pa3": pa3, "pa4": pa4, "cp": cp, "injury_ratio": ratio})
    return {
        "not_detected": known(given.tara_not_detected),
        "growth_share": growth / retirement,
        "pa1": first,
        "pa2": second,
        "outcomes": outcomes,
        "cp_times_ir": math.fsum(outcome["cp"] * outcome["injury_ratio"] for outcome in outcomes),
    }


def _steps(given: Comparison, outcome: str) -> tuple[float | None, float | None]:
    return getattr(given, f"tara_{outcome}_pa3"), getattr(given, f"tara_{outcome}_pa4")
