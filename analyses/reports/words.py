"""Stored results and users' text, made ready to be set on a page or in a chart."""

import textwrap
from typing import cast

from analyses.engine.results import Basis, FleetRisks, Results, TaramResults, Verdict, figure
from analyses.engine.results.taram import Risks
from analyses.engine.taram.worksheet import PRIORITY_ZERO

# TARAM Handbook 5.4.4, turned round.
PRIORITY_SCALE = (
    "On a logarithmic scale: 2 points more is ten times the 90-day risk, and 20 is "
    f"{figure(PRIORITY_ZERO['fatalities'] * 1e10)} fatalities or "
    f"{figure(PRIORITY_ZERO['weighted_events'] * 1e10)} weighted events in 90 days."
)


def verdicts_by_key(results: Results) -> dict[str, Verdict]:
    return {verdict["key"]: verdict for verdict in results["verdicts"]}


def part_on_basis(results: TaramResults, key: str, part: Risks) -> float | None:
    """`key` is that of a verdict, and must be one that the part has."""
    return on_basis(results, key, cast(dict[str, FleetRisks | float | None], part)[key])


def on_basis(results: TaramResults, key: str, risk: FleetRisks | float | None) -> float | None:
    """A part's value of `key` in the unit of that key's verdict, which for R_90 is fatalities."""
    if not isinstance(risk, dict):
        return risk
    usual: Basis = "fatalities" if key == "fleet_risk_90_days" else results["basis"]
    # In results of engine 1.0.0, no verdict has a basis of its own.
    return risk[
        next((v.get("basis", usual) for v in results["verdicts"] if v["key"] == key), usual)
    ]


def one_line(text: str) -> str:
    """Without line breaks, or the control characters that an SVG file may not hold."""
    if not text.isprintable():
        text = "".join(c if c.isprintable() else " " for c in text)
    return " ".join(text.split())


def lowered(label: str) -> str:
    """For the middle of a sentence. An abbreviation such as MTCP keeps its capitals."""
    return label if label[1:2].isupper() else label[:1].lower() + label[1:]


def wrapped(text: str, width: int, lines: int) -> list[str]:
    """At most so many lines of so many characters. An ellipsis shows where text was cut."""
    found = textwrap.wrap(one_line(text), width)
    return found if len(found) <= lines else [*found[: lines - 1], found[lines - 1][:-1] + "…"]


def excerpt(text: str, characters: int, where: str, line: int = 50) -> str:
    """The start of a long text and where to find the rest. A line break counts as `line`."""
    text, used = text.strip(), 0
    for index, character in enumerate(text):
        used += line if character == "\n" else 1
        if used > characters:
            # Cut between words where there are any: half a number would read as another number.
            start = text[: index + 1].rsplit(maxsplit=1)[0]
            return f"{start} … [cut: {where}]"
    return text
