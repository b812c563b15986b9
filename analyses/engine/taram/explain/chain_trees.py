"""The fault trees of each outcome, as the results hold them."""

import math
from collections.abc import Iterator

from analyses.engine.results.trees import ChainTrees, TreeLink
from analyses.engine.taram.schema import TaramAnalysis
from analyses.engine.trees.findings import findings
from analyses.engine.trees.folding import folded
from analyses.engine.trees.joint import joint_of


def chain_trees(analysis: TaramAnalysis) -> Iterator[ChainTrees]:
    for outcome in analysis.outcomes:
        if joint := joint_of(outcome.chain):
            found, names = findings(joint), (link.name for link in outcome.chain if link.tree)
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
