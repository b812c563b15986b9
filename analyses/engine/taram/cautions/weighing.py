"""Gives the weight of a caution to the advice that bears on a verdict, alone or together."""

from collections.abc import Callable
from typing import Any

from analyses.engine.results import Notice, known, notice
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.cautions.doubt import Doubt, Reversal
from analyses.engine.taram.cautions.exposure import as_growing
from analyses.engine.taram.explain.words import Notices
from analyses.engine.taram.inputs import with_values

# Nobody can say by how much these understate the risk, so they doubt every "below".
_UNBOUNDED = ("no_risk", "no_airplanes", "limit_load", "retired_calendar_age")


def weighed(doubt: Doubt, found: Notice) -> Notice:
    if found["code"] in _UNBOUNDED:
        keys, more = doubt.below(), ""
    elif found["code"] in _OTHERWISE:
        opening, reversal = _OTHERWISE[found["code"]](doubt, found["field"])
        keys, more = list(reversal.keys), reversal.told(opening)
    else:
        return found
    weight: Any = "caution" if keys else "advice"
    return found | {"message": found["message"] + more, "verdicts": keys, "weight": weight}


def together(doubt: Doubt, found: list[Notice]) -> Notices:
    """Open questions may reverse together a verdict that no notice `found` so far doubts."""
    if len(doubt.open) < 2:
        return
    paths, answers = zip(*doubt.open.values(), strict=True)
    whole = doubt.under({path: value for values in answers for path, value in values.items()})
    doubted = {key for each in found for key in each["verdicts"]}
    new = [pair for pair in zip(whole.keys, whole.clauses, strict=True) if pair[0] not in doubted]
    if new:
        reversal = Reversal(*zip(*new, strict=True))
        message = "The file leaves several things unsaid, and they matter together. Enter each."
        yield notice(
            "open_together",
            paths[0],
            "5.7.1",
            message + reversal.told(f"If {', and '.join(doubt.open)}"),
            reversal.keys,
        )


def _counted_twice(doubt: Doubt, field: str) -> tuple[str, Reversal]:
    link = field.removesuffix(".name")
    certain = {f"{link}.p": 1.0} | {f"{link}.{key}": None for key in ("latent", "mel", "tree")}
    return "Without that link", doubt.under(certain)


def _grown(doubt: Doubt, field: str) -> tuple[str, Reversal]:
    grown = doubt.assessment.varied(as_growing(doubt, field))
    return "If it grew until mid-life", doubt.with_mtcp(grown)


def _one_event(doubt: Doubt, field: str) -> tuple[str, Reversal]:
    values = {f"{field.rpartition('.')[0]}.assume_one_event": True}
    if not field.startswith("life."):
        return "With 1", doubt.under(values)
    return "With 1", doubt.beside(lambda: Assessment(with_values(doubt.analysis, values)))


def _as_observed(doubt: Doubt, field: str) -> tuple[str, Reversal]:
    check = doubt.assessment.validation
    if check["finding"] != "optimistic":
        return "", Reversal()
    if not check["predicted"]:
        return "", Reversal(tuple(doubt.below()))
    return "Scaled to that record", doubt.times(known(check["observed"]) / check["predicted"])


def _unchecked_history(doubt: Doubt, field: str) -> tuple[str, Reversal]:
    return "", Reversal(tuple(doubt.below("fleet")) if doubt.analysis.observed_outcomes else ())


_OTHERWISE: dict[str, Callable[[Doubt, str], tuple[str, Reversal]]] = {
    "counted_in_fir": _counted_twice,
    "counted_in_nd": _counted_twice,
    "growing_fleet": _grown,
    "no_events": _one_event,
    "history_disagrees": _as_observed,
    "no_past_exposure": _unchecked_history,
}
