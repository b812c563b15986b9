"""Every warning with its weight: a caution where it could reverse a verdict, and else advice."""

from collections.abc import Sequence

from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.cautions import assumptions, weighing
from analyses.engine.caam.cautions.doubt import Doubt
from analyses.engine.caam.outlook import Outlook
from analyses.engine.results import CaamResults, Notice, by_weight


def weighed(assessor: Assessor, outlooks: Sequence[Outlook], results: CaamResults) -> list[Notice]:
    doubt = Doubt(assessor, outlooks, results)
    given = [weighing.weighed(doubt, each) for each in results["warnings"]]
    return by_weight([*given, *assumptions.cautions(doubt)])
