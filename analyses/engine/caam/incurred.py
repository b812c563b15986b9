"""Risk run under an earlier decision, which a follow-on analysis still counts (AC 39-8A 9.2.12)."""

from typing import cast

from analyses.engine.arrays import Values, ratio
from analyses.engine.caam.inputs import CaamInputs
from analyses.engine.caam.ratios import ratios_of
from analyses.engine.caam.working import Working, ac
from analyses.engine.errors import Problem, Problems
from analyses.engine.results import figure
from analyses.engine.results.caam import Incurred, Level, Ratios
from guidelines import hazard_ratios

_PLACE = "risk_incurred"


def at_level(model: CaamInputs, ratios: Ratios, key: Level) -> Values:
    """As entered. A level that has a ratio and no figure follows level 3 in proportion."""
    given = model.risk_incurred
    if given is None or getattr(given, key) is not None or ratios[key] is None:
        return getattr(given, key, None)
    return given.level_3 * ratio(ratios[key], ratios["level_3"], 1.0)


def problems_of(model: CaamInputs) -> Problems:
    """The hazard ratios must be sound. A level that has one cannot silently start from zero."""
    if (given := model.risk_incurred) is None:
        return
    if given.since and given.since > model.as_of:
        yield Problem((_PLACE, "since"), "Must not be after the analysis date.")
    ceiling, name = given.events, "the base events incurred"
    entry = hazard_ratios.BY_KEY.get(model.hazard_library or "")
    for key, own in ratios_of(model, Working()).items():
        if (value := getattr(given, key)) is None:
            if own is not None and not (entry and entry.assumes_level_4):
                why = "Needed, because this level has a hazard ratio."
                yield Problem((_PLACE, key), why, missing=True)
            continue
        if ceiling is not None and value > ceiling:
            yield Problem((_PLACE, key), f"Cannot be above {name}.")
        ceiling, name = value, f"level {key[-1]}, which takes in every higher level"


def describe(model: CaamInputs, ratios: Ratios, working: Working) -> Incurred | None:
    """The figures at each level, with a warning where they do not go with today's hazard ratios."""
    if (given := model.risk_incurred) is None:
        return None
    levels = {key: at_level(model, ratios, key) for key in ratios}
    working.list_variables(
        "Risk incurred since an earlier decision",
        ("", "Date of that decision", given.since.isoformat() if given.since else None, ""),
        ("", "Base events", given.events, "events"),
        *((f"RI_{k[-1]}", f"Risk factor, level {k[-1]}", v, "events") for k, v in levels.items()),
    )
    for key, value in levels.items():
        own, words = ratios[key], f"the level {key[-1]} risk incurred"
        if value is not None and getattr(given, key) is None:
            message = f"Not given, so {words} is level 3's in proportion: {figure(value)}."
            working.warn("incurred_in_proportion", message, (_PLACE, key), ac("9.2.12"))
        elif value and own is None:
            message = f"With no hazard ratio for its level, {words} is not counted."
            working.warn("incurred_not_counted", message, (_PLACE, key), ac("9.2.12"))
        # The margin allows for figures that were typed to three digits.
        elif own and given.events and given.events * own > 1.01 * value:
            message = (
                f"At this analysis's hazard ratio, {words} would be "
                f"{figure(given.events * own)}. It is counted as entered, {figure(value)}."
            )
            working.warn("incurred_at_lower_ratio", message, (_PLACE, key), ac("9.2.12"))
    return cast(Incurred, given.model_dump(mode="json") | levels)
