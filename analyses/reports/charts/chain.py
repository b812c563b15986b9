"""The causal chain of one unsafe outcome, as boxes and arrows (TARAM Handbook 6.2)."""

import textwrap

from django.template.loader import render_to_string

from analyses.engine.results import figure
from analyses.engine.results.taram import OutcomeRisks
from analyses.reports.charts.canvas import image_of
from analyses.reports.words import one_line

_ACROSS, _WIDTH, _GAP, _LINE = 4, 152, 22, 14
_KINDS = {"given": "", "latent": " (latent)", "mel": " (MEL)", "tree": " (tree)"}


def _stages(occurrences: float, outcome: OutcomeRisks) -> list[tuple[str, str, str]]:
    """The kind, name and figure of each box."""
    links = [
        ("link", link["name"], f"P = {figure(link['p'])}{_KINDS[link['kind']]}")
        for link in outcome["chain"]
    ]
    return [
        ("start", "Condition under study", f"{figure(occurrences)} expected"),
        *links,
        ("outcome", outcome["name"], f"{figure(outcome['expected_outcomes'])} expected"),
    ]


def chain_words(occurrences: float, outcome: OutcomeRisks) -> str:
    stages = _stages(occurrences, outcome)
    return "Causal chain: " + "; then ".join(f"{name}, {value}" for _, name, value in stages) + "."


def chain_diagram(occurrences: float, outcome: OutcomeRisks) -> str:
    """The `src` of an image. A long chain runs on, line by line."""
    stages = _stages(occurrences, outcome)
    names = [textwrap.wrap(one_line(name), 21) for _, name, _ in stages]
    height = _LINE * max(map(len, names)) + 32
    boxes = []
    for index, ((kind, _, value), lines) in enumerate(zip(stages, names, strict=True)):
        row, column = divmod(index, _ACROSS)
        boxes.append(
            {
                "kind": kind,
                "x": 1 + column * (_WIDTH + _GAP),
                "y": 1 + row * (height + _GAP + 6),
                "lines": [(17 + _LINE * number, line) for number, line in enumerate(lines)],
                "value": value,
                "arrow": _arrow(column, height) if index else "",
            }
        )
    context = {
        "boxes": boxes,
        "box": {"width": _WIDTH, "height": height, "middle": _WIDTH // 2, "foot": height - 9},
        "width": _ACROSS * (_WIDTH + _GAP) - _GAP + 2,
        "height": 2 + (len(stages) - 1) // _ACROSS * (height + _GAP + 6) + height,
    }
    return image_of(render_to_string("reports/chain.svg", context))


def _arrow(column: int, height: int) -> str:
    """Into a box from the one before it, measured from the box's own corner."""
    if column:
        return f"M{-_GAP} {height // 2}H-1m-6 -4l6 4l-6 4"
    middle = _WIDTH // 2
    start = (_ACROSS - 1) * (_WIDTH + _GAP) + middle
    return f"M{start} {-_GAP - 6}v12H{middle}V-1m-4 -6l4 6l4 -6"
