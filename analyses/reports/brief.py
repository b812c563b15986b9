"""The one-page brief for the board's meeting."""

from collections.abc import Iterator
from typing import Any

from django.template.loader import render_to_string

from analyses.models import Version
from analyses.reports.panels import Picture, panels_of
from analyses.reports.printing import press
from analyses.reports.standing import within_the_faa
from analyses.reports.summary import summary_of
from analyses.reports.words import excerpt, one_line
from analyses.review.rechecks.queries import shown_with

_REST = "see the worksheet"
# Characters of each long text, and how much the page is shrunk, until it all fits.
_ATTEMPTS = ((1400, 1.0), (800, 1.0), (450, 1.0), (450, 1.12), (300, 1.3), (300, 1.7), (200, 3.0))
_LEGIBLE = 1.3
_WARNINGS = 4


def brief_pdf(version: Version) -> bytes:
    context = _context(version)
    with press() as printer:
        for shown, scale in _attempts(context):
            size = f"@page {{ size: {8.5 * scale}in {11 * scale}in; }}"
            pages = printer.lay_out("reports/brief.html", shown, size)
            if len(pages.pages) == 1:
                break
        return pages.write_pdf(zoom=1 / scale)


def _attempts(context: dict[str, Any]) -> Iterator[tuple[dict[str, Any], float]]:
    """A caution is never cut or made too small to read. The pictures go, and then it runs on."""
    cautioned = context["notices"].cautions or context["rechecks"]
    for characters, scale in _ATTEMPTS:
        if not cautioned or scale <= _LEGIBLE:
            yield _cut(context, characters), scale
    if cautioned:
        for scale in (1.0, _LEGIBLE, 1.0):
            yield _cut(context, 300) | {"pictures": []}, scale


def brief_outline(version: Version) -> str:
    """The most that the brief says, without drawing the pictures that cannot change."""
    context = _cut(_context(version, outline=True), _ATTEMPTS[0][0])
    return render_to_string("reports/brief.html", context)


def _context(version: Version, *, outline: bool = False) -> dict[str, Any]:
    drawn = pictures(version, outline=outline)
    differing = [each for each in shown_with(version) if each.differs]
    context = summary_of(version, informed=True) | vars(within_the_faa(version))
    return context | {"pictures": drawn, "rechecks": differing}


def pictures(version: Version, *, outline: bool = False) -> list[tuple[str, Picture]]:
    """The chart, which is the first on offer from the record, and one picture from the studies.

    The tornado chart stands in where no other study offers one.
    """
    offers = sorted(
        (panel for panel in panels_of(version, outline=outline) if panel.brief),
        key=lambda panel: panel.key == "sensitivity",
    )
    chosen = (next((p for p in offers if p.tab == tab), None) for tab in ("record", "studies"))
    return [(panel.title, panel.picture) for panel in chosen if panel and panel.picture]


def _cut(context: dict[str, Any], characters: int) -> dict[str, Any]:
    document, warnings = context["document"], context["notices"].unweighed
    outcomes = "; ".join(outcome.get("name", "") for outcome in document.get("outcomes", ()))
    version: Version = context["version"]
    return context | {
        "title": one_line(version.title),
        "condition": excerpt(document.get("condition", ""), characters, _REST, line=60),
        "recommendation": excerpt(document.get("recommendation", ""), characters, _REST, line=60),
        "outcomes": excerpt(one_line(outcomes), characters // 3, _REST),
        "rows": [
            {
                **verdict,
                "note": excerpt(one_line(verdict["note"]), max(characters // 3, 150), _REST),
            }
            for verdict in version.verdicts
        ],
        "warnings": [
            warning | {"message": excerpt(one_line(warning["message"]), characters // 2, _REST)}
            for warning in warnings[:_WARNINGS]
        ],
        "other_warnings": max(len(warnings) - _WARNINGS, 0),
    }
