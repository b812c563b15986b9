"""Tabulating the forecast of an approved analysis, once."""

from typing import Any

from analyses.engine.monitoring import from_caam, from_taram, wording
from analyses.engine.monitoring.forecast import Forecast
from analyses.engine.parsing import parse
from analyses.engine.results import Results, TaramResults
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.programs import ControlProgram


def freeze(
    document: Any, stored: Results, decision_day: float, *, acts: bool = True, program: str = ""
) -> Forecast:
    """`stored` are the approved results, and `acts` says whether the board mandated action.

    The control program is followed, unless `program` is `interim`, or for CAAM `removal`.
    """
    model: Any = parse(document)
    if stored["method"] != "caam":
        if program == "interim":
            model, stored = _interim_alone(model, stored)
        return from_taram.tabulate(model, stored, decision_day, acts)
    if program != "removal":
        return from_caam.tabulate(model, stored, decision_day, acts)
    # The runs are stored, so this only stops an inspected part from counting as done.
    removing = model.simulation.model_copy(update={"inspection": None})
    model = model.model_copy(update={"simulation": removing})
    forecast = from_caam.tabulate(model, stored, decision_day, acts)
    forecast.counts = [count for count in forecast.counts if count.key != "cracks"]
    for count, worded in zip(forecast.counts, wording.caam_counts(False), strict=False):
        count.meaning = worded.meaning
    return forecast


def _interim_alone(model: TaramAnalysis, stored: TaramResults) -> tuple[TaramAnalysis, Any]:
    """The file and its results, with the interim action in the control program's place."""
    assert model.interim_action is not None
    program = ControlProgram.model_construct(**dict(model.interim_action))
    key = "control_fleet_risk"
    verdicts = [row | {"key": key} for row in stored["verdicts"] if row["key"] == f"interim_{key}"]
    return (
        model.model_copy(update={"control_program": program, "interim_action": None}),
        {**stored, key: stored["interim_control_fleet_risk"], "verdicts": verdicts},
    )
