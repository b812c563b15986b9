"""What the verdicts owe to the way that the fleet was divided and counted."""

from collections import defaultdict
from typing import Any

import numpy as np

from analyses.engine.arrays import first, is_above
from analyses.engine.errors import Path, dotted
from analyses.engine.results import Offer, figure, in_full, notice
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import Notices, risk_unit
from analyses.engine.taram.inputs import as_document
from analyses.engine.taram.periods import Horizon
from analyses.engine.taram.subfleets import ConstantRateFleet, FleetModel, WearOutFleet
from analyses.engine.taram.subfleets.base import ScheduledFleet


def cautions(doubt: Doubt) -> Notices:
    batches = [fleet for fleet in doubt.sheet.fleets if fleet.share < 1]
    yield from _batch_exposure(doubt, [f for f in batches if f.subfleet.batch_exposure is None])
    yield from _batch_queue(doubt, [f for f in batches if f.subfleet.batch_airplanes is None])
    yield from _growing_queue(doubt)
    yield from _no_events_many_times(doubt)
    yield from _other_basis(doubt)


def _batch_exposure(doubt: Doubt, fleets: list[FleetModel]) -> Notices:
    """Weibayes is left out, because it weighs each airplane by the share itself."""
    fitted = doubt.sheet.life and doubt.sheet.life.source != "given"
    if not (fleets := [f for f in fleets if not (fitted and isinstance(f, WearOutFleet))]):
        return
    if doubt.analysis.method == "constant_rate":
        what, change = "frequency", ("batch_exposure", "whole_fleet")
    else:
        what, change = "life or forecast", ("affected_share", 1.0)  # type: ignore[assignment]
    reversal = doubt.unsaid(
        f"the batch's {what} is the whole fleet's",
        (*fleets[0].path, "affected_share"),
        {dotted((*fleet.path, change[0])): change[1] for fleet in fleets},
    )
    for fleet in fleets:
        yield notice(
            "batch_exposure",
            (*fleet.path, "affected_share"),
            "6.9.1",
            f"Only {figure(100 * fleet.share)}% of “{fleet.name}” is counted, which is right if "
            f"the {what} is that of the batch's airplanes alone. Say whose exposure it rests on."
            + reversal.told("If it is the whole fleet's"),
            reversal.keys,
        )


def _batch_queue(doubt: Doubt, fleets: list[FleetModel]) -> Notices:
    analysis = doubt.analysis
    actions = (analysis.control_program, analysis.interim_action, *analysis.candidates)
    if not (fleets and any(each and each.incorporation_per_day for each in actions)):
        return
    reversal = doubt.unsaid(
        "every airplane must be done",
        (*fleets[0].path, "affected_share"),
        {dotted((*f.path, "batch_airplanes")): "unknown" for f in fleets},
    )
    for fleet in fleets:
        yield notice(
            "batch_queue",
            (*fleet.path, "affected_share"),
            "6.8.4",
            f"Only the batch's {figure(100 * fleet.share)}% of “{fleet.name}” queue for the "
            "action, which needs them known by serial. Say whether they are."
            + reversal.told("If every airplane must be done"),
            reversal.keys,
        )


def _growing_queue(doubt: Doubt) -> Notices:
    interim, final = doubt.assessment.interim, doubt.assessment.program
    for key, program in (("interim_action", interim), ("control_program", final)):
        if program and (slower := with_later_deliveries(doubt, key, program.last_day)):
            path, name = (key, "incorporation_per_day"), key.replace("_", " ")
            reversal = doubt.unsaid(f"later deliveries queue for the {name}", path, slower)
            yield notice(
                "growing_queue",
                path,
                "6.8.4",
                "Only today's airplanes queue at this rate, but more are delivered before the "
                "compliance time ends." + reversal.told("If they need the action too"),
                reversal.keys,
            )


def with_later_deliveries(doubt: Doubt, key: str, day: float) -> dict[str, float | None]:
    """The rate at which today's airplanes take as long as all that fly by a day, if it differs."""
    if not (rate := getattr(doubt.analysis, key).incorporation_per_day):
        return {}
    fleets = doubt.sheet.fleets
    now, later = (sum(_most_airplanes(fleet, end) for fleet in fleets) for end in (0.0, day))
    return (
        {f"{key}.incorporation_per_day": rate * now / later or None} if is_above(later, now) else {}
    )


def _most_airplanes(fleet: FleetModel, day: float) -> float:
    subfleet = fleet.subfleet
    if isinstance(fleet, ScheduledFleet):
        most = float(fleet.schedule().flies(Horizon(day), None).sum())
    elif subfleet.size_by_day:
        days, sizes = np.array(subfleet.size_by_day).T
        most = float(max(*sizes[days <= day], np.interp(day, days, sizes)))
    else:
        most = first(fleet.airplanes_now, 0.0) / fleet.share
        most = max(most, subfleet.summary.average_airplanes) if subfleet.summary and day else most
    return most * (1.0 if subfleet.batch_airplanes == "unknown" else fleet.share)


def _no_events_many_times(doubt: Doubt) -> Notices:
    constant = [fleet for fleet in doubt.sheet.fleets if isinstance(fleet, ConstantRateFleet)]
    by_unit: dict[str, dict[Path, Any]] = defaultdict(dict)
    for fleet in (each for each in constant if each.frequency.events == 0):
        by_unit[fleet.frequency.unit][fleet.frequency_path] = fleet.frequency
    for unit, none in by_unit.items():
        if len(none) < 2:
            continue
        exposure = sum(frequency.exposure for frequency in none.values())
        reversal = doubt.under(
            {dotted((*path, "exposure")): exposure for path in none}, rising=False
        )
        pooled = [as_document(each) | {"exposure": exposure} for each in none.values()]
        shared_is_free = all(f.subfleet.frequency or f.frequency_path in none for f in constant)
        offer = None
        if shared_is_free and all(each == pooled[0] for each in pooled):
            values = {**dict.fromkeys(map(dotted, none)), "frequency": pooled[0]}
            offer = Offer(label="Pool them", values=values)
        yield notice(
            "no_events_many_times",
            (*next(iter(none)), "events"),
            "6.10.1",
            f"{len(none)} sub-fleets have no events, so 0.693 events are assumed {len(none)} "
            "times. If they share one failure rate, pool them as 0 events in "
            f"{in_full(exposure)} {unit}." + reversal.told("Pooled"),
            reversal.keys,
            offer,
        )


def _other_basis(doubt: Doubt) -> Notices:
    """The two guidelines agree at an EO of 150, unless they were rounded or set apart."""
    for key, risk in doubt.assessment.fleet_risks.items():
        for basis, limit in (risk.guidelines or {}).items():
            if key in doubt.below() and is_above(risk.both[basis], limit):
                yield notice(
                    "other_basis",
                    ("subfleets",),
                    "Table 3, note 1",
                    f"{doubt.judged[key]['label']} is judged in {doubt.judged[key]['unit']}. "
                    f"In {risk_unit(doubt.sheet, basis)} it is {figure(risk.both[basis], limit)}, "
                    f"above {figure(limit)}.",
                    [key],
                )
