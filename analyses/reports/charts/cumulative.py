"""Cumulative fleet risk over time, with and without the control program."""

import math
from typing import Literal

import numpy as np

from analyses.engine.results import figure, in_full
from analyses.engine.results.taram import Curves
from analyses.engine.results.time_limits import rounded_down
from analyses.reports.charts.canvas import AMBER, BLUE, GREY, INK, RED
from analyses.reports.charts.plot import DASH_DOT, DASHED, DOTTED, Drawing, Plot, Scale, Style

_Curve = Literal["uncorrected", "with_interim", "with_program"]
_LINES: tuple[tuple[_Curve, str, Style], ...] = (
    ("uncorrected", "Uncorrected", Style(RED)),
    ("with_interim", "With the interim action", Style(AMBER, DASH_DOT)),
    ("with_program", "With the control program", Style(BLUE, width=2.4)),
)
_LIMITS = (Style(INK, DASHED, 1), Style(BLUE, DASHED, 1))
# A guideline more than this many times the highest risk shown would flatten the curves.
_REACH = 6


def windows(curves: Curves) -> list[float]:
    """The last day of each plot: a close view of the program where needed, then the whole life."""
    last, near, program = curves["days"][-1], curves["focus_days"], curves["control_days"]
    if program and program < near / 6:
        mtcp = curves["mtcp_days"] or 0
        near = max(2.5 * program, 1.2 * mtcp if mtcp < 5 * program else 0)
    if curves.get("with_interim") and near >= 0.6 * last:
        # The MTCP with an interim action lies far beyond the days on which the actions are judged.
        near = max(1.5 * (program or 0), 2.5 * (curves["mtcp_days"] or 0)) or near
    return [near, last] if near < 0.6 * last else [last]


def cumulative_chart(curves: Curves, height: float = 3.2) -> str:
    ends = windows(curves)
    drawing = Drawing(72 * height - 26)
    titles = [f"The first {figure(ends[0])} days", "The fleet's remaining life"]
    for place, end in enumerate(ends):
        drawing.keys.clear()  # The last plot has the most in view.
        top = _top(curves, end)
        title = titles[place] if len(ends) > 1 else ""
        plot = drawing.plot(
            Scale(0, end or 1), Scale(0, 1.1 * top or 1), place, len(ends), title=title
        )
        plot.label("Days from the analysis date", "" if place else curves["unit"].capitalize())
        _draw(plot, curves)
    return drawing.uri()


def _guidelines(curves: Curves) -> dict[str, float]:
    """MTCP's is the lower where only the interim action is to prevent a second accident."""
    mtcp, program = curves["guideline"], curves.get("program_guideline")
    if mtcp and program and mtcp != program:
        return {"Interim action guideline": mtcp, "Final program guideline": program}
    return {"Control program guideline": mtcp} if mtcp else {}


def _top(curves: Curves, end: float) -> float:
    drawn = (risks for key, _, _ in _LINES if (risks := curves[key]))
    highest = max(float(np.interp(end, curves["days"], risks)) for risks in drawn)
    limits = _guidelines(curves).values()
    return max([highest, *(each for each in limits if each <= _REACH * highest or not highest)])


def _draw(plot: Plot, curves: Curves) -> None:
    days, guideline = curves["days"], curves["guideline"]
    for key, label, style in _LINES:
        if risks := curves[key]:
            plot.line(days, risks, style, label)
    for (name, value), style in zip(_guidelines(curves).items(), _LIMITS, strict=False):
        plot.level(
            value, style, f"{name}, {figure(value)}" + " (off the top)" * (value > plot.y.high)
        )
    if (mtcp := curves["mtcp_days"]) is not None and guideline:
        reached = (
            guideline if _meets(curves) else float(np.interp(mtcp, days, curves["uncorrected"]))
        )
        plot.line([mtcp, mtcp], [0, reached], Style(INK, width=0.8))
        plot.point(
            mtcp, reached, Style(INK, mark="circle"), f"MTCP, day {figure(rounded_down(mtcp))}"
        )
    if (day := curves["control_days"]) is not None:
        plot.upright(day, Style(GREY, DOTTED, 1.2), f"Average correction, day {in_full(day)}")


def _meets(curves: Curves) -> bool:
    """Whether the curve is at the guideline on the MTCP, which may be judged on the other basis."""
    day = curves["mtcp_days"] or 0.0
    risk = np.interp(day, curves["days"], curves["uncorrected"])
    return not day or math.isclose(risk, curves["guideline"] or 0.0, rel_tol=0.01)


def cumulative_words(curves: Curves) -> str:
    """What the chart shows, for whoever cannot see it."""
    guideline = curves["guideline"]
    ends = [
        f"{figure(risks[-1], guideline)} {label.lower()}"
        for key, label, _ in _LINES
        if (risks := curves[key])
    ]
    words = f"Cumulative {curves['unit']} by day {in_full(curves['days'][-1])}: {', '.join(ends)}."
    if start := curves["uncorrected"][0]:
        words += f" Each includes {figure(start)} already incurred."
    if not guideline:
        return words
    limit, *others = (
        f"the {name.lower()} of {figure(value)}" for name, value in _guidelines(curves).items()
    )
    words += "".join(f" The control program is held to {other}." for other in others)
    if curves["mtcp_days"] is not None:
        day = figure(rounded_down(curves["mtcp_days"]))
        if _meets(curves):
            return f"{words} Uncorrected risk reaches {limit} on day {day}."
        return f"{words} On day {day}, uncorrected risk passes the guideline of its own basis."
    if curves["uncorrected"][-1] > guideline:
        return f"{words} Uncorrected risk is above {limit}."
    return f"{words} Uncorrected risk never passes {limit}."
