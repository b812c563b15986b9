"""Each period's exposures, and the bare value of every verdict, for one trial or for many."""

from collections.abc import Sequence
from dataclasses import replace

from analyses.engine.arrays import Values, first
from analyses.engine.caam import dual_engine
from analyses.engine.caam.assessment import JUDGED_LEVELS, Assessor
from analyses.engine.caam.forecasts import worked
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.schema import CaamAnalysis, Corrected
from analyses.engine.caam.urgency import early_rate
from analyses.engine.caam.verdicts import counts_incurred
from analyses.engine.caam.working import ac, course
from analyses.engine.results import figure
from analyses.engine.results.caam import LEVEL


def exposures(model: CaamAnalysis, outlooks: Sequence[Outlook]) -> dict[str, dict[str, Exposure]]:
    """By period, then by population. Those of `days_60` are behind its per-flight risk."""
    found = {
        "uncorrected": {each.name: each.uncorrected for each in outlooks},
        "days_60": {each.name: early_rate(each) for each in outlooks},
    }
    if any(each.control for each in outlooks):
        found["control_program"] = {o.name: o.control or o.uncorrected for o in outlooks}
    if model.corrected:
        found["corrected"] = _corrected(model.corrected, outlooks if model.same_engines else [])
    return found


def _corrected(given: Corrected, together: Sequence[Outlook]) -> dict[str, Exposure]:
    """Populations in the same engines share the exposure, and so fly fewer flights between them."""
    events, cycles = first(given.events, 0.0), given.part_cycles
    whole = worked(events, cycles, "As entered", lambda: figure(events), ac("5.10"))
    if (mtbf := given.mtbf_cycles) is not None:
        formula = "part cycles / MTBF"
        whole = worked(
            cycles / mtbf, cycles, formula, lambda: f"{cycles:,.0f} / {mtbf:,.0f}", course(1)
        )
    if (kinds := len(together)) < 2:
        return {"Corrected fleet": whole}
    words = (f"{whole.formula} / sub-populations", f"{whole.filled} / {kinds}")
    share = replace(whole.scaled(1 / kinds, 1 / kinds), formula=words[0], filled=words[1])
    return {f"{each.name}, corrected": share for each in together}


def values(assessor: Assessor, outlooks: Sequence[Outlook]) -> dict[str, Values]:
    """By the key of each verdict that has a risk value."""
    model = assessor.model
    found: dict[str, Values] = {}
    early = [each.days_60 for each in outlooks if each.days_60]
    for key, named in exposures(model, outlooks).items():
        own = list(named.values())
        counted = early if key == "days_60" else own
        kinds = {"per_flight": assessor.per_flight(own)}
        if len(counted) == len(own):
            kinds["risk_factor"] = assessor.risk_factor(counted, elapsed=counts_incurred(key))
        for kind, by_level in kinds.items():
            found |= {f"{key}_{kind}_{n}": by_level[LEVEL[n]] for n in JUDGED_LEVELS}
    if given := model.dual_engine:
        rates = [assessor.rate(each.uncorrected) for each in outlooks]
        average = dual_engine.average_rate(model, given, rates)
        judged = dual_engine.judged_rate(model, given, rates, {o.name: o.scale for o in outlooks})
        found["shutdown_rate"] = average
        found["dual_engine_risk"] = dual_engine.dual_risk(judged, model.engines_per_airplane)
    return {key: value for key, value in found.items() if value is not None}
