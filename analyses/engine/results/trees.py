"""What the fault trees of a causal chain give. Every value is given the condition under study."""

from typing import Literal, NotRequired

from typing_extensions import TypedDict

EventKind = Literal["condition", "house", "latent", "mel", "basic"]


class CutSet(TypedDict):
    events: list[str]
    p: float  # the product of theirs
    share: float | None  # of the top's probability. Sets overlap, so shares may add up to over 1


class Importance(TypedDict):
    """The ratios are None where the top's probability is 0."""

    name: str
    label: str
    kind: EventKind
    p: float
    birnbaum: float  # P(top | it) − P(top | not it)
    fussell_vesely: float | None  # 1 − P(top | not it) / P(top)
    risk_achievement_worth: float | None  # P(top | it) / P(top)


class TreeFindings(TypedDict):
    probability: float
    given: list[str]
    shared: list[str]  # events in two or more of the trees
    is_coherent: bool  # it has no NOT or XOR gate
    single_failures: list[str]
    summary: str
    cut_set_count: int | float | None  # None where the sets were not counted
    cut_sets: list[CutSet]
    importance: list[Importance]


class Drawn(TypedDict):
    """A node of the drawing. `count` is a gate's inputs, a `folded` one's events, or the `more`."""

    name: str
    label: str
    parent: int | None
    kind: EventKind | Literal["and", "or", "at_least", "not", "xor", "folded", "more"]
    p: float | None
    count: int
    k: NotRequired[int]
    leading: NotRequired[str]  # the event of most importance in a folded gate


class TreeLink(TypedDict):
    name: str
    alone: float
    p: float  # given the trees before it in the chain
    drawn: list[Drawn]


class ChainTrees(TreeFindings):
    outcome: str
    product: float  # of the trees' probabilities alone, as if they were independent
    links: list[TreeLink]
