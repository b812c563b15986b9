"""The worksheet of a version as a PDF/A-3 file, with the analysis file attached."""

import io
import json
from typing import Any

from django.template.loader import render_to_string
from django.utils import timezone

from analyses.engine.results import Step, Verdict, known
from analyses.models import Method, Version
from analyses.record import dotted_paths, rosters
from analyses.record.dotted_paths import Document
from analyses.reports import part1
from analyses.reports.downloads import file_name
from analyses.reports.panels import Panel, panels_of
from analyses.reports.printing import TAGGED, press
from analyses.reports.standing import Standing
from analyses.reports.summary import summary_of
from analyses.reports.words import excerpt, one_line
from analyses.review.cautions import notices_of
from analyses.review.models import Decision
from analyses.review.rechecks.queries import latest_of

# Over all the lists of one PDF, so that the time to print does not grow with the fleet.
LISTED_AIRPLANES = 200
_CRACKED = 30
_CONDITION_CHARACTERS = 800
# Longer answers could push a caution off page 1, so they are left to the review record.
_ANSWER_CHARACTERS = 1500
_FINDINGS_FIRST = {"cracked": 0, "clean": 1}
_TABS = {"record": "Results", "life": "Life data", "studies": "Studies"}
_FIRST_PAGE = ("caam_risk", "caam_immediate")


def worksheet_pdf(version: Version, standing: Standing, *, full: bool = False) -> bytes:
    """The `full` edition has every study, chosen or not."""
    whole = rosters.expanded(version.document)
    context = _context(version, whole, standing, full)
    with press() as printer:
        attachment = printer.weasyprint.Attachment(
            file_obj=io.BytesIO(json.dumps(whole, indent=1).encode()),
            name=context["attachment"],
            description="The analysis file, with every airplane",
            created=version.created_at,
            modified=version.created_at,
            relationship="Source",
        )
        pages = printer.lay_out("reports/worksheet.html", context, **TAGGED)
        return pages.write_pdf(attachments=[attachment], **TAGGED)


def worksheet_outline(version: Version, standing: Standing, *, full: bool = False) -> str:
    """All that the worksheet says, less the time and the costly parts that cannot change."""
    context = _context(version, None, standing, full)
    return render_to_string("reports/worksheet.html", context | {"printed_at": None})


def _context(
    version: Version, whole: Document | None, standing: Standing, full: bool
) -> dict[str, Any]:
    """Without the `whole` file, that of an outline."""
    document, summary, for_faa = version.document, summary_of(version), standing.review is not None
    if for_faa:
        summary |= _with_answers(version, summary["sources"])
    panels = panels_of(version, for_faa=for_faa, outline=whole is None)
    every_airplane = full or "airplanes" in document.get("show_studies", ())
    method, results = document["method"], version.results
    is_taram = method in (Method.CONSTANT_RATE, Method.WEAR_OUT)
    condition = document.get("condition", "")
    sheets = []
    if is_taram and (results is None or results["method"] != "caam"):
        sheets = part1.sheets(document, results)
    return (
        summary
        | vars(standing)
        | _panels(panels, full)
        | {
            "full": full,
            "working": _working(version),
            "part1": [
                f"reports/part1_{'taram' if is_taram else method}.html",
                "reports/part1_generic.html",
            ],
            "sheets": sheets,
            "title": one_line(version.title),
            "condition": excerpt(condition, _CONDITION_CHARACTERS, "in full under Inputs", line=36),
            "every_airplane": every_airplane,
            "lists": _lists(summary["sources"], whole, every_airplane),
            "listed_airplanes": LISTED_AIRPLANES,
            "attachment": file_name(version, ".json"),
            "printed_at": timezone.now(),
        }
    )


def _panels(panels: list[Panel], full: bool) -> dict[str, Any]:
    """The uncertainty study that is not chosen still gives its picture."""
    filled = [each for each in panels if not each.empty and each.key not in _FIRST_PAGE]
    shown = [each for each in filled if full or each.chosen]
    others = [each for each in filled if not (full or each.chosen)]
    return {
        "first_page": [each for each in panels if each.key in _FIRST_PAGE],
        "tabs": [(title, [p for p in shown if p.tab == tab]) for tab, title in _TABS.items()],
        "uncertainty": next((p.picture for p in others if p.study == "uncertainty"), None),
        "left_out": [each.title for each in others],
    }


def _working(version: Version) -> list[tuple[Verdict, list[Step]]]:
    """A step that several values share is printed under the first."""
    seen: set[tuple[Any, ...]] = set()
    found = []
    for verdict in version.verdicts:
        steps = known(version.results)["trace"].get(verdict["key"], [])
        new = [step for step in steps[:-1] if tuple(step.values()) not in seen]
        seen.update(tuple(step.values()) for step in new)
        found.append((verdict, [*new, *steps[-1:]]))
    return found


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


def _lists(
    sources: dict[str, rosters.Source], whole: Document | None, every: bool
) -> list[dict[str, Any]]:
    lists = []
    for path, source in sources.items():
        airplanes = dotted_paths.get(whole, path) if whole else []
        ordered = sorted(airplanes, key=lambda row: _FINDINGS_FIRST.get(row.get("finding"), 2))
        wanted = [row for row in ordered if every or row.get("finding") == "cracked"]
        shown = wanted[: (LISTED_AIRPLANES if every else _CRACKED) // len(sources)]
        lists.append(
            {
                "source": source,
                "subfleet": whole and dotted_paths.get(whole, path.replace("airplanes", "name")),
                "airplanes": shown,
                "unlisted": len(airplanes) - len(shown),
            }
        )
    return lists
