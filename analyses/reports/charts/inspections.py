"""Fleet risk against the inspection interval and the threshold, and the choices that pass."""

import numpy as np

from analyses.engine.results import figure, in_full
from analyses.engine.results.taram import InspectionChoices
from analyses.reports.charts.canvas import AMBER, BLUE, GREEN, INK, RED
from analyses.reports.charts.plot import DASH_DOT, DASHED, DOTTED, Drawing, Scale, Style

# By how many of the two kinds of guideline a choice is within.
_MARKS = (
    (Style(RED, mark="triangle", hollow=True), "A fleet risk is above its guideline"),
    (Style(AMBER, mark="square", hollow=True), "Only an individual risk is above"),
    (Style(GREEN, mark="circle"), "Every value is within its guideline"),
)
_RESIDUAL, _CONTROL = Style(BLUE, width=2.2), Style(AMBER, DASH_DOT)
_ENTERED = Style(INK, mark="diamond")


def _entered(choices: InspectionChoices) -> tuple[int, int]:
    row = choices["thresholds"].index(choices["threshold"])
    return row, choices["intervals"].index(choices["interval"])


def risk_chart(choices: InspectionChoices, height: float = 2.8) -> str:
    (row, column), residual = _entered(choices), np.array(choices["residual"])
    thresholds, intervals, unit = choices["thresholds"], choices["intervals"], choices["age_unit"]
    guideline, control = choices["residual_guideline"], choices["control_guideline"]
    own = (residual[row, column], choices["control"][row])
    drawing, risks = Drawing(72 * height - 26), Scale(0, max(2 * guideline, 1.2 * max(own)))
    left = drawing.plot(Scale(0, intervals[-1]), risks, 0, 2, title="At the threshold entered")
    left.label(f"Interval, {unit}", choices["unit"].capitalize())
    left.line(intervals, residual[row], _RESIDUAL, "Residual risk")
    ages = Scale(thresholds[0], thresholds[-1])
    right = drawing.plot(ages, risks, 1, 2, title="At the interval entered")
    right.label(f"Threshold, {unit}")
    right.line(thresholds, residual[:, column], _RESIDUAL)
    right.line(thresholds, choices["control"], _CONTROL, "Control program risk")
    for plot in (left, right):
        plot.level(guideline, Style(INK, DASHED, 1), f"Guideline, {figure(guideline)}")
    if control != guideline:
        right.level(control, Style(AMBER, DOTTED), f"Control program guideline, {figure(control)}")
    left.point(choices["interval"], own[0], _ENTERED, "As entered")
    for value in own:
        right.point(choices["threshold"], value, _ENTERED)
    return drawing.uri()


def choices_chart(choices: InspectionChoices, height: float = 2.9) -> str:
    intervals, thresholds, unit = choices["intervals"], choices["thresholds"], choices["age_unit"]
    drawing, margin = Drawing(72 * height - 26), 0.06 * (thresholds[-1] - thresholds[0])
    ages = Scale(thresholds[0] - margin, thresholds[-1] + margin)
    plot = drawing.plot(Scale(0, 1.03 * intervals[-1]), ages)
    plot.label(f"Interval, {unit}", f"Threshold, {unit}")
    plot.upright(choices["interval"], Style(INK, DOTTED, 1), "As entered")
    plot.level(choices["threshold"], Style(INK, DOTTED, 1))
    for style, label in reversed(_MARKS):
        drawing.key(label, style)
    for (row, column), kind in np.ndenumerate(_passed(choices)):
        plot.point(intervals[column], thresholds[row], _MARKS[kind][0])
    return drawing.uri()


def _passed(choices: InspectionChoices) -> np.ndarray:
    return np.array(choices["fleet_within"]) * (1 + np.array(choices["individual_within"]))


def risk_words(choices: InspectionChoices) -> str:
    residual, control = choices["residual"][_entered(choices)[0]], choices["control"]
    intervals, thresholds, unit = choices["intervals"], choices["thresholds"], choices["age_unit"]
    return (
        f"Residual fleet risk goes from {figure(residual[0])} to {figure(residual[-1])} "
        f"{choices['unit']} as the interval goes from {in_full(intervals[0])} to "
        f"{in_full(intervals[-1])} {unit}. Control program fleet risk goes from "
        f"{figure(control[0])} to {figure(control[-1])} as the threshold goes from "
        f"{in_full(thresholds[0])} to {in_full(thresholds[-1])} {unit}."
    )


def choices_words(choices: InspectionChoices) -> str:
    passed = _passed(choices)
    own = _MARKS[passed[_entered(choices)]][1].lower()
    return (
        f"Of {passed.size} choices, {(passed > 0).sum()} are within both fleet guidelines, and "
        f"{(passed > 1).sum()} within the individual ones too. As entered, {own}. A threshold of "
        f"{in_full(choices['thresholds'][0])} {choices['age_unit']} or less is the same as none."
    )
