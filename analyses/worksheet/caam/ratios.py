"""Hazard ratios: from analysis, from an event history, or from appendix D."""

from analyses.worksheet.layout import (
    Field,
    Line,
    More,
    Node,
    Note,
    Option,
    Part2,
    Picker,
    Rows,
    Section,
    Switch,
)
from guidelines import hazard_levels, hazard_ratios


def _cited(criterion: hazard_levels.Criterion) -> Note:
    return Note(criterion.text + (f" ({criterion.paragraph})" if criterion.paragraph else ""))


_DEFINITIONS = More.of(
    "What the hazard levels mean",
    *map(_cited, hazard_levels.RULES),
    *(
        More.of(
            f"Level {level.level}: {level.name}",
            *map(_cited, level.criteria),
            Note(f"Summarized from {level.citation}."),
        )
        for level in hazard_levels.LEVELS
    ),
)

_ENTERED: list[Node] = [
    Line(
        [
            Field(f"hazard_ratios.level_{n}", f"Level {n} or higher", symbol=f"HR_{n}", blank=blank)
            for n, blank in ((3, ""), (4, "No ratio"), (5, "No ratio"))
        ]
    ),
    Picker("hazard_ratios", "Or start from a row of appendix D", "hazard_ratios"),
]

_LEVEL = Field.choice(
    "",
    "Hazard level",
    {level.level: f"{level.level}: {level.name}" for level in hazard_levels.LEVELS},
)
_HISTORY: list[Node] = [
    Note("List every base event to date, oldest first: the order matters (C.3.1.1)."),
    Rows.of("event_levels", "Event", _LEVEL, columns=3),
]

_ROW = Field.choice(
    "hazard_library",
    "Row of appendix D",
    {
        entry.key: f"{entry.label} (table {entry.table})"
        for entry in hazard_ratios.LIBRARY
        if entry.ratio(3) is not None
    },
    wide=True,
)

SECTION = Section.of(
    "hazard_ratios",
    "Hazard ratios",
    Switch.of(
        "ratios",
        "Taken from",
        Option("entered", "Analysis", _ENTERED, sets={"hazard_ratios": {}}),
        Option("history", "Event history", _HISTORY, sets={"event_levels": []}),
        Option.of("library", "Appendix D, as it stands", _ROW, Note(hazard_ratios.CAUTION)),
    ),
    _DEFINITIONS,
    Part2(["hazard_ratios"]),
    paragraph="appendices B to D",
)
