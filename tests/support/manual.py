"""Reading the manual's Markdown."""

import re


def prose(page):
    """The page without its fenced code."""
    return re.sub(r"(?ms)^ *```.*?^ *```", "", page.read_text(encoding="utf-8"))


def table(page, heading):
    """The first table under a heading, as a dict for each row."""
    section = prose(page).split(f"# {heading}\n", 1)[1]
    lines = re.search(r"(?m)(^\|.*\n)+", section)[0].splitlines()
    names, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in lines)
    return [dict(zip(names, row, strict=True)) for row in rows]
