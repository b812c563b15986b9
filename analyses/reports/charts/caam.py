"""Charts of CAAM results. Each returns an image's `src`, or None with nothing to show."""

from typing import Any

import numpy as np

from analyses.engine.caam.assessment import incurred_at, run_of, tightest_level
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.results import CaamResults, figure, known
from analyses.engine.results.caam import LEVEL, Level, Quantity, SimulatedRun, Span
from analyses.reports.charts.canvas import (
    AMBER,
    BLUE,
    GREEN,
    GREY,
    INK,
    RED,
    SERIES,
    canvas,
    data_uri,
    label_log_axis,
)

_PERIODS: tuple[tuple[Span, str, str, str], ...] = (
    ("uncorrected", "Uncorrected", "o", INK),
    ("control_program", "Control program", "s", BLUE),
    ("corrected", "Corrected", "^", GREEN),
)
_RESOURCES: tuple[tuple[Quantity, str], ...] = (
    ("parts_needed", "Parts needed"),
    ("added_shop_visits", "Added shop visits"),
    ("inspections", "Inspections"),
    ("cracks_found", "Cracks found"),
)
_DASHES = ("-", "-", "--", "-.", ":", (0, (6, 1)), (0, (3, 1, 1, 1, 1, 1)))


def _legend(chart: Any, axes: Any, columns: int) -> None:
    handles, labels = axes.get_legend_handles_labels()
    chart.legend(handles, labels, loc="outside lower center", ncols=columns)


def _label(name: str) -> str:
    # Matplotlib leaves a label that starts with an underscore out of the legend.
    return " " + (name if len(name) <= 44 else name[:43] + "…")


def threat_chart(results: CaamResults) -> str:
    """Per-flight risk against exposure, over the regions of AC 39-8A section 12."""
    levels = [key for key in results["guidelines"] if results["hazard_ratios"][key] is not None]
    with canvas(height=3.6) as chart:
        for axes, level in zip(
            chart.subplots(1, len(levels), squeeze=False)[0], levels, strict=True
        ):
            _threat(axes, results, level)
        chart.axes[0].set_ylabel("Average risk per flight")
        _legend(chart, chart.axes[0], 3)
        return data_uri(chart)


def _markers(results: CaamResults, level: Level) -> list[tuple[float, float, dict[str, Any]]]:
    """Flights, risk and style: a solid marker for each period, hollow ones for sub-populations."""
    markers: list[tuple[float, float, dict[str, Any]]] = []
    for key, name, shape, colour in _PERIODS:
        if not (period := results[key]):
            continue
        style, risk = {"marker": shape, "color": colour}, known(period["per_flight_risk"][level])
        label = name if risk else f"{name} (zero, at the edge)"
        markers.append((period["flights"], risk, style | {"label": label}))
        parts = period["subpopulations"]
        for number, part in enumerate(parts if len(parts) > 1 else []):
            hollow = {"fillstyle": "none", "label": "" if number else f"{name}, sub-populations"}
            markers.append((part["flights"], known(part["per_flight_risk"][level]), style | hollow))
    return markers


def _threat(axes: Any, results: CaamResults, level: Level) -> None:
    limits = results["guidelines"][level]
    factor, short = limits["short_risk_factor"], limits["short_per_flight"]
    long, markers = limits["long_per_flight"], _markers(results, level)
    points = np.array([(x, y) for x, y, _ in markers])
    shown = points[(points > 0).all(axis=1)]
    left, bottom = np.vstack([shown / 3, (1e3, long / 30)]).min(axis=0)
    right, top = np.vstack([shown * 3, (factor / long * 10, short * 30)]).max(axis=0)
    flights = np.union1d(np.geomspace(left, right, 50), [factor / short, factor / long])
    high = np.minimum(short, factor / flights)
    if run := incurred_at(results, level):
        # With the guideline spent, the line lies along the bottom.
        rest = np.clip((factor - run) / flights, bottom, short)
        axes.plot(flights, rest, "--", color=RED, linewidth=1)
    reasonable = np.minimum(long, high)
    for low, up, colour in (
        (bottom, reasonable, GREEN),
        (reasonable, high, AMBER),
        (high, top, RED),
    ):
        axes.fill_between(flights, low, up, color=colour, alpha=0.12, linewidth=0)
    axes.plot(flights, high, color=RED, linewidth=1)
    axes.plot([left, factor / long], [long, long], color=GREEN, linewidth=1)
    labels = [
        (short * 1.4, f"High: above {figure(short)}, or risk factor above {figure(factor)}", RED),
        (long * 1.4, "Elevated", AMBER),
        (long / 2.4, f"Reasonable: up to {figure(long)}", GREEN),
    ]
    for risk, text, colour in labels:
        axes.text(left * 1.3, risk, text, color=colour, fontsize=7.5)
    for x, y, style in markers:
        axes.plot(max(x, left), max(y, bottom), linestyle="none", clip_on=False, **style)
    axes.set(xscale="log", yscale="log", xlim=(left, right), ylim=(bottom, top))
    axes.set(xlabel="Airplane flights", title=f"Hazard level {level[-1]} or higher")
    for axis in (axes.xaxis, axes.yaxis):
        label_log_axis(axis)
        axis.set_major_formatter(lambda value, _: f"1E{round(np.log10(value))}")


def _programs(results: CaamResults) -> list[tuple[SimulatedRun, dict[str, Any]]]:
    """Each program's run, and the style of its line. Doing nothing is grey."""
    return [
        (
            run_of(results, program),
            {"label": _label(program["name"]), "color": colour, "linestyle": dashes},
        )
        for program, colour, dashes in zip(
            results["programs"], (GREY, *SERIES), _DASHES, strict=False
        )
    ]


def cumulative_risk_chart(results: CaamResults) -> str | None:
    """The risk factor over time for each program, at the level whose guideline binds first."""
    if not results["programs"]:
        return None
    ratios, limits = results["hazard_ratios"], results["guidelines"]
    level = tightest_level(results)
    guideline = limits[level]["short_risk_factor"]
    with canvas(height=3.8) as chart:
        axes = chart.subplots()
        for run, style in _programs(results):
            events = run["cumulative"]["events"]
            mean = known(ratios[level]) * np.array([0, *events["mean"]])
            error = known(ratios[level]) * np.array([0, *events["standard_error"]])
            mean += incurred_at(results, level)
            axes.plot(mean, **style)
            low, high = np.maximum(mean - 2 * error, 0), mean + 2 * error
            axes.fill_between(range(mean.size), low, high, color=style["color"], alpha=0.15, lw=0)
        axes.axhline(guideline, color=RED, linewidth=1, label=f" Guideline, {figure(guideline)}")
        axes.set(xlabel="Months from the analysis date", ylabel=f"Level {level[-1]} risk factor")
        axes.set_title("Cumulative risk (bands: two standard errors)")
        axes.margins(x=0)
        axes.set_ylim(bottom=0)
        _legend(chart, axes, 2)
        return data_uri(chart)


def _resource_panels(chart: Any, suffix: str) -> list[tuple[Any, Quantity]]:
    panels = chart.subplots(2, 2, sharex=True)
    for axes, (_, title) in zip(panels.flat, _RESOURCES, strict=True):
        axes.set_title(f"{title}{suffix}", fontsize=9)
        axes.margins(x=0)
    for axes in panels[1]:
        axes.set_xlabel("Months from the analysis date")
    return [(axes, key) for axes, (key, _) in zip(panels.flat, _RESOURCES, strict=True)]


def resources_chart(results: CaamResults) -> str | None:
    """What each program has needed by each month."""
    if not results["programs"]:
        return None
    with canvas(height=4.8) as chart:
        for axes, quantity in _resource_panels(chart, " to date"):
            for run, style in _programs(results):
                axes.plot(np.cumsum([0, *run["monthly"][quantity]["mean"]]), **style)
            axes.set_ylim(bottom=0)
        _legend(chart, chart.axes[0], 2)
        return data_uri(chart)


def monthly_resources_chart(results: CaamResults, number: int | None = None) -> str | None:
    """One of `programs` month by month: by default the control program, or else doing nothing."""
    if not results["programs"]:
        return None
    if number is None:
        number = 1 if results["control_program"] else 0
    program = results["programs"][number]
    monthly = run_of(results, program)["monthly"]
    busy = np.flatnonzero(np.max([monthly[key]["mean"] for key, _ in _RESOURCES], axis=0) > 1e-3)
    with canvas(height=4.2) as chart:
        chart.suptitle(_label(program["name"]))
        for axes, quantity in _resource_panels(chart, " each month"):
            counts = monthly[quantity]["mean"]
            axes.stairs(counts, fill=True, color=BLUE)
            axes.set_ylim(0, max(counts) * 1.05 or 1)
            if not any(counts):
                axes.text(0.5, 0.5, "None", color=GREY, ha="center", transform=axes.transAxes)
            axes.set_xlim(0, max(busy.max(initial=0) + 2, 12))
        return data_uri(chart)


def calibration_chart(results: CaamResults) -> str | None:
    """Predicted and actual failures and cracks, from entry into service to the analysis date."""
    if not (calibration := results["calibration"]):
        return None
    years = np.array(calibration["days"]) / DAYS_PER_YEAR
    with canvas(height=3.0) as chart:
        kinds = {"Failures": calibration["failures"], "Cracks found": calibration["cracks"]}
        for axes, (title, found) in zip(chart.subplots(1, 2), kinds.items(), strict=True):
            axes.plot(years, found["predicted_by_day"], color=BLUE, label="Predicted")
            axes.step(years, found["actual_by_day"], "--", where="post", color=INK, label="Actual")
            axes.set_title(
                f"{title}: {figure(found['predicted'])} predicted, {found['actual']} actual"
            )
            axes.title.set_fontsize(9)
            axes.set(xlabel="Years from the analysis date")
            top = max(found["predicted"], found["actual"], 1)
            axes.set_ylim(-0.02 * top, 1.08 * top)
        chart.axes[0].set_ylabel("Number to date")
        _legend(chart, chart.axes[0], 2)
        return data_uri(chart)


def dual_engine_chart(results: CaamResults) -> str | None:
    """Dual-engine risk against the common age of an airplane's unstaggered engines."""
    dual = results["dual_engine"]
    rows = [row for row in dual["by_age"] if row["per_flight_risk"] > 0] if dual else []
    if not (dual and rows):
        return None
    guideline = results["guidelines"][LEVEL[dual["level"]]]["long_per_flight"]
    risks = [guideline, *(row["per_flight_risk"] for row in rows)]
    with canvas() as chart:
        axes = chart.subplots()
        for number, name in enumerate(dict.fromkeys(row["name"] for row in rows)):
            own = [(row["cycles"], row["per_flight_risk"]) for row in rows if row["name"] == name]
            colour = SERIES[number % len(SERIES)]
            axes.plot(*zip(*own, strict=True), ".-", color=colour, label=_label(name))
        label = f" Long-term level {dual['level']} guideline, {figure(guideline)}"
        axes.axhline(guideline, color=RED, linewidth=1, label=label)
        axes.set(yscale="log", xlabel="Age of the engines, cycles", ylabel="Risk per flight")
        axes.set_title("Dual-engine risk with unstaggered engines")
        axes.set_ylim(max(min(risks), min(guideline, max(risks[1:])) / 1e5) / 3, max(risks) * 3)
        axes.set_xlim(left=0)
        axes.xaxis.set_major_formatter(lambda value, _: figure(value))
        label_log_axis(axes.yaxis)
        _legend(chart, axes, 2)
        return data_uri(chart)
