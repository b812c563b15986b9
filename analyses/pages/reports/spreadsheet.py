"""Downloading a version's spreadsheet."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET

from analyses.models import Method, Version
from analyses.record import access, evaluating, part2, rosters
from analyses.reports.downloads import file_name, file_response
from analyses.reports.spreadsheet.book import TooLarge
from analyses.reports.standing import COPY, within_the_faa
from taram_site.accounts.access import user_of

XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


@require_GET
def spreadsheet(request: HttpRequest, pk: int, number: int) -> HttpResponse:
    user = user_of(request)
    version = access.get_version(user, pk, number)
    if version.analysis.method == Method.CAAM:
        return _refused(request, version, "It is for TARAM analyses, and this is a CAAM analysis.")
    if version.results is None:
        reason = "This version has no results. Give the missing inputs and save it again."
        return _refused(request, version, reason)
    standing = within_the_faa(version) if user.is_faa else COPY
    try:
        content = _workbook_of(version, standing.mark)
    except TooLarge as error:
        return _refused(request, version, f"{error} The analysis file holds every input.")
    return file_response(content, XLSX, file_name(version, ".xlsx"))


def _refused(request: HttpRequest, version: Version, reason: str) -> HttpResponse:
    messages.error(request, f"There is no spreadsheet. {reason}")
    return redirect(version)


def _workbook_of(version: Version, mark: str) -> bytes:
    # Imported here so that XlsxWriter does not slow start-up.
    from analyses.reports.spreadsheet.workbook import Cover, refuse_too_many_airplanes, workbook

    document, result = version.document, version.result
    refuse_too_many_airplanes(sum(s.snapshot.count for s in rosters.sources(document).values()))
    analysis = evaluating.model_of(document)
    reference = f"Analysis {version.analysis_id}, version {version.number}"
    facts = {
        "Version": f"{reference}, saved {version.created_at:%Y-%m-%d}",
        "Hash": version.hash,
        "Method": f"{Method(analysis.method).label}, as of {analysis.as_of}",
        "Stored values": f"From engine {result.engine_version}",
        "Guidelines": f"{analysis.guidelines.name}, effective {analysis.guidelines.effective}",
    }
    rows = [_part2_row(version, row) for row in part2.rows_of(document)]
    assert result.values["method"] != "caam"
    cover = Cover(mark, reference, facts, rows, result.engine_version)
    return workbook(analysis, result.values, cover)


def _part2_row(version: Version, row: part2.Row) -> tuple[str, ...]:
    text = part2.text_of(version.document, row.key)
    label = row.label + " (inputs changed since)" * (row.key in version.flagged)
    confidence = part2.CONFIDENCE.get(text.get("confidence", ""), "")
    return label, row.paragraph, text.get("source", ""), text.get("assumptions", ""), confidence
