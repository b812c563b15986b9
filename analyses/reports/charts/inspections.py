"""Fleet risk against the inspection interval and the threshold, and the choices that pass."""

from typing import Any

import numpy as np

from analyses.engine.results import figure
from analyses.engine.results.taram import InspectionChoices
from analyses.reports.charts.canvas import AMBER, BLUE, GREEN, GREY, INK, RED, canvas, data_uri

# Marker, colour, fill and words, by how many of the two kinds of guideline a choice is within.
_MARKS = (
    ("x", RED, RED, "A fleet risk is above its guideline"),
    ("o", AMBER, "none", "Only an individual risk is above"),
    ("o", GREEN, GREEN, "Every value is within its guideline"),
)
_ENTERED: dict[str, Any] = {"marker": "D", "color": INK, "linestyle": "", "markersize": 6}


def _entered(choices: InspectionChoices) -> tuple[int, int]:
    row = choices["thresholds"].index(choices["threshold"])
    return row, choices["intervals"].index(choices["interval"])


def risk_chart(choices: InspectionChoices, height: float = 2.8) -> str:
    (row, column), residual = _entered(choices), np.array(choices["residual"])
    thresholds, intervals, unit = choices["thresholds"], choices["intervals"], choices["age_unit"]
    with canvas(height=height) as chart:
        left, right = chart.subplots(1, 2, sharey=True)
        left.plot(intervals, residual[row], color=BLUE, linewidth=2)
        left.plot(choices["interval"], residual[row, column], **_ENTERED)
        left.set(xlabel=f"Interval, {unit}", xlim=(0, None), ylabel=choices["unit"].capitalize())
        left.set_title("At the threshold entered", loc="left", fontsize=9)
        right.plot(thresholds, residual[:, column], color=BLUE, linewidth=2, label="Residual")
        right.plot(thresholds, choices["control"], "-.", color=AMBER, label="Control program")
        own = [residual[row, column], choices["control"][row]]
        right.plot([choices["threshold"]] * 2, own, label="As entered", **_ENTERED)
        right.set(xlabel=f"Threshold, {unit}")
        right.set_title("At the interval entered", loc="left", fontsize=9)
        guideline, control = choices["residual_guideline"], choices["control_guideline"]
        for axes in (left, right):
            label = f"Guideline, {figure(guideline)}"
            axes.axhline(guideline, color=INK, linestyle="--", linewidth=1, label=label)
            _label(axes)
        if control != guideline:
            label = f"Control program guideline, {figure(control)}"
            right.axhline(control, color=AMBER, linestyle=":", linewidth=1.2, label=label)
        left.set_ylim(0, max(2 * guideline, 1.2 * max(own)))
        handles = right.get_legend_handles_labels()
        chart.legend(*handles, loc="outside lower center", ncols=5, fontsize=8)
        return data_uri(chart)


def choices_chart(choices: InspectionChoices, height: float = 3.2) -> str:
    intervals, thresholds = np.meshgrid(choices["intervals"], choices["thresholds"])
    passed, unit = _passed(choices), choices["age_unit"]
    shares = np.maximum(
        np.array(choices["residual"]) / choices["residual_guideline"],
        np.array(choices["control"])[:, None] / choices["control_guideline"],
    )
    with canvas(height=height) as chart:
        axes = chart.subplots()
        for kind, (marker, colour, fill, label) in enumerate(_MARKS):
            style = {"color": colour, "markerfacecolor": fill, "markersize": 4, "label": label}
            axes.plot(intervals[passed == kind], thresholds[passed == kind], marker, **style)
        if shares.min() < 1 < shares.max():
            axes.contour(intervals, thresholds, shares, [1], colors=GREY, linestyles="--")
            axes.plot([], [], "--", color=GREY, label="Fleet guideline")
        entered = _ENTERED | {"markerfacecolor": "none", "markersize": 9, "markeredgewidth": 1.5}
        axes.plot(choices["interval"], choices["threshold"], label="As entered", **entered)
        margin = 0.05 * np.ptp(thresholds)
        axes.set(xlabel=f"Interval, {unit}", ylabel=f"Threshold, {unit}")
        axes.set_xlim(0, 1.03 * intervals.max())
        axes.set_ylim(thresholds.min() - margin, thresholds.max() + margin)
        axes.grid(False)
        _label(axes)
        chart.legend(loc="outside lower center", ncols=3, fontsize=8)
        return data_uri(chart)


def _passed(choices: InspectionChoices) -> np.ndarray:
    return np.array(choices["fleet_within"]) * (1 + np.array(choices["individual_within"]))


def _label(axes: Any) -> None:
    axes.locator_params(nbins=5)
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(lambda value, _: figure(value))


def risk_words(choices: InspectionChoices) -> str:
    residual, control = choices["residual"][_entered(choices)[0]], choices["control"]
    intervals, thresholds, unit = choices["intervals"], choices["thresholds"], choices["age_unit"]
    return (
        f"Residual fleet risk goes from {figure(residual[0])} to {figure(residual[-1])} "
        f"{choices['unit']} as the interval goes from {figure(intervals[0])} to "
        f"{figure(intervals[-1])} {unit}. Control program fleet risk goes from "
        f"{figure(control[0])} to {figure(control[-1])} as the threshold goes from "
        f"{figure(thresholds[0])} to {figure(thresholds[-1])} {unit}."
    )


def choices_words(choices: InspectionChoices) -> str:
    passed = _passed(choices)
    own = _MARKS[passed[_entered(choices)]][3].lower()
    return (
        f"Of {passed.size} choices, {(passed > 0).sum()} are within both fleet guidelines, and "
        f"{(passed > 1).sum()} within the individual ones too. As entered, {own}. A threshold of "
        f"{figure(choices['thresholds'][0])} {choices['age_unit']} or less is the same as none."
    )
