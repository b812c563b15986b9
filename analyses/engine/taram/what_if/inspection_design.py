"""The longest inspection interval, and the thresholds and intervals that the guidelines allow."""

from collections.abc import Iterator

from analyses.engine.errors import InputError
from analyses.engine.results import in_full, known
from analyses.engine.results.taram import Solution, TaramStudies
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import Program
from analyses.engine.taram.explain.verdicts import control_verdicts
from analyses.engine.taram.what_if import design
from analyses.engine.taram.what_if.intervals import (
    Intervals,
    Longest,
    fleet_share,
    individual_share,
)


def studies(assessment: Assessment) -> TaramStudies:
    """Every ceiling that the analysis allows, and for repeat inspections the choices that pass."""
    solved, program = design.ceilings(assessment), assessment.program
    if not (solved and program and program.inspection):
        return {"solve": solved}
    intervals = Intervals(assessment)
    solved["interval"] = _solution(intervals)[0]
    limits = (solved["interval"]["interval"], solved["threshold"]["threshold"])
    return {"solve": solved, "inspection_choices": intervals.choices(*limits)}


def solve(assessment: Assessment) -> tuple[Solution, Assessment]:
    """The solution, and the analysis with the program whose risk values it gives."""
    if design.solvable(assessment, "interval").inspection is None:
        message = "Give the repeat inspections of a wear-out program, so that there is an interval."
        raise InputError.at(("control_program", "inspection"), message, missing=True)
    solved, shown = _solution(Intervals(assessment))
    return solved, design.of_record(shown)


def _solution(intervals: Intervals) -> tuple[Solution, Program]:
    found, unit = intervals.longest(fleet_share), known(intervals.program.sheet.life).unit
    status, shown = design.STATUS[found.limit.status], intervals.program
    if status != "any":
        shown = intervals.at(found.limit.value or float(intervals.scanned[0]))
    solved: Solution = {
        "solved_for": "interval",
        "status": status,
        "interval": found.limit.value,
        "unit": unit,
        "basis": shown.judged_residual.basis,
        "guideline": known(shown.judged_residual.guideline),
        "message": " ".join(_sentences(intervals, found, unit)),
        "program": design.described(shown, "Control program"),
    }
    return solved, shown


def _sentences(intervals: Intervals, found: Longest, unit: str) -> Iterator[str]:
    limit = found.limit
    if limit.status == "never":
        yield "Any interval keeps the residual fleet risk within its guideline."
    elif limit.value is None:
        yield (
            "No interval keeps the residual fleet risk within its guideline: it is above even at "
            f"{in_full(intervals.scanned[0])} {unit}. Use a better inspection, or a modification "
            "that comes sooner or leaves less."
        )
    else:
        yield (
            "The longest interval that keeps the residual fleet risk within its guideline is "
            f"{design.whole(limit.value)} {unit}. {design.CEILING}"
        )
    if found.again:
        yield (
            f"Some longer ones are within it too, such as {in_full(found.again)} {unit}, but only "
            "by where their inspections happen to fall."
        )
    own = intervals.longest(individual_share).limit
    if own.status == "passed":
        yield "No interval keeps the residual individual risk within its guideline."
    elif own.value is not None and (limit.status == "never" or own.value < (limit.value or 0.0)):
        yield f"The residual individual risk needs {design.whole(own.value)} {unit} or less."
    for row in control_verdicts(intervals.program):
        if row["side"] == "above":
            yield f"{row['label']} is above its guideline, whatever the interval."
