"""The probability plot of a life report: failures, the fitted line and its bounds."""

import io
from collections.abc import Mapping
from typing import TYPE_CHECKING, Literal, cast

import numpy as np

from analyses.engine.life.likelihood import LOGNORMAL, WEIBULL, Paper
from analyses.engine.results import figure
from analyses.engine.results.life import AgeAtFraction, LifeReport, Split
from analyses.reports.charts.canvas import BLUE, INK, canvas, data_uri, label_log_axis

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

# In the order in which they are given room.
_PERCENTS = (
    *(10.0**-power for power in range(-1, 11)),
    *(50, 90, 99, 99.9, 99.999, 5, 2, 20, 30, 70, 0.5, 0.2, 0.05, 0.02),
)
_COLOURS = (BLUE, "#b35806", "#1b7837", "#762a83", "#a50f15", "#01858b")
_MARKERS = "os^Dvp*"


def probability_plot(report: LifeReport) -> str:
    """The plot of `life_report`'s result, as the `src` of an image."""
    with canvas(height=4.6) as chart:
        draw_probability_plot(chart, report)
        return data_uri(chart)


def lives_plot(reports: Mapping[str, LifeReport], pooled: LifeReport | None = None) -> str:
    """Several fits on one paper, as the `src` of an image."""
    with canvas(height=4.6) as chart:
        draw_lives(chart, reports, pooled)
        return data_uri(chart)


def fitted_parts(split: Split) -> dict[str, LifeReport]:
    return {name: cast(LifeReport, part) for name, part in split["parts"].items() if "plot" in part}


def probability_plot_file(
    report: LifeReport, file_format: str, split: Split | None = None
) -> bytes:
    """Either plot as a file: `svg`, `png` or `pdf`."""
    content = io.BytesIO()
    with canvas(height=4.6) as chart:
        if split:
            draw_lives(chart, fitted_parts(split), report)
        else:
            draw_probability_plot(chart, report)
        chart.savefig(content, format=file_format, dpi=150)
    return content.getvalue()


def draw_probability_plot(chart: "Figure", report: LifeReport) -> None:
    paper = LOGNORMAL if report["distribution"] == "lognormal" else WEIBULL
    line, points = report["plot"]["line"], np.reshape(report["plot"]["points"], (-1, 2))
    heights = paper.score(_column(line, "fraction"))
    ages = _column(line, "age")
    axes = chart.subplots()
    left, right = _label_ages(axes, np.concatenate([ages, points[:, 0]]), report["unit"])
    _label_percents(axes, paper, heights[0], heights[-1])
    if len(points):
        found = report["counts"]["failed_before"] or report["counts"].get("failed_between")
        label = "Fraction found failed" if found else "Failures"
        heights_seen = paper.score(points[:, 1])
        axes.plot(points[:, 0], heights_seen, "o", color=INK, markersize=3.5, zorder=3, label=label)
    axes.plot(ages, heights, color=BLUE, label="Fit")
    if line[0]["has_bounds"]:
        # An infinite bound runs off the side of the plot.
        low, high = np.clip(
            [_column(line, "lower"), _column(line, "upper")], left / 1e6, right * 1e6
        )
        kind = "bounds" if report["assumed_failures"] is None else "one-sided bound"
        label = f"{report['confidence'] * 100:g}% {kind}"
        axes.fill_betweenx(heights, low, high, color=BLUE, alpha=0.15, linewidth=0, label=label)
    values = ", ".join(f"{p['name']} {figure(p['value'], digits=4)}" for p in report["parameters"])
    axes.set_title(f"{report['title']}: {values}", loc="left", fontsize=9)
    chart.legend(loc="outside lower center", ncols=3)


def draw_lives(
    chart: "Figure", reports: Mapping[str, LifeReport], pooled: LifeReport | None
) -> None:
    """Each fit has a colour and a marker of its own. The pooled line is dashed."""
    every = [*reports.values(), *([pooled] if pooled else [])]
    paper = LOGNORMAL if every[0]["distribution"] == "lognormal" else WEIBULL
    lines = [row for report in every for row in report["plot"]["line"]]
    seen = [point[0] for report in every for point in report["plot"]["points"]]
    # A shallow line spans decades beyond its data, which would crowd the failures into a corner.
    ages = np.array([min(seen) / 2, max(seen) * 4]) if seen else _column(lines, "age")
    heights, axes = paper.score(_column(lines, "fraction")), chart.subplots()
    _label_ages(axes, ages, every[0]["unit"])
    _label_percents(axes, paper, heights.min(), heights.max())
    handles = []
    for index, report in enumerate(every):
        line, points = report["plot"]["line"], np.reshape(report["plot"]["points"], (-1, 2))
        curve = _column(line, "age"), paper.score(_column(line, "fraction"))
        if report is pooled:
            handles += axes.plot(*curve, "--", color=INK, linewidth=1)
            continue
        colour, marker = _COLOURS[index % len(_COLOURS)], _MARKERS[index % len(_MARKERS)]
        axes.plot(*curve, color=colour)
        axes.plot(points[:, 0], paper.score(points[:, 1]), marker, color=colour, markersize=4)
        handles += axes.plot([], [], f"-{marker}", color=colour, markersize=4)
    names = [name[:40] for name in (*reports, "Pooled")][: len(handles)]
    axes.set_title(every[0]["title"].rpartition(": ")[2], loc="left", fontsize=9)
    chart.legend(handles, names, loc="outside lower center", ncols=3)


def _column(
    rows: list[AgeAtFraction], key: Literal["fraction", "age", "lower", "upper"]
) -> np.ndarray:
    return np.array([np.inf if row[key] is None else row[key] for row in rows])


def _label_ages(axes: "Axes", ages: np.ndarray, unit: str) -> tuple[float, float]:
    shown = ages.clip(1e-30, 1e30)
    left, right = shown.min() / 1.5, shown.max() * 1.5
    axes.set(xscale="log", xlim=(left, right), xlabel=f"Age ({unit})" if unit else "Age")
    steps = (1, 2, 5) if right / left > 8 else (1, 1.5, 2, 3, 4, 5, 7)
    label_log_axis(axes.xaxis, **({"subs": steps} if right / left < 2_000 else {}))
    axes.grid(which="minor", axis="x", linewidth=0.4)
    return left, right


def _label_percents(axes: "Axes", paper: Paper, bottom: float, top: float) -> None:
    ticks: dict[float, str] = {}
    for percent in _PERCENTS:
        height = float(paper.score(np.array(percent / 100)))
        has_room = all(abs(height - other) > (top - bottom) / 25 for other in ticks)
        if has_room and bottom - 1e-9 <= height <= top + 1e-9:
            ticks[height] = f"{figure(percent, digits=5)}%"
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.set(ylim=(bottom, top), ylabel="Failed by that age")
