"""The one-page brief for the board's meeting."""

import textwrap
from typing import Any, NamedTuple

from django.template.loader import render_to_string

from analyses.models import Version
from analyses.reports.panels import Picture, panels_of
from analyses.reports.printing import TAGGED, press
from analyses.reports.reading import Reading, reading_of
from analyses.reports.reading.conclusion import leads
from analyses.reports.reading.evidence import Item
from analyses.reports.standing import within_the_faa
from analyses.reports.summary import summary_of
from analyses.reports.words import excerpt, one_line
from analyses.review import service_data
from analyses.review.rechecks.queries import shown_with
from analyses.worksheet.labels import Change, first_of

_REST = "see the worksheet"
_NAMED_CHANGES, _CHANGE_CHARACTERS = 4, 160


class _Fit(NamedTuple):
    """Characters of a long text, rows of each kind of evidence, and how much the page shrinks."""

    characters: int
    rows: int
    scale: float
    pictures: int = 2


_FITS = (
    _Fit(1400, 12, 1.0),
    _Fit(800, 12, 1.12),
    _Fit(600, 8, 1.22),
    _Fit(600, 8, 1.22, pictures=1),
    _Fit(600, 8, 1.15, pictures=0),
    _Fit(300, 5, 1.3, pictures=0),
)
_TOO_SMALL_FOR_A_CAUTION = (_Fit(300, 5, 1.7, pictures=0), _Fit(200, 5, 3.0, pictures=0))


def brief_pdf(version: Version) -> bytes:
    context = _context(version)
    # A caution is never cut or made too small to read. The pictures go, and then it runs on.
    warns = context["notices"].cautions or context["rechecks"]
    with press() as printer:
        for fit in _FITS + (_FITS[:1] if warns else _TOO_SMALL_FOR_A_CAUTION):
            size = f"@page {{ size: {8.5 * fit.scale}in {11 * fit.scale}in; }}"
            pages = printer.lay_out("reports/brief.html", _cut(context, fit), size, **TAGGED)
            if len(pages.pages) == 1:
                break
        return pages.write_pdf(zoom=1 / fit.scale, **TAGGED)


def brief_outline(version: Version) -> str:
    """The most that the brief says, without drawing the pictures, which cannot change."""
    return render_to_string("reports/brief.html", _cut(_context(version, outline=True), _FITS[0]))


def _context(version: Version, *, outline: bool = False) -> dict[str, Any]:
    context = summary_of(version, informed=True) | vars(within_the_faa(version))
    earlier = (
        version.analysis.rounds.filter(version__number__lt=version.number).order_by("number").last()
    )
    return context | {
        "reading": reading_of(version, context["notices"], context["sources"]),
        "since": earlier
        and {
            "number": earlier.version.number,
            "changes": service_data.changes(earlier.version, version),
            "others": _in_short(service_data.other_changes(earlier.version, version)),
        },
        "pictures": pictures(version, outline=outline),
        "rechecks": [each for each in shown_with(version) if each.differs],
    }


def _in_short(changes: list[Change]) -> str:
    texts = [f"{c.label}: {c.before or 'not given'}, now {c.after or 'not given'}" for c in changes]
    for place, text in enumerate(texts[:_NAMED_CHANGES]):
        texts[place] = textwrap.shorten(text, _CHANGE_CHARACTERS, placeholder=" …")
    return first_of(texts, _NAMED_CHANGES, "and {:,} more, on the Review page")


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


def _evidence(reading: Reading, fit: _Fit) -> dict[str, list[Item]]:
    def cut(item: Item) -> Item:
        name = excerpt(item.name, fit.characters // 4, _REST)
        return Item(name, excerpt(item.text, fit.characters, _REST), item.confidence)

    return {key: list(map(cut, items)) for key, items in reading.evidence_within(fit.rows).items()}


def _cut(context: dict[str, Any], fit: _Fit) -> dict[str, Any]:
    """Only what the worksheet has in full is cut: never a title, a caution or a warning."""
    document, version, reading = context["document"], context["version"], context["reading"]
    room = max(fit.characters // 2, 200)
    rows = [
        ({**each, "note": excerpt(one_line(each["note"]), room, _REST)}, leads(each))
        for each in version.verdicts
    ]
    return context | {
        "title": one_line(version.title),
        **{
            key: excerpt(document.get(key, ""), fit.characters, _REST, line=60)
            for key in ("condition", "recommendation")
        },
        "evidence": reading and _evidence(reading, fit),
        "rows": [row for row, is_leading in rows if is_leading],
        "other_rows": [row for row, is_leading in rows if not is_leading],
        "pictures": context["pictures"][::-1][: fit.pictures][::-1],
    }
