"""Tabulating the forecast of an approved analysis, once."""

from typing import Any

from analyses.engine.monitoring import from_caam, from_taram
from analyses.engine.monitoring.forecast import Forecast
from analyses.engine.parsing import parse
from analyses.engine.results import Results


def freeze(document: Any, stored: Results, decision_day: float, *, acts: bool = True) -> Forecast:
    """`stored` are the approved results, and `acts` says whether the board mandated action."""
    model: Any = parse(document)
    if stored["method"] != "caam":
        return from_taram.tabulate(model, stored, decision_day, acts)
    return from_caam.tabulate(model, stored, decision_day, acts)
