"""The worksheet of a version as a PDF/A-3 file, with the analysis file attached."""

import io
import json
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone

from analyses.models import Method, Version
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from analyses.reports import part1
from analyses.reports.downloads import file_name
from analyses.reports.panels import panels_of
from analyses.reports.printing import press
from analyses.reports.standing import Standing
from analyses.reports.summary import summary_of
from analyses.reports.words import excerpt, one_line
from analyses.review.cautions import notices_of
from analyses.review.models import Decision
from analyses.review.rechecks.queries import latest_of

# Over all the lists of one PDF, so that the time to print does not grow with the fleet.
LISTED_AIRPLANES = 200
_CONDITION_CHARACTERS = 800
# Longer answers could push a caution off page 1, so they are left to the review record.
_ANSWER_CHARACTERS = 1500
_FINDINGS_FIRST = {"cracked": 0, "clean": 1}
_TABS = {"record": "Results in detail", "life": "Life data", "studies": "Studies"}
_OPTIONS = {"pdf_variant": "pdf/a-3b"}


def worksheet_pdf(version: Version, standing: Standing) -> bytes:
    whole = rosters.expanded(version.document)
    context = _context(version, whole, for_faa=standing.review is not None) | vars(standing)
    with press() as printer:
        attachment = printer.weasyprint.Attachment(
            file_obj=io.BytesIO(json.dumps(whole, indent=1).encode()),
            name=context["attachment"],
            description="The analysis file, with every airplane",
            created=version.created_at,
            modified=version.created_at,
            relationship="Source",
        )
        pages = printer.lay_out("reports/worksheet.html", context, **_OPTIONS)
        return pages.write_pdf(attachments=[attachment], **_OPTIONS)


def worksheet_outline(version: Version, standing: Standing) -> str:
    """All that the worksheet says, less the time and the costly parts that cannot change."""
    context = _context(version, None, for_faa=standing.review is not None) | vars(standing)
    return render_to_string("reports/worksheet.html", context | {"printed_at": None})


def _context(version: Version, whole: Document | None, *, for_faa: bool) -> dict[str, Any]:
    """Without the `whole` file, that of an outline."""
    document, summary = version.document, summary_of(version)
    if for_faa:
        summary |= _with_answers(version, summary["sources"])
    panels = panels_of(version, for_faa=for_faa, outline=whole is None)
    method, results = document["method"], version.results
    is_taram = method in (Method.CONSTANT_RATE, Method.WEAR_OUT)
    condition = document.get("condition", "")
    sheets = []
    if is_taram and (results is None or results["method"] != "caam"):
        sheets = part1.sheets(document, results)
    return summary | {
        "part1": [
            f"reports/part1_{'taram' if is_taram else method}.html",
            "reports/part1_generic.html",
        ],
        "sheets": sheets,
        "title": one_line(version.title),
        "condition": excerpt(condition, _CONDITION_CHARACTERS, "in full under Inputs", line=36),
        "tabs": [(title, [p for p in panels if p.tab == tab]) for tab, title in _TABS.items()],
        "lists": _lists(summary["sources"], whole),
        "listed_airplanes": LISTED_AIRPLANES,
        "attachment": file_name(version, ".json"),
        "printed_at": timezone.now(),
    }


def _with_answers(version: Version, sources: dict[str, rosters.Source]) -> dict[str, Any]:
    """An approved PDF holds what the board knew, however much later it is first printed."""
    decided = Decision.objects.filter(version=version).values_list("created_at", flat=True).first()
    notices, recheck = notices_of(version, sources, decided), latest_of(version, decided)
    answered = sum(len(each.answer) + 80 * each.answer.count("\n") for each in notices.cautions)
    return {
        "notices": notices,
        "answers_apart": answered > _ANSWER_CHARACTERS,
        "rechecks": [recheck] if recheck and recheck.differs else [],
    }


def _lists(sources: dict[str, rosters.Source], whole: Document | None) -> list[dict[str, Any]]:
    lists = []
    for path, source in sources.items():
        airplanes = dotted_paths.get(whole, path) if whole else []
        ordered = sorted(airplanes, key=lambda row: _FINDINGS_FIRST.get(row.get("finding"), 2))
        shown = ordered[: LISTED_AIRPLANES // len(sources)]
        lists.append(
            {
                "source": source,
                "subfleet": whole and dotted_paths.get(whole, path.replace("airplanes", "name")),
                "airplanes": shown,
                "unlisted": len(airplanes) - len(shown),
            }
        )
    return lists
