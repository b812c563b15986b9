"""The notices of a saved version, which any of its readers may see."""

from django.core.cache.backends.locmem import LocMemCache

from analyses.engine import ENGINE_VERSION
from analyses.engine.results import Notice, Results, notice
from analyses.models import Analysis, Method, Version
from analyses.record import rosters
from analyses.record.cautions.notices import Notices, topic_of
from analyses.record.dotted_paths import Document
from analyses.record.evaluating import evaluate

Sources = dict[str, rosters.Source]
# Its results give no weights, and are shown as they always were.
FIRST_ENGINE = "1.0.0"
_STUDIED = LocMemCache("studied", {"TIMEOUT": None})


def gathered(document: Document, results: Results | None, sources: Sources) -> list[Notice]:
    """Everything that is said of these results. Where age drives the risk, so do a list's dates."""
    dates = rosters.notices(document, sources)
    if results is None:
        return dates
    if document["method"] != Method.CONSTANT_RATE:
        within = [row["key"] for row in results["verdicts"] if row["side"] in ("below", "at")]
        if within:
            dates = [
                notice(each["code"], (each["field"],), each["paragraph"], each["message"], within)
                for each in dates
            ]
    return [*results["warnings"], *dates]


def notices_of(version: Version, sources: Sources | None = None) -> Notices:
    document, results = version.document, version.results
    sources = rosters.sources(document) if sources is None else sources
    if results and version.result.engine_version == FIRST_ENGINE:
        found = [*version.warnings, *rosters.notices(document, sources)]
    else:
        found = gathered(document, results, sources)
    return Notices.of(version.verdicts, found)


def caution_texts(version: Version, results: Results | None) -> list[str]:
    """What the docket shows beside results that are being stored."""
    if results is None:
        return []
    found = gathered(version.document, results, rosters.sources(version.document))
    return [each.notice["message"] for each in Notices.of(results["verdicts"], found).cautions]


def from_studies(analysis: Analysis) -> tuple[int, list[Notice]]:
    """The last version with results, and those of its notices that typing does not work out."""
    head = f"{analysis.head_id}:{analysis.created_at.timestamp()}"
    if known := _STUDIED.get(head):
        return known
    computed = analysis.versions.filter(result__engine_version=ENGINE_VERSION)
    last = computed.order_by("-number").values_list("pk", "number", "result__hash").first()
    if last is None:
        return 0, []
    pk, number, name = last
    if (found := _STUDIED.get(name)) is None:
        version = computed.select_related("result").get(number=number)
        if found := version.result.values["warnings"]:
            quick = evaluate(version.document, user=None, studies=False, analysis=analysis).results
            typed = set(map(topic_of, quick["warnings"])) if quick else set()
            found = [each for each in found if topic_of(each) not in typed]
        _STUDIED.set(name, found)
    if pk == analysis.head_id:  # Otherwise a job may yet give the head its results.
        _STUDIED.set(head, (number, found))
    return number, found
