"""Verdicts and warnings as plain text for a terminal."""

import textwrap
from collections.abc import Sequence

from analyses.engine.results import Notice, Verdict, figure
from analyses.engine.results.time_limits import figure_for
from analyses.record.cautions.notices import Caution, Notices
from taram_site.wording import aligned

_WIDTH = 100


def printable(text: str) -> str:
    """Text from a file, without the control characters that a terminal would act on."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def paragraph(text: str, bullet: str = "") -> str:
    indent = " " * len(bullet)
    return textwrap.fill(printable(text), _WIDTH, initial_indent=bullet, subsequent_indent=indent)


def verdict_table(verdicts: Sequence[Verdict], warnings: Sequence[Notice] = ()) -> str:
    """Each caution among the warnings marks its verdicts, and follows the first of them."""
    notices = Notices.of(verdicts, warnings)
    headings = ("Risk value", "Value", "Unit", "Guideline", "Side")
    heading, *rows = aligned([headings, *(_cells(row, notices) for row in verdicts)])
    lines = [heading]
    for row, line in zip(verdicts, rows, strict=True):
        lines += [line, *map(_caution, notices.under(row["key"]))]
    lines += map(_caution, notices.under(None))
    notes = [paragraph(f"{row['label']}: {row['note']}", "- ") for row in verdicts if row["note"]]
    return "\n".join([*lines, *(["", "Notes", *notes] if notes else [])])


def warning_list(warnings: Sequence[Notice]) -> str:
    return _listed("Warnings", warnings)


def advice_list(warnings: Sequence[Notice]) -> str:
    """What `verdict_table` leaves out."""
    return _listed("Advice", [each for each in warnings if not each.get("verdicts")])


def _listed(heading: str, warnings: Sequence[Notice]) -> str:
    lines = [paragraph(_placed(warning), "- ") for warning in warnings]
    return "\n".join([heading, *lines]) if lines else ""


def _placed(warning: Notice) -> str:
    place = ", ".join(part for part in (warning["field"], warning["paragraph"]) if part)
    return warning["message"] + (f" [{place}]" if place else "")


def _caution(caution: Caution) -> str:
    return paragraph(f"Caution {caution.number}. {_placed(caution.notice)}", "  ! ")


def _cells(row: Verdict, notices: Notices) -> tuple[str, ...]:
    value, guideline = row["value"], row["guideline"]
    numbers = ", ".join(str(each.number) for each in notices.on(row["key"]))
    return (
        printable(row["label"]),
        "-" if value is None else figure_for(row["key"], value, guideline),
        row["unit"],
        "-" if guideline is None else figure(guideline),
        f"{row['side'] or ''} (caution {numbers})".strip() if numbers else row["side"] or "",
    )
