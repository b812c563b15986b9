"""What the verdicts owe to the way that outcomes and their links were entered."""

import math
from collections import defaultdict
from typing import Any

from analyses.engine.arrays import first, is_below
from analyses.engine.errors import Path, dotted
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.results import Offer, figure, notice
from analyses.engine.results.time_limits import in_days
from analyses.engine.taram import chain
from analyses.engine.taram.cautions.doubt import Doubt, Reversal
from analyses.engine.taram.explain.words import PERIOD_NAME, Notices
from analyses.engine.taram.inputs import as_document
from analyses.engine.taram.schema.outcomes import Chance
from analyses.engine.taram.schema.trees import events_of, links_of


def cautions(doubt: Doubt) -> Notices:
    yield from _none_seen(doubt)
    yield from _ruled_out(doubt)
    yield from _second_accident(doubt)
    yield from _one_quantity(doubt)


def _none_seen(doubt: Doubt) -> Notices:
    every: list[tuple[Path, Chance]] = [*links_of(doubt.analysis), *events_of(doubt.analysis)]
    counted: list[tuple[Path, Any]] = [
        ((*path, "p"), link) for path, link in every if link.p == 0 and link.out_of
    ]
    values = {dotted(path): ASSUMED_FAILURES / link.out_of for path, link in counted}
    reversal = (
        doubt.unsaid("a link never seen counts 0.693", counted[0][0], values)
        if values
        else Reversal()
    )
    for path, link in counted:
        cases, p = figure(link.out_of, digits=6), values[dotted(path)]
        is_link = "tree" not in path
        lost = "this outcome's whole risk" if is_link else "every cut set that holds it"
        yield notice(
            "none_seen",
            path,
            "6.10.1",
            f"“{link.name}” has not happened in {cases} cases, and a probability of 0 takes away "
            f"{lost}. As for no events, use 0.693 (ln 2) in {cases}, which is "
            f"{figure(p)}." + reversal.told("With that"),
            reversal.keys or (doubt.below() if is_link else ()),
            Offer(label=f"Use 0.693 in {cases}", values={dotted(path): p}) if is_link else None,
        )


def _ruled_out(doubt: Doubt) -> Notices:
    assessment = doubt.assessment
    for period in ("control", "mtcp"):
        outcomes = enumerate(doubt.analysis.outcomes)
        out = {index: each.name for index, each in outcomes if not chain.can_occur(each, period)}
        if not out:
            continue
        counted = assessment.varied({f"outcomes.{i}.cannot_occur.{period}": False for i in out})
        path, names = ("outcomes", min(out), "cannot_occur", period), "; ".join(out.values())
        opening = f"Left out of the {PERIOD_NAME[period]} as unable to occur then: {names}."
        if reversal := doubt.beside(lambda counted=counted: counted):  # type: ignore[misc]
            yield notice(
                "ruled_out", path, "6.4.2", opening + reversal.told("Counted"), reversal.keys
            )
        days = counted.mtcp.value if period == "mtcp" else None
        if days is not None and is_below(days, first(assessment.mtcp.value, math.inf)):
            message = f"{opening} That must hold for the whole MTCP."
            message += f" Counted, MTCP would be {in_days(days)}."
            yield notice("ruled_out", path, "6.4.2", message, ["mtcp_days"])


def _second_accident(doubt: Doubt) -> Notices:
    analysis = doubt.analysis
    key = "interim_action" if analysis.interim_action else "control_program"
    if not (analysis.observed_outcomes and getattr(analysis, key)):
        return
    if reversal := doubt.under({f"{key}.prevents_second_accident": True}):
        yield notice(
            "second_accident",
            (key, "prevents_second_accident"),
            "Table 3, note 3",
            "An unsafe outcome has happened. If it was a catastrophic accident on a passenger "
            "airline flight, the first response has a lower guideline." + reversal.told("Then"),
            reversal.keys,
        )


def _one_quantity(doubt: Doubt) -> Notices:
    """A link of one name and value in several chains is drawn apart unless the file joins it."""
    if (settings := doubt.analysis.uncertainty) is None:
        return
    rows, places = {row.input: row for row in settings.inputs}, defaultdict(list)
    for path, link in links_of(doubt.analysis):
        places[link.name, link.p].append(dotted((*path, "p")))
    for (name, _), paths in places.items():
        ranged = [rows[path] for path in paths if path in rows]
        named = len(ranged) == len(paths) and all(row.quantity for row in ranged)
        if len(paths) < 2 or not ranged or named:
            continue
        joined = rows | {
            path: rows.get(path, ranged[0]).model_copy(update={"input": path, "quantity": name})
            for path in paths
        }
        yield notice(
            "one_quantity",
            ("uncertainty", "inputs", settings.inputs.index(ranged[0]), "quantity"),
            "5.7.2",
            f"“{name}” is in {len(paths)} chains, and they do not move together in the uncertainty "
            "study, which narrows its ranges. If it is one quantity, give each its range and the "
            "same quantity name.",
            doubt.below("fleet"),
            Offer(
                label="Draw it as one quantity",
                values={"uncertainty.inputs": as_document(list(joined.values()))},
            ),
        )
