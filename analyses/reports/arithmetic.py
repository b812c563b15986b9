"""Each risk value in the few lines that page 1 has room for, with numbers that give it.

The lines are put together from the stored working, so they hold whatever it allowed for.
"""

from itertools import takewhile
from typing import NamedTuple

from analyses.engine.results import Step, TaramResults, Verdict, in_full, known
from analyses.engine.results.time_limits import rounded_down

# Of more sub-fleets or outcomes than these, the rest are one number.
WRITTEN_SUBFLEETS, WRITTEN_OUTCOMES = 3, 4
# What the product of the variables is, by the label of the step that goes on from it.
_BEFORE = {
    "With the interim action": "Without the interim action",
    "Since the earlier decision": "Ahead",
    "Residual fleet risk": "Missed by the inspections",
}


class Line(NamedTuple):
    """`numbers` is arithmetic that gives `value`, or is empty."""

    formula: str
    numbers: str = ""
    value: float | None = None


def lines_of(results: TaramResults, verdict: Verdict) -> list[Line]:
    key = verdict["key"]
    if not (steps := results["trace"].get(key)):
        return []
    if key.endswith("mtcp_days"):
        return _mtcp(steps)
    if key == "priority_rating":
        *bases, _ = steps
        numbers = "; ".join(step["filled"] for step in bases)
        formula = f"The higher of {' and '.join(step['formula'] for step in bases)}"
        return [Line(formula, f"higher of ({numbers})", verdict["value"])]
    if "individual" in key:
        return _individual(steps, verdict["symbol"])
    return _fleet(steps)


def without_interim_credit(results: TaramResults, verdict: Verdict) -> float | None:
    """The final program's fleet risk had no credit been taken. None where none is."""
    lines = lines_of(results, verdict)
    if len(lines) < 2 or not lines[0].formula.startswith(_BEFORE["With the interim action"]):
        return None
    return known(verdict["value"]) + known(lines[0].value) - known(lines[1].value)


def _line(step: Step, label: str = "") -> Line:
    return Line(f"{label}: " * bool(label) + step["formula"], step["filled"], step["value"])


def _mtcp(steps: list[Step]) -> list[Line]:
    """It is searched for, so only its first iteration is arithmetic."""
    *first, last = steps
    lines = []
    for step in first:
        days = known(step["value"])
        shown = rounded_down(days, 5 if days >= 100 else 4)  # The figures that the working has.
        lines.append(_line(step, step["label"])._replace(value=shown))
    return [*lines, Line(f"{last['filled']}.")]


def _individual(steps: list[Step], symbol: str) -> list[Line]:
    own = [
        s
        for s in steps
        if s["formula"].startswith(f"{symbol} = ") and "never a sum" not in s["formula"]
    ]
    if len(own) < 2:
        return [_line(step) for step in own or steps[-1:]]
    *outcomes, mean = own
    shown = [_line(step, f"Outcome {n}") for n, step in enumerate(outcomes[:WRITTEN_OUTCOMES], 1)]
    return [*shown, _line(mean)]


def _fleet(steps: list[Step]) -> list[Line]:
    counts = [step for step in steps if step["formula"].startswith("N = ")]
    parts = [step for step in steps if " = N × " in step["formula"]]
    if not parts:
        return [_line(steps[-1])]
    closing = takewhile(
        lambda s: s is not parts[-1] and "sum of the parts" not in s["formula"], reversed(steps)
    )
    later = [step for step in closing if not step["formula"].startswith("T_C")][::-1]
    formula = max((part["formula"] for part in parts), key=len)
    formula = formula.replace("= N ×", f"= [{counts[0]['formula'].removeprefix('N = ')}] ×")
    over = ["sub-fleets"] * (len(counts) > 1) + ["outcomes"] * (len(parts) > len(counts))
    formula += f", summed over {' and '.join(over)}" * bool(over)
    if later:
        formula = f"{_BEFORE.get(later[0]['label'], 'First')}: {formula}"
    numbers, rest = _sum(counts, parts)
    if rest is not None:
        formula, numbers = (
            f"{formula}; the last term is all the others",
            f"{numbers} + {in_full(rest, 4)}",
        )
    whole = Line(formula, numbers, sum(part["value"] or 0.0 for part in parts))
    return [whole, *(_line(step, step["label"]) for step in later)]


def _sum(counts: list[Step], parts: list[Step]) -> tuple[str, float | None]:
    """The parts run outcome by outcome. Sub-fleets with the same severity share one bracket."""
    by_severity: dict[str, list[str]] = {}
    rest: list[Step] = []
    for column, count in enumerate(counts):
        own = parts[column :: len(counts)]
        written = WRITTEN_OUTCOMES if column < WRITTEN_SUBFLEETS else 0
        rest += own[written:]
        if terms := [part["filled"].partition(" × ")[2] for part in own[:written]]:
            severity = terms[0] if len(terms) == 1 else f"({' + '.join(terms)})"
            by_severity.setdefault(severity, []).append(count["filled"])
    numbers = " + ".join(f"[{' + '.join(each)}] × {key}" for key, each in by_severity.items())
    return numbers, sum(part["value"] or 0.0 for part in rest) if rest else None
