"""Defaults and readings that are worth a word only where a verdict rests on them."""

import math
from typing import Any

import numpy as np

from analyses.engine.arrays import ratio
from analyses.engine.caam import findings
from analyses.engine.caam.assessment import JUDGED_LEVELS, on_one_flight
from analyses.engine.caam.cautions.doubt import Doubt, Notices, caution
from analyses.engine.caam.forecasts import mtbf_of
from analyses.engine.caam.working import ac
from analyses.engine.errors import dotted
from analyses.engine.results import Offer, figure, known, notice
from analyses.engine.results.caam import LEVEL
from analyses.engine.taram.cautions.doubt import Reversal

USUAL_FLEET_LIFE = 20.0  # 9.2.2.3


def cautions(doubt: Doubt) -> Notices:
    topics = (_same_engines, _worst_age, _incurred, _zeros, _pooled, _fleet_life, _lists, _fits)
    for topic in (*topics, _unfitted_events):
        yield from topic(doubt)


def _same_engines(doubt: Doubt) -> Notices:
    if len(doubt.outlooks) < 2 or doubt.model.same_engines is not None:
        return
    offer = Offer(label="They are in the same engines", values={"same_engines": True})
    message = "Risk per flight is the highest sub-population's. Say whether they fly together."
    opening, reversal = "If they are in the same engines", doubt.judging(offer["values"])
    yield from caution(
        "same_engines", ("same_engines",), ac("9.2.1"), message, opening, reversal, offer
    )


def _worst_age(doubt: Doubt) -> Notices:
    """Young parts lower an average (11.1.1) without making any flight safer."""
    model, assessor = doubt.model, doubt.assessor
    values: dict[str, float] = {}
    for key in ("uncorrected", "control_program"):
        if not (model.populations() and doubt.below(key, "per_flight")):
            continue
        rates = []
        for own, plain in zip(doubt.outlooks, doubt.integrated, strict=True):
            span, aged = (
                (key == "control_program" and each.control) or each.uncorrected
                for each in (own, plain)
            )
            # Inspections are taken to cut the risk at every age in the same proportion.
            cut = ratio(assessor.rate(span), assessor.rate(aged))
            worst = (aged.worst_rate or 0.0) * model.part_cycles_per_flight * cut
            rates.append(max(worst, assessor.rate(span)))
        risks = assessor.by_level(on_one_flight(model, rates))
        values |= {f"{key}_per_flight_{n}": risks[LEVEL[n]] or 0.0 for n in JUDGED_LEVELS}
    message = "Risk per flight is an average over parts of all ages."
    opening, reversal = "With every part of the worst age group", doubt.with_values(values)
    yield from caution("average_of_ages", (), ac("11.1.1"), message, opening, reversal)


def _incurred(doubt: Doubt) -> Notices:
    results = doubt.results
    if not results["risk_incurred"] or results["control_program"]:
        return
    counted = doubt.assessor.with_incurred(results["uncorrected"]["risk_factor"])
    values = {f"uncorrected_risk_factor_{n}": counted[LEVEL[n]] or 0.0 for n in JUDGED_LEVELS}
    message = "The risk incurred counts against a control program, and this analysis has none."
    reversal, path = doubt.with_values(values), ("risk_incurred",)
    yield from caution("incurred_no_program", path, ac("9.2.12"), message, "With it", reversal)


def _zeros(doubt: Doubt) -> Notices:
    """A zero gives a "below" whatever else is entered."""
    ratios = doubt.assessor.ratios
    if 0 in (ratios["level_3"], ratios["level_4"]):
        level, full = (4, ratios["level_3"]) if ratios["level_3"] else (3, 1.0)
        message = f"A hazard ratio of 0 rules level {level} out. That needs an analysis behind it."
        path, opening = ("hazard_ratios", LEVEL[level]), f"At {figure(known(full))}"
        reversal = doubt.at_ratios({LEVEL[level]: full})
        yield from caution("zero_ratio", path, ac("C.3.2.3"), message, opening, reversal)
    if (corrected := doubt.model.corrected) and corrected.events == 0:
        assumed = findings.counted(0, doubt.model.assume_one_event)
        message = "The corrected fleet has no base events, so it is below whatever it flies."
        reversal, opening = doubt.judging({"corrected.events": assumed}), f"With {figure(assumed)}"
        place = ("corrected", "events")
        yield from caution("no_corrected_events", place, ac("13"), message, opening, reversal)
    if not doubt.model.simulation and not any(o.uncorrected.events for o in doubt.outlooks):
        keys = doubt.below("uncorrected") + doubt.below("days_60") + doubt.below("control")
        message = "The forecast has no base events at all, so every verdict on it is below."
        yield from caution("no_risk", (), ac("9.2.2"), message, "", Reversal(tuple(keys)))


def _pooled(doubt: Doubt) -> Notices:
    """The one caution here of a verdict that may be too high."""
    model = doubt.model
    flown = {
        dotted((*path, "mtbf", "events")): known(base.mtbf.exposure_cycles)
        for path, _, base in model.bases()
        if base.mtbf and base.mtbf.events == 0
    }
    if len(flown) < 2:
        return
    assumed = findings.counted(0, model.assume_one_event)
    shares: Any = {path: assumed * own / sum(flown.values()) for path, own in flown.items()}
    yield from caution(
        "no_events_many_times",
        ("subpopulations",),
        "TARAM Handbook 6.10.1",
        f"With no event yet, {figure(assumed)} is assumed in each of {len(flown)} sub-populations.",
        "If they share one rate",
        doubt.under(shares, rising=False),
        Offer(label="Pool them", values=shares),
    )


def _fleet_life(doubt: Doubt) -> Notices:
    if (years := doubt.model.fleet_life_years) < USUAL_FLEET_LIFE:
        offer = Offer(label="Count 20 years", values={"fleet_life_years": USUAL_FLEET_LIFE})
        message = f"No risk is counted after a fleet life of {years:g} years."
        reversal, path = doubt.under(offer["values"]), ("fleet_life_years",)
        yield from caution(
            "short_fleet_life", path, ac("9.2.2.3"), message, "Over 20", reversal, offer
        )


def _lists(doubt: Doubt) -> Notices:
    model = doubt.model
    for path, name, given in model.populations():
        if (listed := given.airplanes) is None:
            continue
        per_engine = math.ceil(known(given.parts_per_row) / model.engines_per_airplane)
        if per_engine > model.parts_per_engine:
            offer = Offer(label=f"Count {per_engine}", values={"parts_per_engine": per_engine})
            yield from caution(
                "parts_per_row",
                ("parts_per_engine",),
                ac("9.2.2.3"),
                f"{name}: a row of the list has more suspect parts than one airplane holds.",
                f"With {per_engine} in each engine",
                doubt.judging(offer["values"]),
                offer,
            )
        has_hours = not np.isnan(listed.hours[~np.isnan(listed.cycles)]).any()
        if given.list_unit is None and model.cycles_per_flight != 1 and has_hours:
            offer = Offer(label="Read its hours", values={dotted((*path, "list_unit")): "hours"})
            yield from caution(
                "list_unit",
                (*path, "list_unit"),
                ac("9.2.2.2"),
                f"{name}: ages are read from the list's cycles, but with "
                f"{model.cycles_per_flight:g} cycles per flight the lives may be in hours.",
                "From its hours",
                doubt.under(offer["values"], rising=False),
                offer,
            )


def _fits(doubt: Doubt) -> Notices:
    for path, name, base in doubt.model.bases():
        if not (given := base.life) or not given.weibayes:
            continue
        life, place = given.distribution, (*path, "life", "distribution")
        if slope := findings.likelier_slope(life, findings.history(given)):
            offer = Offer(label=f"Use {slope:g}", values={dotted((*place, "beta")): slope})
            reversal = doubt.under(offer["values"])
            message = (
                f"{name}: the failures' ages point to a slope of about {slope:g}, and rule out "
                f"{life.beta:g} at 95% confidence.{reversal.told('At that slope')}"
            )
            yield notice(
                "beta_contradicted", (*place, "beta"), ac("10.1"), message, reversal.keys, offer
            )
        if (listed := given.airplanes) is not None and listed.cracked.any():
            past = findings.history(given, inspected_only=True)
            eta = findings.weibayes_eta(life, past, past.failures)
            yield from caution(
                "uninspected_in_fit",
                (*path, "life", "weibayes"),
                ac("E.2.2"),
                f"{name}: the fit counts cracks as failures, and uninspected parts as sound.",
                "Fitted to the list's inspected parts alone",
                doubt.under({dotted((*place, "eta")): eta}),
            )


def _unfitted_events(doubt: Doubt) -> Notices:
    """A fit must not leave out events that are known to have happened (10.1)."""
    one = doubt.model.assume_one_event
    for path, name, base in doubt.model.bases():
        if not (record := base.experience):
            continue
        if base.mtbf and base.mtbf.events is not None:
            fitted, place = base.mtbf.events, ("mtbf", "cycles")
            value = known(record.part_cycles) / max(record.events, 1)
            worse = value < mtbf_of(base.mtbf, one)
        elif base.life and base.life.weibayes:
            past, place = findings.history(base.life), ("life", "distribution.eta")
            fitted, worse = past.failures, record.events > findings.counted(past.failures, one)
            value = findings.weibayes_eta(base.life.distribution, past, max(record.events, 1))
        else:
            continue
        if record.events > fitted and worse:
            reversal = doubt.under({".".join((*map(str, path), *place)): value})
            yield from caution(
                "events_not_in_fit",
                (*path, "experience", "events"),
                ac("10.1"),
                f"{name}: the record has {record.events:,} to date, but the fit counts "
                f"{fitted:g} base events.",
                "Fitted to the record",
                reversal
                or Reversal(tuple(k for k in doubt.below() if not k.startswith("corrected"))),
            )
