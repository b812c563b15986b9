"""What trees say beyond their probability: cut sets, importance, and single failures."""

import math
from collections import Counter

from analyses.engine.results.trees import CutSet, Importance, TreeFindings
from analyses.engine.taram.schema.outcomes import BasicEvent
from analyses.engine.trees import cut_sets
from analyses.engine.trees.joint import Joint

LEADING = 10
_NAMED = 6


def findings(joint: Joint, leading: int = LEADING) -> TreeFindings:
    """With `leading` of 0, the cut sets are neither listed nor counted."""
    count, sets = _cut_sets(joint, leading) if leading else (None, [])
    is_enough, singles = single_failures(joint)
    return {
        "probability": joint.all,
        "given": [event.name for event in given_events(joint)],
        "shared": shared_events(joint),
        "is_coherent": is_coherent(joint),
        "single_failures": [event.name for event in singles],
        "summary": _summary(joint, is_enough, singles),
        # Past 2^53, JSON's readers would round it anyway.
        "cut_set_count": count if count is None or count < 2**53 else float(min(count, 10**300)),
        "cut_sets": sets,
        "importance": importance(joint),
    }


def _cut_sets(joint: Joint, most: int) -> tuple[int | None, list[CutSet]]:
    try:
        every = cut_sets.CutSets(joint.diagram, joint.root)
        count, found = every.count(), cut_sets.leading(every, every.top, joint.p, most)
    except cut_sets.TooMany:
        top = int(joint.diagram.roots[joint.root])
        count, found = None, cut_sets.leading(joint.diagram, top, joint.p, most)
    return count, [
        CutSet(
            events=[joint.events[each].name for each in events],
            p=p,
            share=p / joint.all if joint.all else None,
        )
        for p, events in found
    ]


def given_events(joint: Joint) -> list[BasicEvent]:
    return list({e.name: e for tree in joint.trees for e in tree.events if e.given}.values())


def shared_events(joint: Joint) -> list[str]:
    uses = Counter(e.name for tree in joint.trees for e in tree.events if e.state is None)
    return [name for name, times in uses.items() if times > 1]


def is_coherent(joint: Joint) -> bool:
    return not any(gate.kind in ("not", "xor") for tree in joint.trees for gate in tree.gates)


def importance(joint: Joint) -> list[Importance]:
    """The largest Fussell-Vesely first. P(top) is linear in each event, so one slope gives all."""
    top, rows = joint.all, []
    slopes = joint.diagram.slopes(joint.p, joint.root).tolist()
    for event, p, slope in zip(joint.events, joint.p, slopes, strict=True):
        worth = max(1 + (1 - p) * slope / top, 0.0) if top else math.inf
        rows.append(
            Importance(
                name=event.name,
                label=event.label or "",
                kind=event.kind,
                p=p,
                birnbaum=slope,
                fussell_vesely=p * slope / top if top else None,
                risk_achievement_worth=worth if math.isfinite(worth) else None,
            )
        )
    return sorted(rows, key=lambda row: (-abs(row["fussell_vesely"] or 0.0), -row["birnbaum"]))


def single_failures(joint: Joint) -> tuple[bool, list[BasicEvent]]:
    """Whether the top holds with nothing failed, and else the failures that are enough alone.

    An event with a probability of 1 is no barrier, so it is not counted as a failure.
    """
    nothing = [float(p == 1) for p in joint.p]
    if joint.diagram.probabilities(nothing)[joint.root]:
        return True, []
    numbers = [n for n, up in enumerate(joint.diagram.slopes(nothing, joint.root)) if up > 0]
    return False, [joint.events[n] for n in sorted(numbers, key=lambda n: -joint.p[n])]


def _summary(joint: Joint, is_enough: bool, singles: list[BasicEvent]) -> str:
    top = "the top event" if len(joint.trees) == 1 else "every top event of the chain"
    within = "In this tree, " if len(joint.trees) == 1 else "In these trees, "
    opening = "With the condition present, " if given_events(joint) else within
    if certain := [f"“{e.name}”" for e, p in zip(joint.events, joint.p, strict=True) if p == 1]:
        more = f" and {len(certain) - _NAMED:,} more" * (len(certain) > _NAMED)
        opening += f"and with {', '.join(certain[:_NAMED])}{more} at a probability of 1, "
    if is_enough:
        return f"{opening}no further failure is needed for {top}."
    if not joint.diagram.roots[joint.root]:
        return f"{opening}no combination of failures brings about {top}."
    if not singles:
        return f"{opening}no single failure is enough for {top}: it takes two or more."
    names = [_in_words(event) for event in singles[:_NAMED]]
    if others := len(singles) - len(names):
        names.append(f"any of {others:,} others")
    listed = names[0] if len(names) == 1 else f"{'; '.join(names[:-1])}; or {names[-1]}"
    return f"{opening}a single failure is enough for {top}: {listed}."


def _in_words(event: BasicEvent) -> str:
    state = {"latent": ", which may lie undetected", "mel": ", which may be dispatched"}
    label = f" ({event.label})" if event.label else ""
    return f"“{event.name}”{label}{state.get(event.kind, '')}"
