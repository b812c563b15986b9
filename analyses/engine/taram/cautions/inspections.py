"""What a program's verdicts owe to its repeat inspections, or leave out of them (6.14.9)."""

import re

from analyses.engine.arrays import is_above
from analyses.engine.results import figure, in_full, known, notice
from analyses.engine.results.common import Offer
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.control import Program
from analyses.engine.taram.explain.words import Notices, risk_unit
from analyses.engine.taram.individual import individual_risk
from analyses.engine.taram.inspections.misses import LEAST_MISS, MOST_LOOKS

_PATH = ("control_program", "inspection")
_FLEET, _INDIVIDUAL = "residual_fleet_risk", "residual_individual_risk"
_REPEATED = re.compile(r"\b(repeat(ed)?|repetitive|recurring)\b[^.]{0,40}\binspect", re.IGNORECASE)
_ALWAYS_MISSED = 0.01  # our figure for cracks that no repeat of the same inspection would find


def cautions(doubt: Doubt) -> Notices:
    program = doubt.assessment.program
    if program and program.inspection:
        yield from _in_nd(doubt, program)
        yield from _looks(doubt, program)
        yield from _independent(doubt, program)
        yield from _added_up(doubt, program)
    elif program and not program.leaves_risk and _REPEATED.search(program.action.name or ""):
        yield notice(
            "residual_left_out",
            ("control_program", "name"),
            "6.14.9.2",
            "The program reads as repeat inspections, but its risk values take it as a full "
            "correction. Enter the inspections, or the share of the risk that they leave.",
            doubt.key("control_fleet_risk") if "control_fleet_risk" in doubt.below() else (),
        )


def _in_nd(doubt: Doubt, program: Program) -> Notices:
    """ND multiplies the damage that the inspections miss, so it must not count them too."""
    answer, path = known(program.inspection).counted_in_nd, (*_PATH, "counted_in_nd")
    least = min(fleet.not_detected("life") for fleet in doubt.sheet.fleets)
    if answer is False or least == 1:
        return
    written = doubt.analysis.part2.get("not_detected")
    described = written and _REPEATED.search(f"{written.source}. {written.assumptions}")
    missed = program.inspected[0].misses.steady.item()
    factor = 1 / max(missed, least, LEAST_MISS)  # With them taken out, ND is 1 at most.
    told = doubt.times(factor)
    offer = Offer(label="ND leaves them out", values={".".join(path): False})
    if answer:
        opening, keys = "ND already counts these inspections, so they count twice.", doubt.below()
    elif described:
        opening = "Part 2 says that ND counts repeat inspections. If these, they count twice."
        keys = doubt.below()
    else:
        opening, keys = "Say whether ND already counts these inspections.", list(told.keys)
    message = f"{opening} ND must hold only what would be found without this program."
    message += told.told(f"With them taken out, ND is up to {figure(factor)} times as high. Then")
    yield notice("inspections_in_nd", path, "7.2.3", message, keys, None if answer else offer)


def _looks(doubt: Doubt, program: Program) -> Notices:
    misses, unit = program.inspected[0].misses, known(doubt.sheet.life).unit
    if not misses.growth:
        yield notice(
            "nothing_to_find",
            ("life", "growth_from_detectable"),
            "7.1.7",
            "With no growth from detectable to accident size, the inspections can find nothing.",
        )
    elif is_above(misses.interval, misses.growth):
        yield notice(
            "interval_past_growth",
            (*_PATH, "interval"),
            "7.1.7",
            f"The interval is longer than the {in_full(misses.growth)} {unit} in which a crack can "
            "be found, so some cracks reach accident size without one inspection.",
        )
    elif len(misses.mean) == MOST_LOOKS:
        message = f"Only the last {MOST_LOOKS} inspections of a crack are credited."
        yield notice("too_many_looks", (*_PATH, "interval"), "7.1.7", message)


def _independent(doubt: Doubt, program: Program) -> Notices:
    if not {_FLEET, _INDIVIDUAL} & set(doubt.below()):
        return
    sheet, judged, until = doubt.sheet, program.judged_residual, program.inspected[0].until
    unfound = sheet.risk("life", until).beyond(sheet.risk("life", program.horizon))
    hazard = individual_risk(sheet, "individual", until, after=program.horizon)
    more = _ALWAYS_MISSED * unfound.beyond(program.missed_risk).on(judged.basis)
    values = {_FLEET: judged.value + more, _INDIVIDUAL: _ALWAYS_MISSED * hazard.value}
    if reversal := doubt.with_values(values):
        yield notice(
            "independent_misses",
            _PATH,
            "6.14.9.2",
            "Each inspection is taken to miss independently, but a crack that is hidden once may "
            "stay hidden." + reversal.told("If 1 crack in 100 could never be found"),
            reversal.keys,
        )


def _added_up(doubt: Doubt, program: Program) -> Notices:
    """A later first inspection moves risk from one verdict to the other."""
    if not {"control_fleet_risk", _FLEET} <= set(doubt.below()):
        return
    parts = (program.fleet_risk, program.residual.both())
    whole = doubt.sheet.judged({key: sum(part[key] for part in parts) for key in parts[0]}, "fleet")
    if is_above(whole.share, 1.0):
        limit, unit = known(whole.guideline), risk_unit(doubt.sheet, whole.basis)
        yield notice(
            "control_and_residual",
            (*_PATH, "interval"),
            "6.14.9.2",
            "The risk before the first inspections and the risk after them are judged apart. "
            f"Together they are {figure(whole.value, limit)} {unit}, above {figure(limit)}.",
            ["control_fleet_risk", _FLEET],
        )
