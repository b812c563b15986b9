"""What a fault tree could leave out without anyone being told."""

import re
from collections import defaultdict

from analyses.engine.errors import Path
from analyses.engine.results import figure, notice
from analyses.engine.taram.cautions.doubt import Doubt
from analyses.engine.taram.explain.words import Notices
from analyses.engine.taram.schema.outcomes import Outcome
from analyses.engine.trees.findings import given_events
from analyses.engine.trees.joint import Joint, joint_of


def cautions(doubt: Doubt) -> Notices:
    for index, outcome in enumerate(doubt.analysis.outcomes):
        if joint := joint_of(outcome.chain):
            place = next(at for at, link in enumerate(outcome.chain) if link.tree)
            path = ("outcomes", index, "chain", place, "tree")
            yield from _no_condition(doubt, outcome, joint, path)
            yield from _alike(doubt, outcome, path)
            yield from _at_zero(doubt, joint, path)
            yield from _house_events(joint, path)


def _no_condition(doubt: Doubt, outcome: Outcome, joint: Joint, path: Path) -> Notices:
    if not given_events(joint):
        yield notice(
            "tree_without_condition",
            path,
            "6.11.1",
            f"No event in the fault trees of {outcome.name} is marked as the condition under "
            "study. If the condition is one of them, its frequency is counted twice and CP is far "
            "too low. Write “= condition” after that event.",
            doubt.below(),
        )


def _alike(doubt: Doubt, outcome: Outcome, path: Path) -> Notices:
    """Only events of the very same name are shared."""
    events, others = defaultdict(set), defaultdict(set)
    for event in outcome.basic_events:
        events[_bare(event.name)].add(event.name)
    for link in outcome.chain:
        own = {_bare(event.name) for event in link.tree.events} if link.tree else set()
        for name in [gate.name for gate in link.tree.gates] if link.tree else [link.name]:
            if _bare(name) in events and _bare(name) not in own:
                others[_bare(name)].add(name)
    for key in [key for key, names in events.items() if len(names) > 1 or key in others][:3]:
        one, *rest = sorted(events[key])
        other = f"“{rest[0]}”" if rest else f"the gate or link “{min(others[key])}”"
        yield notice(
            "tree_names_alike",
            path,
            "6.11.1.2",
            f"The event “{one}” and {other} are taken as independent. If they are one failure, CP "
            "may be far too low: write it the same way in both places.",
            doubt.below(),
        )


def _bare(name: str) -> str:
    return re.sub(r"[\s_.,:;-]+(?!\d)|(?<!\d)[\s_.,:;-]+", "", name.casefold())


def _at_zero(doubt: Doubt, joint: Joint, path: Path) -> Notices:
    """A count of none has its own caution."""
    if not (zeros := [n for n, p in enumerate(joint.p) if not (p or joint.events[n].out_of)]):
        return
    slopes = joint.diagram.slopes(joint.p, joint.root)
    if names := [f"“{joint.events[n].name}”" for n in zeros if slopes[n] > 0]:
        more = f" and {len(names) - 3:,} more" if len(names) > 3 else ""
        yield notice(
            "tree_event_at_zero",
            path,
            "6.11",
            f"A probability of 0 takes away every cut set with {', '.join(names[:3])}{more}. Give "
            "a probability, a count such as 0 in 900, or “false” for what is not fitted.",
            doubt.below(),
        )


def _house_events(joint: Joint, path: Path) -> Notices:
    """An assessment's tree is often set for one phase of flight or one configuration."""
    houses = {e.name: e.house for tree in joint.trees for e in tree.events if e.house is not None}
    if houses:
        shown = [f"“{name}” {str(state).lower()}" for name, state in houses.items()]
        more = f" and {len(shown) - 5:,} more" if len(shown) > 5 else ""
        yield notice(
            "tree_house_events",
            path,
            "6.11.2",
            f"The trees' probability of {figure(joint.all)} holds with {', '.join(shown[:5])}"
            f"{more}. Check that this is so on the flights that the condition affects.",
        )
