"""Programs side by side, by risk and resources (AC 39-8A 9.2.5 to 9.2.7, section 16)."""

import math
from collections.abc import Sequence

from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.caam.simulated import Runs, exposures_of
from analyses.engine.caam.simulation.planning import Plan
from analyses.engine.caam.verdicts import undecided
from analyses.engine.caam.working import Working, ac, course
from analyses.engine.results import known
from analyses.engine.results.caam import Amoc, ComparedProgram, Deadline, Period, Rejected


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
        if close := undecided(assessor, exposures, run.trials, key):
            message = (
                f"{run.name}: with {run.trials:,} trials, sampling error could put "
                f"{' and '.join(close.values())} on either side. Run more trials."
            )
            keys = close if run.role in ("uncorrected", "control") else ()
            working.warn("too_few_trials", message, ("simulation", "trials"), course(4), keys)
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


def consider_grounding(
    model: CaamAnalysis,
    control: Period | None,
    rows: Sequence[ComparedProgram],
    working: Working,
    deadlines: Sequence[Deadline] = (),
) -> bool:
    """Whether there are programs, and none that is still in play meets the guidelines (9.2.5)."""
    others = [row for row in rows if row["role"] in ("candidate", "amoc")]
    if model.simulation and len(others) < len(model.simulation.candidates):
        return False  # They have not been run.
    programs = [control, *(row for row in others if not _is_rejected(model, row["name"]))]
    if not (control or others) or any(each and each["threat"] != "high" for each in programs):
        return False
    message = (
        "No program in play keeps the risk within the short-term guidelines. If none can, "
        "consider more aggressive action, including grounding."
    )
    working.warn("consider_grounding", message + passing(deadlines), (), ac("9.2.5"))
    return True


def passing(deadlines: Sequence[Deadline]) -> str:
    """A sentence, to follow the prompt, on each solved deadline that leaves no value above."""
    return "".join(
        f" The solved deadline for {each['solved_for']}, {each['cycles']:,.0f} cycles, meets the"
        f" control program's guidelines{', with a caution' if each.get('warnings') else ''}."
        for each in deadlines
        if each["status"] == "limit"
        and not any(row["side"] == "above" for row in each["program"]["verdicts"])
    )


def rejected_actions(model: CaamAnalysis, working: Working) -> list[Rejected]:
    """Asks for a reason for each candidate that is passed over for the control program (9.2.8)."""
    candidates = model.simulation.candidates if model.simulation and model.simulation.acts else []
    if names := [c.name for c in candidates if not (c.amoc or _is_rejected(model, c.name))]:
        message = f"Record why each of these candidates is not taken: {'; '.join(names)}."
        working.warn("no_reason_rejected", message, ("rejected_actions",), ac("9.2.8"))
    return [{"name": each.name, "reason": each.reason} for each in model.rejected_actions]


def _is_rejected(model: CaamAnalysis, name: str) -> bool:
    plain = name.strip().casefold()
    return any(each.name.strip().casefold() == plain for each in model.rejected_actions)


def _events(row: Period) -> float:
    return row["risk_factor"]["events"]


def _amoc(row: ComparedProgram, mandated: ComparedProgram, working: Working) -> Amoc:
    """An alternative should not raise the total risk. Within two standard errors is undecided."""
    added = _events(row) - _events(mandated)
    error = math.hypot(known(row["standard_error"]), known(mandated["standard_error"]))
    found = Amoc(added_events=added, standard_error=error, finding="no_increase")
    if row["run"] == mandated["run"] or added < -2 * error:
        return found
    found["finding"] = "increase" if added > 2 * error else "too_close"
    message = {
        "increase": f"{row['name']} carries more risk than the mandated program.",
        "too_close": f"{row['name']} cannot be told from the mandated program. Run more trials.",
    }[found["finding"]]
    working.warn(f"amoc_{found['finding']}", message, ("simulation", "candidates"), ac("16"))
    return found
