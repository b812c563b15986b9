"""Verdicts and warnings as plain text for a terminal."""

import textwrap
from collections.abc import Sequence

from analyses.engine.results import Notice, Verdict, figure
from taram_site.wording import aligned

_WIDTH = 100


def printable(text: str) -> str:
    """Text from a file, without the control characters that a terminal would act on."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def paragraph(text: str, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(printable(text), _WIDTH, initial_indent=bullet, subsequent_indent=indent)


def verdict_table(verdicts: Sequence[Verdict]) -> str:
    rows = [("Risk value", "Value", "Unit", "Guideline", "Side"), *map(_cells, verdicts)]
    lines = aligned(rows)
    notes = [paragraph(f"{row['label']}: {row['note']}", "- ") for row in verdicts if row["note"]]
    return "\n".join([*lines, *(["", "Notes", *notes] if notes else [])])


def warning_list(warnings: Sequence[Notice]) -> str:
    lines = []
    for warning in warnings:
        place = ", ".join(part for part in (warning["field"], warning["paragraph"]) if part)
        lines.append(paragraph(warning["message"] + (f" [{place}]" if place else ""), "- "))
    return "\n".join(["Warnings", *lines]) if lines else ""


def _cells(row: Verdict) -> tuple[str, ...]:
    value, guideline = row["value"], row["guideline"]
    return (
        printable(row["label"]),
        "-" if value is None else figure(value, guideline),
        row["unit"],
        "-" if guideline is None else figure(guideline),
        row["side"] or "",
    )
