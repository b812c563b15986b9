"""Every warning with its weight: a caution where it could reverse a verdict, and else advice."""

from collections.abc import Sequence
from dataclasses import replace

from analyses.engine.caam.assessment import Assessor
from analyses.engine.caam.cautions import assumptions, engines, timing, weighing
from analyses.engine.caam.cautions.doubt import Doubt
from analyses.engine.caam.outlook import Exposure, Outlook
from analyses.engine.caam.schema import CaamAnalysis
from analyses.engine.results import CaamResults, Notice, Verdict, by_weight


def weighed(assessor: Assessor, outlooks: Sequence[Outlook], results: CaamResults) -> list[Notice]:
    doubt = Doubt(assessor, outlooks, results)
    given = [weighing.weighed(doubt, each) for each in results["warnings"]]
    tried = (each for topic in (assumptions, timing, engines) for each in topic.cautions(doubt))
    return by_weight([*given, *tried])


def at_deadline(
    assessor: Assessor,
    outlooks: Sequence[Outlook],
    results: CaamResults,
    model: CaamAnalysis | None,
    exposures: Sequence[Exposure],
    verdicts: list[Verdict],
) -> list[Notice]:
    """The cautions on a solved program. With no `model` it never acts, and is as no action."""
    if model is None:
        verdicts = [row for row in results["verdicts"] if "uncorrected_risk_factor" in row["key"]]
    else:
        assessor = Assessor(model, assessor.ratios)
        outlooks = [replace(o, control=e) for o, e in zip(outlooks, exposures, strict=True)]
    advice = [each for each in results["warnings"] if not each["verdicts"]]
    own = results | {"verdicts": verdicts, "warnings": advice, "programs": []}
    return [each for each in weighed(assessor, outlooks, own) if each["verdicts"]]
