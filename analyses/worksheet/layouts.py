"""The layout of each method's worksheet."""

from analyses.models import Method
from analyses.record import part2
from analyses.worksheet import caam, taram
from analyses.worksheet.layout import Field, Layout, Line, Note, Rows, Section

_TITLE = Field(
    "title",
    "Source",
    "prose",
    wide=True,
    help=("A document or data set that several rows rest on.", "ACME report R-114, revision B"),
)
_FILE = Field("file", "Its file", "file", help=("It is sealed with the version.", "R-114.pdf"))


def _with_sources(layout: Layout, method: str) -> Layout:
    """With a section for the sources that several rows of Part 2 share."""
    rows = {row.key: row.label for row in part2.ROWS[method] if not row.computed}
    serves = Field(
        "serves",
        "It serves",
        "several",
        choices=rows,
        help=("With none ticked, it serves each row that has no other source.", "Frequency (F)"),
    )
    section = Section.of(
        "sources",
        "Sources",
        Note(
            "Name a source once. It serves each row of Part 2 that has no other, or those chosen."
        ),
        Rows.of(part2.SOURCES, "Source", Line.of(_TITLE, _FILE), serves),
        paragraph="5.8",
    )
    return (layout[0], section, *layout[1:])


_LAYOUTS: dict[str, Layout] = {
    Method.CONSTANT_RATE: taram.CONSTANT_RATE,
    Method.WEAR_OUT: taram.WEAR_OUT,
    Method.CAAM: caam.LAYOUT,
}


_LAYOUTS = {method: _with_sources(layout, method) for method, layout in _LAYOUTS.items()}


def layout_for(method: str) -> Layout:
    return _LAYOUTS[method]
