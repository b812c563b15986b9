"""Which of many latent and MEL events are worth the ten-flight test (6.14.5.3.3).

A tree may hold dozens. Every combination that enough flights carry is evaluated, and one is passed
over where another is both commoner and worse.
"""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from analyses.engine.arrays import Floats, Values
from analyses.engine.taram.schema.outcomes import Outcome
from analyses.engine.trees.joint import Joint, joint_of

MOST_COMBINATIONS = 30_000
MOST_WORK = 50_000_000  # combinations × nodes


def worth_testing(
    outcomes: Sequence[Outcome], shares: Mapping[str, Values], rarest: float, room: int
) -> list[str]:
    """The events of the worst combinations on a share `rarest` of flights, the worst one's first.

    Others fill any `room` that is left. Where there are too many combinations, all are given. Among
    trials, the choice is made at the medians.
    """
    joints = [joint for outcome in outcomes if (joint := joint_of(outcome.chain))]
    names, p = list(shares), [_typical(each) for each in shares.values()]
    most = min(MOST_COMBINATIONS, MOST_WORK // sum(joint.diagram.size for joint in joints))
    found: list[tuple[tuple[int, ...], float]] = [((n,), share) for n, share in enumerate(p)]
    for members, share in found:
        if len(found) > most:
            return names
        more = range(members[-1] + 1, len(p))
        found += [((*members, n), share * p[n]) for n in more if share * p[n] >= rarest]
    found.sort(key=lambda each: -each[1])
    present = np.zeros((len(names), len(found), 1), bool)
    for column, (members, _) in enumerate(found):
        present[members, column] = True
    factors = [_factors(joint, dict(zip(names, present, strict=True))) for joint in joints]
    counts = np.array([share >= rarest for _, share in found])
    records = []
    for factor in [*factors, np.mean(factors, axis=0)]:
        so_far = np.maximum.accumulate(np.append(1.0, factor * counts))
        records += [(factor[at], at) for at in np.flatnonzero(np.diff(so_far) > 0)]
    chosen = dict.fromkeys(n for _, at in sorted(records, reverse=True) for n in found[at][0])
    for at in np.argsort(-np.max(factors, axis=0), kind="stable"):
        if len(found[at][0]) == 1 and len(chosen) < room:
            chosen.setdefault(found[at][0][0])
    return [names[n] for n in chosen]


def _factors(joint: Joint, present: Mapping[str, np.ndarray]) -> Floats:
    """How many times as likely the top is, in each combination."""
    usual, nothing = [_typical(each) for each in joint.p], 0 * next(iter(present.values()))
    p = [
        np.maximum(each, present[event.name]) if event.name in present else each
        for event, each in zip(joint.events, usual, strict=True)
    ]
    top = joint.diagram.probabilities(usual)[joint.root]
    return np.ravel(joint.diagram.probabilities(p)[joint.root] + nothing) / max(top, 1e-300)


def _typical(value: Values) -> float:
    return median if math.isfinite(median := float(np.median(value))) else 0.0
