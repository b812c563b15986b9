"""Hazard ratios: entered, picked from appendix D, or from an event history (appendix C)."""

from collections.abc import Sequence

from analyses.engine.caam.inputs import CaamInputs
from analyses.engine.caam.working import Working, ac
from analyses.engine.results import figure, known, step
from analyses.engine.results.caam import LEVEL, Ratios
from guidelines import hazard_ratios
from guidelines.hazard_ratios import LEVELS

# A ratio, its formula in words, the formula with its numbers, and the paragraph.
_Derived = tuple[float | None, str, str, str]
_NONE: _Derived = (None, "No ratio", "", "C.3.2")


def ratios_of(model: CaamInputs, working: Working) -> Ratios:
    """The chance that a base event is at each level or higher. None where nothing gives one."""
    if model.hazard_library:
        entry = hazard_ratios.BY_KEY[model.hazard_library]
        source, field = f"{entry.label} ({entry.citation})", "hazard_library"
        derived = [_from_library(entry, level) for level in LEVELS]
        caution = f"{hazard_ratios.CAUTION} {entry.note}".strip()
        working.warn("historical_ratio", caution, (field,), ac("C.3.2.1"))
    elif model.hazard_ratios:
        source, field = "Entered", "hazard_ratios"
        entered = model.hazard_ratios.model_dump().values()
        derived = [_NONE if r is None else (r, "As entered", figure(r), "C.2") for r in entered]
    else:
        source, field = f"History of {len(model.event_levels):,} events", "event_levels"
        derived = [_from_history(model.event_levels, level) for level in LEVELS]
    ratios: Ratios = {}
    for level, (ratio, formula, filled, paragraph) in enumerate(derived, start=3):
        ratios[LEVEL[level]] = ratio
        label = f"Hazard ratio, level {level} or higher"
        working.steps[f"level_{level}"].append(
            step(label, formula, filled, ratio, "", ac(paragraph))
        )
    working.list_variables(
        "Hazard ratios",
        ("", "Source", source, ""),
        *((f"HR_{n}", f"Level {n} or higher", ratios[LEVEL[n]], "") for n in LEVELS),
    )
    _warn(ratios, field, working)
    return ratios


def _from_library(entry: hazard_ratios.HistoricalRatio, level: int) -> _Derived:
    if level == 4 and entry.assumes_level_4:
        return _next_event(known(entry.ratio(3)), entry.events_at_or_above(3))
    if (ratio := entry.ratio(level)) is None:
        return _NONE
    filled = f"{entry.events_at_or_above(level)} / {entry.total_events}"
    return ratio, "events at this level or higher / all events", filled, f"table {entry.table}"


def _from_history(levels: Sequence[int], level: int) -> _Derived:
    total, reached = len(levels), sum(each >= level for each in levels)
    if levels[-1] >= level:
        formula = "events at this level or higher / all events"
        return reached / total, formula, f"{reached} / {total}", "C.3.1.1"
    if reached:
        up_to_last = max(place for place, each in enumerate(levels, start=1) if each >= level)
        formula = "max(with one more such event, counted up to the last such event)"
        filled = f"max({reached + 1} / {total + 1}, {reached} / {up_to_last})"
        return max((reached + 1) / (total + 1), reached / up_to_last), formula, filled, "C.3.1.1"
    if level == 3:
        return 1 / (total + 1), "1 / (events + 1)", f"1 / {total + 1}", "C.3.2.2"
    serious, level_3 = sum(each >= 3 for each in levels), _from_history(levels, 3)[0]
    return _next_event(level_3, serious) if level == 4 and serious and level_3 else _NONE


def _next_event(level_3: float, serious: int) -> _Derived:
    formula, filled = "HR_3 / (level 3 events + 1)", f"{figure(level_3)} / {serious + 1}"
    return level_3 / (serious + 1), formula, filled, "C.3.2.2"


def _warn(ratios: Ratios, field: str, working: Working) -> None:
    level_3, level_4, level_5 = (ratios[LEVEL[level]] for level in LEVELS)
    if level_4 is None:
        message = (
            "There is no level 4 hazard ratio, so only the level 3 guidelines are applied. If a "
            "level 4 outcome is credible, enter ratios from analysis or historical data."
        )
        working.warn("no_level_4_ratio", message, (field,), ac("C.3.2.2"))
    elif level_4 > (level_3 or 0) or (level_5 or 0) > level_4:
        message = (
            "The conservative counting rule gives a higher level a larger ratio than the level "
            "below, which includes it. Consider entering ratios that agree with each other."
        )
        working.warn("ratios_out_of_order", message, (field,), ac("C.3.1.1"))
