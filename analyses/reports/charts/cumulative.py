"""Cumulative fleet risk over time, with and without the control program."""

import math
from typing import Any, Literal

import numpy as np

from analyses.engine.results import figure
from analyses.engine.results.taram import Curves
from analyses.reports.charts.canvas import AMBER, BLUE, GREY, INK, RED, canvas, data_uri

_Curve = Literal["uncorrected", "with_interim", "with_program"]
_LINES: tuple[tuple[_Curve, str, str, str, float], ...] = (
    ("uncorrected", "Uncorrected", RED, "-", 1.4),
    ("with_interim", "With the interim action", AMBER, "-.", 1.4),
    ("with_program", "With the control program", BLUE, "-", 2.4),
)
_LIMITS = ((INK, "--"), (BLUE, "--"))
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
    with canvas(height=height) as chart:
        plots = chart.subplots(1, len(ends), squeeze=False)[0]
        for axes, end in zip(plots, ends, strict=True):
            _plot(axes, curves, end)
        if len(ends) > 1:
            plots[0].set_title(f"The first {figure(ends[0])} days", loc="left", fontsize=9)
            plots[1].set_title("The fleet's remaining life", loc="left", fontsize=9)
        plots[0].set_ylabel(curves["unit"].capitalize())
        handles, labels = plots[-1].get_legend_handles_labels()
        chart.legend(handles, labels, loc="outside lower center", ncols=3, fontsize=8)
        return data_uri(chart)


def _guidelines(curves: Curves) -> dict[str, float]:
    """MTCP's is the lower where only the interim action is to prevent a second accident."""
    mtcp, program = curves["guideline"], curves.get("program_guideline")
    if mtcp and program and mtcp != program:
        return {"Interim action guideline": mtcp, "Final program guideline": program}
    return {"Control program guideline": mtcp} if mtcp else {}


def _plot(axes: Any, curves: Curves, end: float) -> None:
    days, guideline, highest = curves["days"], curves["guideline"], 0.0
    for key, label, colour, style, width in _LINES:
        if risks := curves[key]:
            axes.plot(days, risks, style, color=colour, linewidth=width, label=label)
            highest = max(highest, float(np.interp(end, days, risks)))
    reach = _REACH * highest
    for (name, value), (colour, style) in zip(_guidelines(curves).items(), _LIMITS, strict=False):
        in_reach = value <= reach or not reach
        label = f"{name}, {figure(value)}" + ("" if in_reach else " (off the top)")
        axes.axhline(value, color=colour, linestyle=style, linewidth=1, label=label)
        highest = max(highest, value) if in_reach else highest
    if (mtcp := curves["mtcp_days"]) is not None and guideline:
        label = f"MTCP, day {figure(mtcp)}"
        reached = guideline if _meets(curves) else np.interp(mtcp, days, curves["uncorrected"])
        axes.plot([mtcp, mtcp], [0, reached], color=INK, linewidth=0.8)
        axes.plot(mtcp, reached, "o", color=INK, markersize=5, label=label)
    if (day := curves["control_days"]) is not None:
        label = f"Average correction, day {figure(day)}"
        axes.axvline(day, color=GREY, linestyle=":", linewidth=1.2, label=label)
    axes.set(xlim=(0, end), ylim=(0, 1.1 * highest or 1), xlabel="Days from the analysis date")
    axes.locator_params(nbins=5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: figure(value))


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
        for key, label, _, _, _ in _LINES
        if (risks := curves[key])
    ]
    words = f"Cumulative {curves['unit']} by day {figure(curves['days'][-1])}: {', '.join(ends)}."
    if start := curves["uncorrected"][0]:
        words += f" Each includes {figure(start)} already incurred."
    if not guideline:
        return words
    limit, *others = (
        f"the {name.lower()} of {figure(value)}" for name, value in _guidelines(curves).items()
    )
    words += "".join(f" The control program is held to {other}." for other in others)
    if curves["mtcp_days"] is not None and not _meets(curves):
        day = figure(curves["mtcp_days"])
        return f"{words} On day {day}, uncorrected risk passes the guideline of its own basis."
    if curves["mtcp_days"] is not None:
        return f"{words} Uncorrected risk reaches {limit} on day {figure(curves['mtcp_days'])}."
    if curves["uncorrected"][-1] > guideline:
        return f"{words} Uncorrected risk is above {limit}."
    return f"{words} Uncorrected risk never passes {limit}."
