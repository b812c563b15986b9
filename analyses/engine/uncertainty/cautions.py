"""A "below" that the uncertainty study finds likely to be above, for any method."""

from collections.abc import Iterator, Sequence

from analyses.engine.results import Notice, Verdict, figure, notice
from analyses.engine.results.uncertainty import NoStudy, UncertaintyStudy

LIKELY = 0.5


def likely_above(
    verdicts: Sequence[Verdict], study: UncertaintyStudy | NoStudy, paragraph: str = "8.1.1"
) -> Iterator[Notice]:
    if study["status"] != "done":
        return
    rows = {row["key"]: row for row in verdicts if row["side"] != "above"}
    for value in study["values"]:
        row, chance, median = rows.get(value["key"]), value["chance_above"], value["p50"]
        if row and chance and median and chance > LIKELY:
            share = "over 99%" if chance > 0.99 else f"{figure(100 * chance, 50, digits=2)}%"
            yield notice(
                f"likely_above_{row['key']}",
                ("uncertainty",),
                paragraph,
                f"{row['label']} is within its guideline as a best estimate, but above it in "
                f"{share} of the uncertainty study's trials, whose median is "
                f"{figure(median, row['guideline'])}.",
                [row["key"]],
            )
