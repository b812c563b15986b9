"""The workbook of a stored version. XlsxWriter is imported late, so as not to slow start-up."""

from typing import TYPE_CHECKING

from analyses.models import Method, Version
from analyses.record import evaluating, part2, rosters
from analyses.record.cautions.of_version import notices_of

if TYPE_CHECKING:
    from analyses.reports.spreadsheet.workbook import Cover


def workbook_of(version: Version, mark: str) -> bytes:
    """Raises `TooLarge` before any work is done."""
    from analyses.reports.spreadsheet.workbook import refuse_too_many_airplanes, workbook

    document, results = version.document, version.result.values
    refuse_too_many_airplanes(sum(s.snapshot.count for s in rosters.sources(document).values()))
    assert results["method"] != "caam"
    return workbook(evaluating.model_of(document), results, _cover(version, mark))


def workbook_outline(version: Version, mark: str) -> str:
    """All that the workbook says beyond the version's own inputs and results."""
    return repr(_cover(version, mark))


def _cover(version: Version, mark: str) -> "Cover":
    from analyses.reports.spreadsheet.workbook import Cover

    document, guidelines = version.document, version.document["guidelines"]
    reference = f"Analysis {version.analysis_id}, version {version.number}"
    facts = {
        "Version": f"{reference}, saved {version.created_at:%Y-%m-%d}",
        "Hash": version.hash,
        "Method": f"{Method(document['method']).label}, as of {document['as_of']}",
        "Stored values": f"From engine {version.result.engine_version}",
        "Guidelines": f"{guidelines['name']}, effective {guidelines['effective']}",
    }
    entries = part2.entries(document, version.flagged).values()
    rows = [_part2_row(entry) for entry in entries if entry.applies]
    return Cover(mark, reference, facts, rows, version.result.engine_version, notices_of(version))


def _part2_row(entry: part2.Entry) -> tuple[str, ...]:
    label = entry.row.label + " (written for other inputs)" * entry.stale
    confidence = part2.CONFIDENCE.get(entry.confidence, "")
    return label, entry.row.paragraph, entry.source, entry.assumptions, confidence
