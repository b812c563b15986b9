"""The sensitivity study (5.7.2): the risk values again, with one or two inputs low and high."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import product

from analyses.engine.errors import InputError, Path, Problem
from analyses.engine.parsing import parse_taram
from analyses.engine.results import Verdict, side_of
from analyses.engine.results.taram import Sensitivity, Swing, VariedCase, VariedInput
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.explain.verdicts import verdicts
from analyses.engine.taram.inputs import as_document, value_at, variable_inputs, varied
from analyses.engine.taram.schema.sensitivity import Variation


def reassessed(assessment: Assessment, values: Mapping[str, float]) -> Assessment:
    """The same analysis with some inputs changed. The fit is kept unless they bear on it."""
    document = varied(assessment.analysis, values)
    life = assessment.sheet.life
    if "life.eta" in values and life:
        fitted = vars(life.distribution)
        held = {key: fitted[key] for key in ("beta", "gamma") if f"life.{key}" not in values}
        document["life"] |= {**held, "fit": None}
    refit = any(path.startswith("life.") or path.endswith("affected_share") for path in values)
    return Assessment(parse_taram(document), None if refit else life)


def sensitivity(assessment: Assessment) -> list[Sensitivity]:
    """One row for each variation, the widest swing in total uncorrected fleet risk first."""
    analysis = assessment.analysis
    if not analysis.sensitivity:
        return []
    labels = dict(variable_inputs(as_document(analysis)))
    study = (partial(_case, assessment), partial(_best_estimate, assessment))
    return swings(analysis.sensitivity, labels, verdicts(assessment), "total_fleet_risk", *study)


def swings(
    variations: Sequence[Variation],
    labels: Mapping[str, str],
    judged: Sequence[Verdict],
    leading: str,
    case: Callable[[dict[str, float]], VariedCase],
    best_of: Callable[[str], float | None],
) -> list[Sensitivity]:
    """For any method. The widest swing in the `leading` verdict comes first."""
    best = {row["key"]: row for row in judged}
    rows: list[Sensitivity] = []
    for index, variation in enumerate(variations):
        inputs = [
            VariedInput(input=name, label=labels[name], low=low, high=high, best=best_of(name))
            for _, name, low, high in variation.ranges
        ]
        cases = list(_corners(variation, ("sensitivity", index), case))
        rows.append(
            {
                "label": " and ".join(each["label"] for each in inputs),
                "rationale": variation.rationale,
                "inputs": inputs,
                "cases": cases,
                "ranges": {key: _range(best[key], cases) for key in cases[0]["values"]},
            }
        )
    return sorted(rows, key=lambda r: r["ranges"][leading]["min"] - r["ranges"][leading]["max"])


def _corners(
    variation: Variation, path: Path, case: Callable[[dict[str, float]], VariedCase]
) -> Iterator[VariedCase]:
    """Every pairing of low and high. An end is (field of the variation, (input, value))."""
    choices = [
        ((f"{prefix}low", (name, low)), (f"{prefix}high", (name, high)))
        for prefix, name, low, high in variation.ranges
    ]
    for corner in product(*choices):
        ends = dict(corner)
        try:
            yield case(dict(ends.values()))
        except InputError as error:
            raise InputError(_at_its_end(each, ends, path) for each in error.problems) from None


def _case(assessment: Assessment, inputs: dict[str, float]) -> VariedCase:
    program = assessment.program
    bases = (program.judged.basis, program.judged_residual.basis) if program else ()
    case = reassessed(assessment, inputs)
    return {
        "inputs": inputs,
        "values": case.headline(assessment.sheet.basis, *bases),
        "basis": case.sheet.basis,
        "sides": {row["key"]: row["side"] for row in verdicts(case) if row["guideline"]},
        "mtcp_days": None if case.mtcp.status == "given" else case.mtcp.value,
    }


def _at_its_end(problem: Problem, ends: dict[str, tuple[str, float]], path: Path) -> Problem:
    field = next(
        (key for key, (name, _) in ends.items() if name == problem.field), next(iter(ends))
    )
    return Problem((*path, field), f"With this value, {problem}")


def _range(best: Verdict, cases: list[VariedCase]) -> Swing:
    """`low` and `high` are the results with every input low and with every input high."""
    key = best["key"]
    values = [case["values"][key] for case in cases]
    above = side_of(best["value"], best["guideline"]) == "above"
    return {
        "best": best["value"] or 0.0,
        "low": values[0],
        "high": values[-1],
        "min": min(values),
        "max": max(values),
        "guideline": best["guideline"],
        "changes_verdict": any((case["sides"].get(key) == "above") != above for case in cases),
    }


def _best_estimate(assessment: Assessment, name: str) -> float | None:
    life = assessment.sheet.life
    if name == "life.eta" and life:
        return life.summary()["eta"]
    return value_at(assessment.analysis, name)
