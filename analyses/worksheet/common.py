"""The sections that open and close every worksheet."""

from analyses.worksheet.layout import Field, Line, Node, Part2, Section


def opening(*extra: Node) -> Section:
    return Section(
        "condition",
        "Condition under study",
        [
            Line(
                [
                    Field("title", "Title", "text", wide=True),
                    Field("as_of", "Analysis date", "date"),
                ]
            ),
            Field("condition", "Condition under study", "prose"),
            *extra,
            Part2(["condition"]),
        ],
    )


def closing(*rows: str) -> Section:
    return Section(
        "conclusions",
        "Risk values and recommendation",
        [Part2([*rows, "dah"]), Field("recommendation", "Recommendation to the board", "prose")],
    )
