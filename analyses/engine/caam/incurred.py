"""Risk run under an earlier decision, which a follow-on analysis still counts (AC 39-8A 9.2.12)."""

from analyses.engine.caam.inputs import CaamInputs
from analyses.engine.caam.ratios import ratios_of
from analyses.engine.caam.working import Working, ac
from analyses.engine.errors import Problem, Problems
from analyses.engine.results import figure
from analyses.engine.results.caam import Ratios

_PLACE = "risk_incurred"


def problems_of(model: CaamInputs) -> Problems:
    """The hazard ratios must be sound. A level that has one cannot silently start from zero."""
    if (given := model.risk_incurred) is None:
        return
    if given.since and given.since > model.as_of:
        yield Problem((_PLACE, "since"), "Must not be after the analysis date.")
    ceiling, name = given.events, "the base events incurred"
    for key, ratio in ratios_of(model, Working()).items():
        if (value := getattr(given, key)) is None:
            if ratio is not None:
                why = "Needed, because this level has a hazard ratio."
                yield Problem((_PLACE, key), why, missing=True)
            continue
        if ceiling is not None and value > ceiling:
            yield Problem((_PLACE, key), f"Cannot be above {name}.")
        ceiling, name = value, f"level {key[-1]}, which takes in every higher level"


def describe(model: CaamInputs, ratios: Ratios, working: Working) -> None:
    """List the figures, and warn where they do not go with today's hazard ratios."""
    if (given := model.risk_incurred) is None:
        return
    levels = {key: getattr(given, key) for key in ratios}
    working.list_variables(
        "Risk incurred since an earlier decision",
        ("", "Date of that decision", given.since.isoformat() if given.since else None, ""),
        ("", "Base events", given.events, "events"),
        *((f"RI_{k[-1]}", f"Risk factor, level {k[-1]}", v, "events") for k, v in levels.items()),
    )
    for key, value in levels.items():
        ratio, words = ratios[key], f"the level {key[-1]} risk incurred"
        if value and ratio is None:
            message = f"With no hazard ratio for its level, {words} is not counted."
            working.warn("incurred_not_counted", message, (_PLACE, key), ac("9.2.12"))
        # The margin allows for figures that were typed to three digits.
        elif ratio and given.events and given.events * ratio > 1.01 * value:
            message = (
                f"At this analysis's hazard ratio, {words} would be "
                f"{figure(given.events * ratio)}. It is counted as entered, {figure(value)}."
            )
            working.warn("incurred_at_lower_ratio", message, (_PLACE, key), ac("9.2.12"))
