"""The pieces that every worksheet has."""

from analyses.worksheet.layout import Field, Line, Node, Part2, Section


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
    )
