"""The pieces that every worksheet has."""

from functools import partial

from analyses.worksheet.layout import Field, Line, More, Node, Note, Part2, Section

STUDIES = {
    "uncertainty": "Uncertainty in full",
    "break_even": "What would change a verdict",
    "design": "Latest deadlines",
    "methods": "Comparison of wear-out methods",
    "life_data": "Life data",
    "details": "Results in detail",
    "airplanes": "List of airplanes",
}
_SHOWN_STUDIES = More.of(
    "Add studies to the worksheet",
    Note(
        "A study that you fill in or run is shown without a tick, and so is every caution. "
        "The full edition of the PDF holds them all."
    ),
    Field("show_studies", "Studies to show", "several", choices=STUDIES),
)


# Days that may be typed as a date, and a number in the life model's unit of age.
days_ahead = partial(Field, unit="days", since="as_of")
age = partial(Field, unit_in="life.unit")
POD_POINT = [Field("size", "Crack size"), Field("pod", "POD")]


def crack_sizes(at: str, initial: str, critical: str, growth: str) -> Line:
    """The last three are labels."""
    laws = {"exponential": "Exponential", "linear": "Linear"}
    return Line.of(
        Field(f"{at}.crack_size.initial", initial),
        Field(f"{at}.crack_size.critical", critical),
        Field.choice(f"{at}.crack_size.growth", growth, laws, blank="Default: exponential"),
    )


def yes_or_no(key: str, label: str, paragraph: str = "", default: str = "no") -> Field:
    """Unlike a tick box, this keeps a file's explicit `false`."""
    choices = {True: "Yes", False: "No"}
    return Field.choice(key, label, choices, paragraph=paragraph, blank=f"Default: {default}")


def opening(*extra: Node) -> Section:
    return Section.of(
        "condition",
        "Condition under study",
        Line.of(
            Field("title", "Title", "text", wide=True), Field("as_of", "Analysis date", "date")
        ),
        Field("condition", "Condition under study", "prose"),
        *extra,
        Part2(["condition"]),
    )


def closing(*rows: str) -> Section:
    return Section.of(
        "conclusions",
        "Risk values and recommendation",
        Part2([*rows, "dah"]),
        Field("recommendation", "Recommendation to the board", "prose"),
        _SHOWN_STUDIES,
    )
