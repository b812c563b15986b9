"""The Summary sheet: each value by formula beside the one on record."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from analyses.record.cautions.notices import Caution
from analyses.reports.spreadsheet.book import ROUNDING, Book, Formula
from analyses.reports.spreadsheet.method.values import NOT_STORED, Value
from analyses.reports.spreadsheet.writer import NOT_CALCULATED, File, Page

TOLERANCE = "1E-8"
_HEADINGS = (
    "Value", "Symbol", "By formula", "Stored", "Unit", "Relative difference", "Check",
    "Guideline", "Side", "Paragraph",
)  # fmt: skip
_KEY = {
    "input": ("Input", "Change it and every formula follows. The stored values stay as they are."),
    "fixed": ("Fixed", "Decides which formulas and rows there are. Change it in the analysis."),
    "searched": (
        "Carried as a value",
        "On the Working sheet, from a fault tree or found by iteration. If a change makes the "
        "check of the second kind fail, what "
        "rests on it shows no number. Use Goal Seek or Solver on it until its miss or slope is 0.",
    ),
}
_NOTES = (
    f'Cells read "{NOT_CALCULATED}" in a viewer that does not recalculate. In Excel, choose Enable '
    "Editing. The Stored column needs no calculation.",
    '"no result" means that a check fails, or that the application would refuse the changed '
    "inputs. Look for the first #N/A on the other sheets.",
    "This workbook is for checking and is not the record. Paragraphs are those of the TARAM "
    "Handbook, a draft. The guidelines are advice, and the CARB decides (8.1.1).",
    "The studies beside the risk values, such as sensitivity and uncertainty, are in the PDF.",
)


def summary(
    file: File,
    book: Book,
    title: str,
    facts: Mapping[str, str],
    groups: Mapping[str, Sequence[Value]],
    warnings: Sequence[str],
    cautions: Sequence[Caution] = (),
) -> None:
    page = Page(file, "Summary", (54, 14, 16, 16, 18, 14, 14, 15, 14, 12))
    page.sheet.hide_gridlines(2)
    page.sheet.fit_to_pages(1, 1)
    page.line((file.mark, "mark"))
    page.across(title, "long_title")
    for label, fact in facts.items():
        page.across(fact, "text", (label, "text"))
    rows = [value for values in groups.values() for value in values]
    under = _placed(rows, cautions)
    _overall(page, book, len(groups) + len(rows) + sum(map(len, under.values())))
    page.headings(*_HEADINGS, numbers=(2, 3, 5, 7))
    for heading, values in groups.items():
        page.across(heading, "section")
        for value in values:
            _value(page, value)
            for text in under.get(value.key, ()):
                page.across(text, "caution")
    for text in under.get("", ()):
        page.across(text, "caution")
    page.highlight(f"A1:J{page.row}", "differs", "above", "fails", "no result", "search again")
    _closing(page, warnings)


def _placed(rows: Sequence[Value], cautions: Sequence[Caution]) -> dict[str, list[str]]:
    """By a row's key, the lines under it: a caution's text once, and then only its number.

    A fleet risk has a row for each basis, and its lines follow the last. Where only the row for
    passenger service has the guideline, they follow that.
    """
    last = {value.key.partition(".")[0]: value.key for value in rows}
    for value in rows:
        if not value.guideline and f"{value.key}_passenger" in last:
            last[value.key] = f"{value.key}_passenger"
    under = defaultdict(list)
    for caution in cautions:
        keys = [key for name, key in last.items() if name in caution.notice["verdicts"]]
        first, *others = dict.fromkeys(keys or [""])
        under[first].append(f"Caution {caution.number}. {caution.notice['message']}")
        for key in others:
            under[key].append(f"Caution {caution.number} bears on this value too.")
    return under


def _overall(page: Page, book: Book, rows: int) -> None:
    first = page.row + len(book.checks) + 4
    differing = f'COUNTIF(G{first}:G{first + rows - 1},"differs")'
    page.name_cell("overall_check", "B")
    verdict = Formula(f'IF({differing}=0,"agrees","differs")')
    page.line((f"Formulas against stored values, to {TOLERANCE}", "text"), (verdict, "word"))
    for name, label in book.checks.items():
        holds = Formula(f'IF(IFERROR({name},0)=1,"holds","fails")')
        page.line((f"Check: {label}", "text"), (holds, "word"))
    page.row += 1


def _value(page: Page, value: Value) -> None:
    live, stored, difference, guideline = (f"{letter}{page.row + 1}" for letter in "CDFH")
    relative = f"ABS({live}-{stored})/MAX(ABS({live}),ABS({stored}))"
    close = (
        f"IF(ISNUMBER({difference}),{difference}<={value.tolerance or TOLERANCE},{live}={stored})"
    )
    side = f'IF({live}>{guideline},"above","below")'
    side = f'IF(ABS({live}-{guideline})<={ROUNDING}*{guideline},"at",{side})'
    page.name_cell(f"result_{value.key.replace('.', '_')}", "C")
    page.line(
        (value.label + f" (checked to {value.tolerance})" * bool(value.tolerance), "text"),
        (value.symbol, "text"),
        (Formula(f'IFERROR({value.formula},"no result")'), "figure"),
        ("none" if value.stored is None else value.stored, "figure"),
        (value.unit, "text"),
        (
            Formula(f'IF(COUNT({live}:{stored})=2,IF({live}={stored},0,{relative}),"")'),
            "difference",
        ),
        ("" if value.stored == NOT_STORED else Formula(f'IF({close},"agrees","differs")'), "word"),
        (value.guideline and Formula(f'IFERROR({value.guideline},"no result")'), "guideline"),
        (value.guideline and Formula(f'IF(COUNT({live},{guideline})=2,{side},"")'), "word"),
        (value.paragraph, "text"),
    )


def _closing(page: Page, warnings: Sequence[str]) -> None:
    if warnings:
        page.row += 1
        page.across("Warnings stored with this version", "section")
    for warning in warnings:
        page.across(warning, "text")
    page.row += 1
    page.across("How to read this workbook", "section")
    for style, (word, meaning) in _KEY.items():
        page.across(meaning, "text", (word, style))
    for note in _NOTES:
        page.across(note, "text")
