"""Cautions on the shutdown rate and on dual-engine risk."""

import numpy as np

from analyses.engine.caam import dual_engine, periods
from analyses.engine.caam.assessment import JUDGED_LEVELS, Assessor
from analyses.engine.caam.cautions.doubt import Doubt, Notices, caution
from analyses.engine.caam.forecasts import cohort_of
from analyses.engine.caam.urgency import early_rate
from analyses.engine.caam.working import ac, course
from analyses.engine.errors import dotted
from analyses.engine.results import Offer, known, notice
from analyses.engine.results.caam import LEVEL
from analyses.engine.taram.cautions.doubt import Reversal


def cautions(doubt: Doubt) -> Notices:
    yield from _shutdowns(doubt)
    yield from _dual_events(doubt)


def _shutdowns(doubt: Doubt) -> Notices:
    model, path = doubt.model, ("dual_engine", "staggered")
    if not (given := model.dual_engine):
        return
    if given.rate is not None and model.cycles_per_flight < 1:
        message = f"The shutdown rate is taken to be per {1 / model.cycles_per_flight:.3g} flights."
        reversal = doubt.judging({"dual_engine.rate": given.rate / model.cycles_per_flight})
        place, opening = ("dual_engine", "rate"), "If it is per flight"
        yield from caution("shutdown_unit", place, ac("11.2"), message, opening, reversal)
    rates = [doubt.assessor.rate(each.uncorrected) for each in doubt.outlooks]
    alike = given.model_copy(update={"staggered": False})
    worst = dual_engine.judged_rate(model, alike, rates, {o.name: 1.0 for o in doubt.outlooks})
    message = "The shutdown rate is an average over the fleet's remaining life."
    reversal = doubt.with_values({"shutdown_rate": worst})
    yield from caution("shutdown_by_age", (), ac("11.2"), message, "At the worst age", reversal)
    ages = [cohort_of(each, place, model).age for place, _, each in model.populations()]
    if given.staggered and ages and not any(np.ptp(each) for each in ages):
        message = "The engines are said to be staggered, but the suspect parts are all of one age."
        reversal = doubt.judging({dotted(path): False})
        yield from caution("not_staggered", path, course(9), message, "Unstaggered", reversal)
    elif given.staggered and ages:
        gap = float(max(np.ptp(each) for each in ages))
        message = f"The engines are said to be staggered, but ages span only {gap:,.0f} cycles."
        best = dual_engine.best_staggered(model, given, gap)
        reversal, opening = doubt.with_values({"dual_engine_risk": best}), "Even that far apart"
        yield from caution("not_staggered", path, course(9), message, opening, reversal)
    entered = any(base.forecast for _, _, base in model.bases())
    if given.staggered is None and entered and given.rate is None and not given.life:
        yield from caution(
            "no_engine_ages",
            path,
            course(9),
            "An entered forecast has no ages, so dual-engine risk is at its average rate. That "
            "is too low for wear-out in engines of one age: give their age at shutdown.",
            "",
            Reversal(tuple(doubt.below("dual_engine"))),
            Offer(label="They are staggered, or fail at random", values={dotted(path): True}),
        )


def _dual_events(doubt: Doubt) -> Notices:
    """They are events at their level like any other (9.2.2.1), unless a ratio holds them."""
    model, assessor, outlooks = doubt.model, doubt.assessor, doubt.outlooks
    if not (found := doubt.results["dual_engine"]):
        return
    levels, risk = [n for n in JUDGED_LEVELS if n <= found["level"]], found["per_flight_risk"]
    values, spans = periods.values(assessor, outlooks), periods.exposures(model, outlooks)
    for key in spans.keys() - {"corrected"}:
        own, flown = risk, list(spans[key].values())
        if key == "days_60":
            own, flown = _early_risk(doubt, risk), [o.days_60 for o in outlooks if o.days_60]
        added = {"per_flight": own, "risk_factor": own * dual_engine.flights_in(model, flown)}
        for kind, more in added.items():
            if f"{key}_{kind}_3" in values:
                for name in (f"{key}_{kind}_{n}" for n in levels):
                    values[name] = values.get(name, 0.0) + more
    # The dual-engine verdict itself is already beside the long-term guideline.
    values = {key: v for key, v in values.items() if not key.startswith("uncorrected_per_flight")}
    reversal = doubt.with_values(values)
    if base := doubt.results["uncorrected"]["per_flight_risk"]["events"]:
        ratios = assessor.ratios.copy()
        for n in levels:
            ratios[LEVEL[n]] = (ratios[LEVEL[n]] or 0.0) + risk / base
        reversal = doubt.with_time_left(reversal, Assessor(model, ratios), outlooks)
    message = "Dual-engine events are not in the other risk values, the threat or a deadline."
    high = any("risk_factor" in key or "per_flight" in key for key in reversal.keys)
    message += reversal.told("With them") + " That is high risk (12.1)." * high
    if reversal:
        yield notice("dual_not_counted", ("dual_engine",), ac("9.2.2.1"), message, reversal.keys)


def _early_risk(doubt: Doubt, judged: float) -> float:
    """In the first 60 days, at the worst of today's ages unless the engines are staggered."""
    model, given = doubt.model, known(doubt.model.dual_engine)
    if given.life:
        return judged
    rates = [doubt.assessor.rate(early_rate(each)) for each in doubt.outlooks]
    if not given.staggered:
        worst = [(each.worst_rate or 0.0) * model.part_cycles_per_flight for each in doubt.outlooks]
        rates = list(map(max, rates, worst))
    rate = dual_engine.average_rate(model, given, rates)
    return float(dual_engine.dual_risk(rate, model.engines_per_airplane))
