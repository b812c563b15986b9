"""The working of each verdict, by its key. The last step of each list gives the verdict's value."""

from analyses.engine.results import Step, step
from analyses.engine.taram.assessment import Assessment
from analyses.engine.taram.control import Program
from analyses.engine.taram.explain.fleet_steps import fleet_risk_steps
from analyses.engine.taram.explain.individual_steps import individual_steps
from analyses.engine.taram.explain.input_steps import control_time_step
from analyses.engine.taram.explain.residual_steps import residual_steps
from analyses.engine.taram.explain.words import BASIS_LETTERS, PER_HOUR, Steps, number, risk_unit
from analyses.engine.taram.individual import IndividualRisk
from analyses.engine.taram.mtcp import FARTHEST, Crossing, first_iteration, risk_at_mtcp
from analyses.engine.taram.periods import FLEET_LIFE, NINETY_DAYS
from analyses.engine.taram.worksheet import PRIORITY_ZERO, Worksheet


def trace(assessment: Assessment) -> dict[str, list[Step]]:
    sheet, program = assessment.sheet, assessment.program
    steps = {
        "total_fleet_risk": fleet_risk_steps(sheet, "R_T", "life", FLEET_LIFE, sheet.basis),
        "individual_risk": individual_steps(sheet, "R_I", "individual", assessment.individual),
        "fleet_risk_90_days": fleet_risk_steps(sheet, "R_90", "days_90", NINETY_DAYS, "fatalities"),
        "priority_rating": _priority(sheet),
        "mtcp_days": _mtcp(sheet, assessment.mtcp),
    }
    if program:
        steps |= _control(program, assessment.interim)
    for prefix, action in assessment.partial_actions.items():
        steps[f"{prefix}residual_fleet_risk"] = residual_steps(action)
        steps[f"{prefix}residual_individual_risk"] = individual_steps(
            sheet, "R_RI", "individual", action.residual_individual
        )
    if interim := assessment.interim:
        own = _control(interim, None, "interim_")
        steps |= {key: lines for key, lines in own.items() if "fleet" in key or not program}
        steps["interim_mtcp_days"] = _mtcp(sheet, assessment.interim_mtcp, interim)
    return {key: list(lines) for key, lines in steps.items()}


def _control(program: Program, interim: Program | None, prefix: str = "") -> dict[str, Steps]:
    whole, key = program.individual, f"{prefix}control_individual_risk"
    steps = {
        f"{prefix}control_fleet_risk": _control_fleet_risk(program, interim),
        key: _control_individual_risk(program, whole),
    }
    passenger = whole.in_passenger_service()
    if passenger and passenger.value != whole.value:
        steps[f"{key}_passenger"] = individual_steps(
            program.sheet, "R_CI", "control_individual", passenger
        )
    return steps


def _control_individual_risk(program: Program, risk: IndividualRisk) -> Steps:
    sheet = program.sheet
    if sheet.hazard_varies and (last := program.individual_on_last_day).value > risk.value:
        label = f"For comparison, on the last day of compliance: day {number(program.last_day)}"
        formula = f"R_CI at a hazard of {number(last.highest.per_hour)} {PER_HOUR}"
        yield step(label, formula, number(last.value), last.value, PER_HOUR, "C.2.5.9")
    yield from individual_steps(sheet, "R_CI", "control_individual", risk)


def _control_fleet_risk(program: Program, interim: Program | None) -> Steps:
    sheet, basis = program.sheet, program.judged.basis
    unit, symbol = risk_unit(sheet, basis), f"R_C{BASIS_LETTERS[basis]}"
    ahead = program.ahead.on(basis)
    yield control_time_step(program)
    yield from fleet_risk_steps(sheet, "R_C", "control", program.horizon, basis)
    if interim:
        yield control_time_step(interim, "Interim action time")
        horizons = (program.horizon, program.horizon.capped(interim.horizon.days))
        whole, before = (number(sheet.risk("control", each).on(basis)) for each in horizons)
        formula = f"{symbol} = risk before it + share left × (risk without it − risk before it)"
        filled = f"{before} + {number(interim.action.remaining_risk or 0.0)} × ({whole} − {before})"
        yield step("With the interim action", formula, filled, ahead, unit, "6.14.9.2")
    if sheet.analysis.risk_incurred:
        formula = f"{symbol} = risk incurred + risk ahead"
        filled = f"{number(sheet.incurred[basis])} + {number(ahead)}"
        yield step(
            "Since the earlier decision", formula, filled, program.fleet_risk[basis], unit, "6.8.4"
        )


def _priority(sheet: Worksheet) -> Steps:
    ratings = sheet.priority_ratings
    for basis, rating in ratings.items():
        zero = number(PRIORITY_ZERO[basis])
        formula = f"2 × log10(R_90{BASIS_LETTERS[basis]} / {zero})"
        filled = f"2 × log10({number(sheet.ninety_days.on(basis))} / {zero})"
        yield step(f"By {risk_unit(sheet, basis)}", formula, filled, rating, "", "5.4.4")
    if ratings:
        filled = f"highest of ({'; '.join(map(number, ratings.values()))})"
        yield step(
            "Priority rating", "The higher of the two", filled, max(ratings.values()), "", "5.4.4"
        )


def _mtcp(sheet: Worksheet, found: Crossing, interim: Program | None = None) -> Steps:
    after_interim = interim is not None
    reached = risk_at_mtcp(sheet, found, after_interim)
    if (guideline := reached.guideline) is None:
        return
    basis, risk = reached.basis, "uncorrected fleet risk"
    if after_interim:
        risk = "fleet risk, reduced once the interim action is in,"
    incurred, unit = sheet.incurred[basis], risk_unit(sheet, basis)
    left = f"({number(guideline)} − {number(incurred)})" if incurred else number(guideline)
    target = "(guideline − risk incurred)" if incurred else "guideline"
    if found.status == "never":
        formula = f"Over the fleet's life, {risk} stays within the {target}"
        filled = f"{left} {unit} is never passed"
        yield step("Remaining fleet life", formula, filled, sheet.life_days, "days", "6.14.6")
        return
    if found.status != "passed" and (first := first_iteration(sheet, guideline, basis)):
        filled = f"90 × {left} / {number(sheet.ninety_days.on(basis))}"
        yield step("First iteration", f"90 × {target} / R_90", filled, first, "days", "6.14.6")
        if interim:
            yield from _slowed(first, interim)
    formula = f"The day on which {risk} equals the {target}"
    unsolved = {
        "given": "As entered from another tool",
        "unknown": "Cannot be solved from these inputs",
    }
    filled = unsolved.get(found.status, f"Solved for {left} {unit}")
    yield step("MTCP", formula, filled, found.value, "days", "6.14.6")


def _slowed(first: float, interim: Program) -> Steps:
    """From the interim action's day, the 90-day pace falls to the share that it leaves."""
    day, share = interim.horizon.days, interim.action.remaining_risk
    if share and day < first and (days := day + (first - day) / share) < FARTHEST:
        formula = "its day + (first iteration − its day) / share left"
        filled = f"{number(day)} + ({number(first)} − {number(day)}) / {number(share)}"
        yield step("Slowed by the interim action", formula, filled, days, "days", "6.14.9.2")
