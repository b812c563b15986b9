"""The mistakes in outcomes and causal chains that the handbook names."""

import re

from analyses.engine.errors import Path
from analyses.engine.results import figure, notice, side_of
from analyses.engine.taram import chain
from analyses.engine.taram.explain.words import PERIOD_NAME, Notices
from analyses.engine.taram.periods import Period
from analyses.engine.taram.schema.outcomes import Link, Outcome
from analyses.engine.taram.worksheet import Worksheet

_CATEGORY = re.compile(
    r"\b(catastrophic|hazardous(?! materials?))\b"
    r"|^\W*(major|minor)( (failure|condition|effect|event)s?)*\W*$",
    re.IGNORECASE,
)
_HEDGE = re.compile(r"\b(could|may|might|potential(ly)?|possibl[ey])\b", re.IGNORECASE)
_LIMIT_LOAD = re.compile(r"\blimit[- ]load", re.IGNORECASE)
_UNDETECTED = re.compile(r"\b(undetected|not (detected|found))\b", re.IGNORECASE)
_FATAL = re.compile(r"(?<!non-)\b(fatal|fatality|fatalities|killed)\b", re.IGNORECASE)


def outcome_warnings(sheet: Worksheet) -> Notices:
    for index, outcome in enumerate(sheet.analysis.outcomes):
        yield from _outcome(sheet, outcome, ("outcomes", index))
        for number, link in enumerate(outcome.chain):
            yield from _link(sheet, link, ("outcomes", index, "chain", number, "name"))
    yield from _outcomes_past_one(sheet)


def _outcome(sheet: Worksheet, outcome: Outcome, path: Path) -> Notices:
    if _CATEGORY.search(outcome.name):
        yield notice(
            "hazard_category",
            (*path, "name"),
            "6.4.1",
            f"“{outcome.name}” reads as a hazard category. Name an actual outcome that has a "
            "known FIR, such as an uncontrolled crash or an overrun.",
        )
    if _HEDGE.search(outcome.name):
        yield notice(
            "intermediate_outcome",
            (*path, "name"),
            "6.4.1",
            f"“{outcome.name}” reads as something that might lead to an unsafe outcome. Carry the "
            "chain on to the outcome itself.",
        )
    none_seen = any(link.p == 0 and link.out_of for link in outcome.chain)  # has its own caution
    if not (none_seen or chain.weight(outcome, chain.conditional_probability(outcome, "life"))):
        yield notice(
            "no_risk",
            (*path, "fir"),
            "6.11",
            f"{outcome.name} adds no risk, because its CP × FIR, or the increase in it, is 0."
            + "".join(
                f" If “{link.name}” is only a count of none so far, give its cases observed."
                for link in outcome.chain
                if link.p == 0
            ),
        )
    for subfleet in sheet.analysis.subfleets:
        if (outcome.exposed_occupants or 0) > subfleet.exposed_occupants:
            yield notice(
                "localized_capped",
                (*path, "exposed_occupants"),
                "5.5.5",
                f"{subfleet.name} carries fewer people than {outcome.name} exposes, so its own "
                f"{subfleet.exposed_occupants:g} are used there.",
            )


def _link(sheet: Worksheet, link: Link, place: Path) -> Notices:
    if _FATAL.search(link.name):
        yield notice(
            "counted_in_fir",
            place,
            "6.11.1.3",
            f"“{link.name}” may be counted twice: the FIR already holds everything that "
            "follows the unsafe outcome.",
        )
    if sheet.analysis.method == "wear_out" and _UNDETECTED.search(link.name):
        yield notice(
            "counted_in_nd",
            place,
            "7.2.1",
            f"“{link.name}” may be counted twice: ND already holds the chance that the defect "
            "is missed.",
        )
    if sheet.analysis.method == "wear_out" and _LIMIT_LOAD.search(link.name):
        yield notice(
            "limit_load",
            place,
            "C.2.2.2",
            "The chance of meeting limit load understates the risk. An undetected crack grows "
            "until it fails under a routine load.",
        )


def _outcomes_past_one(sheet: Worksheet) -> Notices:
    periods: tuple[Period, ...] = ("life", "days_90", "control", "individual", "control_individual")
    for period in periods:
        total = sum(chain.conditional_probability(o, period) for o in sheet.analysis.outcomes)
        if side_of(total, 1.0) == "above":
            yield notice(
                "outcomes_past_one",
                ("outcomes",),
                "6.2",
                f"The outcomes' CPs ({PERIOD_NAME[period]}) add up to {figure(total, 1.0)}. One "
                "occurrence ends in one outcome at most, so some risk is counted twice.",
            )
            return
