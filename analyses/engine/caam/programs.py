"""Programs side by side, by risk and resources (AC 39-8A 9.2.5 to 9.2.7, section 16)."""

import math
from collections.abc import Sequence

from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.simulated import Runs, exposures_of
from analyses.engine.caam.simulation.planning import Plan
from analyses.engine.caam.verdicts import is_noisy
from analyses.engine.caam.working import Working, ac, course
from analyses.engine.results import known
from analyses.engine.results.caam import Amoc, AmocFinding, ComparedProgram, Period


def compare_programs(
    assessor: Assessor, names: Sequence[str], plan: Plan, runs: Runs, working: Working
) -> list[ComparedProgram]:
    """Doing nothing first, then the control program, then the candidates in the file's order."""
    rows: list[ComparedProgram] = []
    for run in plan.runs:
        if run.role == "calibration":
            continue
        exposures = exposures_of(run, runs)
        period = assessor.period(names, exposures)
        key = "uncorrected" if run.role == "uncorrected" else "control_program"
        if is_noisy(assessor, exposures, run.trials, key):
            message = (
                f"{run.name}: with {run.trials:,} trials, sampling error could put a risk on "
                "either side of its guideline. Run more trials."
            )
            working.warn("too_few_trials", message, ("simulation", "trials"), course(4))
        rows.append(
            {
                "name": run.name,
                "role": run.role,
                "run": run.key,
                **period,
                "within_guidelines": period["threat"] != "high",
                "totals": runs[run.key]["totals"],
                "risk_reduction": None,
                "rank": 1,
                "amoc": None,
            }
        )
    nothing, mandated = _events(rows[0]), next((r for r in rows if r["role"] == "control"), None)
    for row in rows:
        row["risk_reduction"] = 1 - _events(row) / nothing if nothing else None
        row["rank"] = 1 + sum(_events(other) < _events(row) for other in rows)
        row["amoc"] = _amoc(row, mandated, working) if mandated and row["role"] == "amoc" else None
    return rows


def _events(row: Period) -> float:
    return row["risk_factor"]["events"]


def _amoc(row: ComparedProgram, mandated: ComparedProgram, working: Working) -> Amoc:
    """An alternative should not raise the total risk. Within two standard errors is undecided."""
    added = _events(row) - _events(mandated)
    error = math.hypot(known(row["standard_error"]), known(mandated["standard_error"]))
    if row["run"] == mandated["run"] or added < -2 * error:
        finding: AmocFinding = "no_increase"
    else:
        finding = "increase" if added > 2 * error else "too_close"
    message = {
        "increase": f"{row['name']} carries more risk than the mandated program.",
        "too_close": f"{row['name']} cannot be told from the mandated program. Run more trials.",
    }.get(finding)
    if message:
        working.warn(f"amoc_{finding}", message, ("simulation", "candidates"), ac("16"))
    return {"added_events": added, "standard_error": error, "finding": finding}
