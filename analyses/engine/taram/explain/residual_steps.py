"""The working behind a residual fleet risk (6.14.9.2)."""

from analyses.engine.results import known, step
from analyses.engine.taram.control import Program
from analyses.engine.taram.explain.fleet_steps import sum_steps, until
from analyses.engine.taram.explain.input_steps import control_time_step
from analyses.engine.taram.explain.words import (
    BASIS_LETTERS,
    Steps,
    difference,
    fleet_name,
    number,
    of,
    product,
    risk_unit,
)
from analyses.engine.taram.worksheet import Basis

_PARAGRAPH = "6.14.9.2"


def residual_steps(program: Program) -> Steps:
    sheet, left = program.sheet, program.action.remaining_risk
    basis = program.judged_residual.basis
    symbol, unit = f"R_R{BASIS_LETTERS[basis]}", risk_unit(sheet, basis)
    formula, filled = "share left × (R_T − risk before the action)", ""
    if program.inspection is None:
        yield control_time_step(program, "Average day of the action")
    else:
        yield control_time_step(program, "Average day of the first inspection")
        yield from _looks(program)
        yield from _missed(program, symbol, basis)
        formula = "missed by the inspections + share left × (R_T − risk before the modification)"
        filled = f"{number(program.missed_risk.on(basis))} + "
    if left is not None:
        before = sheet.risk("life", known(program.corrected)).on(basis)
        filled += f"{number(left)} × {difference([sheet.total.on(basis)], [before])}"
        value = program.residual.on(basis)
        yield step("Residual fleet risk", f"{symbol} = {formula}", filled, value, unit, _PARAGRAPH)


def _looks(program: Program) -> Steps:
    misses, inspection = program.inspected[0].misses, known(program.inspection)
    looks, steady = misses.growth / misses.interval, misses.steady.item()
    filled = f"{number(misses.growth)} / {number(misses.interval)}"
    formula = "n = growth from detectable size / interval"
    yield step("Inspections that one crack gets, on average", formula, filled, looks, "", "7.1.7")
    label = "Share missed by all of them, once they have run for a growth time"
    if inspection.pod is None:
        formula = "Product of (1 − POD at the crack's size), averaged over an interval"
        filled = number(steady)
    else:
        formula = "(1 − POD)^(whole part of n) × (1 − POD × the rest of n)"
        pod = number(inspection.pod)
        filled = f"(1 − {pod})^{looks // 1:.0f} × (1 − {pod} × {number(looks % 1)})"
    yield step(label, formula, filled, steady, "", _PARAGRAPH)


def _missed(program: Program, symbol: str, basis: Basis) -> Steps:
    sheet, occurrences = program.sheet, []
    for index, each in enumerate(program.inspected):
        fleet, name = each.fleet, fleet_name(sheet, index)
        reached = max(fleet.count("life", each.until) - fleet.count("life", each.first), 0.0)
        yield step(
            of("Defect airplanes if nothing were found", name),
            "Σ [F(t at the end) − F(t at the first inspection)] / [1 − F(t)]",
            f"Sum over {len(fleet.ages()):,} airplanes, each to {until(fleet, each.until)}",
            reached,
            "airplanes",
            "7.3.1.2",
        )
        yield step(
            of("Defect airplanes that every inspection misses", name),
            "DA_R = that × the share missed, by each airplane's own inspections",
            product(reached, each.count / reached if reached else 0.0),
            each.count,
            "airplanes",
            _PARAGRAPH,
        )
        not_detected = fleet.not_detected("life")
        occurrences.append(not_detected * each.count)
        label, filled = of("Expected occurrences", name), product(not_detected, each.count)
        yield step(label, "N = ND × DA_R", filled, occurrences[-1], "", "6.14.2.2")
    yield from sum_steps(sheet, symbol, "life", occurrences, basis)
