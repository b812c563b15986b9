"""The fault trees of each outcome, as the results hold them."""

import math
from collections.abc import Iterator

from analyses.engine.results import figure
from analyses.engine.results.trees import ChainTrees, TreeLink
from analyses.engine.taram.chances import link_probability
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.taram.schema.outcomes import Outcome
from analyses.engine.trees.findings import findings
from analyses.engine.trees.folding import folded
from analyses.engine.trees.joint import joint_of


def chain_trees(analysis: TaramAnalysis) -> Iterator[ChainTrees]:
    for outcome in analysis.outcomes:
        if joint := joint_of(outcome.chain):
            found, names = findings(joint), (link.name for link in outcome.chain if link.tree)
            found["summary"] += _what_follows(outcome) * bool(found["single_failures"])
            shares = {row["name"]: row["fussell_vesely"] or 0.0 for row in found["importance"]}
            links = [
                TreeLink(name=name, alone=alone, p=p, drawn=folded(tree, alone, shares))
                for name, tree, alone, p in zip(
                    names, joint.trees, joint.alone, joint.in_turn, strict=True
                )
            ]
            yield {
                **found,
                "outcome": outcome.name,
                "product": math.prod(joint.alone),
                "links": links,
            }


def _what_follows(outcome: Outcome) -> str:
    others = [link_probability(link) for link in outcome.chain if not link.tree]
    if not others:
        return " Nothing else stands between the airplane and the outcome."
    return f" The outcome then follows with a probability of {figure(math.prod(others))}."
