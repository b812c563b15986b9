"""Charts of CAAM results. Each returns an image's `src`, or None with nothing to show."""

import numpy as np

from analyses.engine.caam.assessment import incurred_at, run_of, tightest_level
from analyses.engine.document import DAYS_PER_YEAR
from analyses.engine.results import CaamResults, figure, known
from analyses.engine.results.caam import LEVEL, Level, Quantity, SimulatedRun, Span
from analyses.reports.charts.canvas import AMBER, BLUE, GREEN, GREY, INK, RED, SERIES
from analyses.reports.charts.plot import (
    DASH_DOT,
    DASHED,
    DOTTED,
    Drawing,
    Plot,
    Scale,
    Style,
    steps,
)

_PERIODS: tuple[tuple[Span, str, Style], ...] = (
    ("uncorrected", "Uncorrected", Style(INK, mark="circle")),
    ("control_program", "Control program", Style(BLUE, mark="square")),
    ("corrected", "Corrected", Style(GREEN, mark="triangle")),
)
_RESOURCES: tuple[tuple[Quantity, str], ...] = (
    ("parts_needed", "Parts needed"),
    ("added_shop_visits", "Added shop visits"),
    ("inspections", "Inspections"),
    ("cracks_found", "Cracks found"),
)
_DASHES = ("", "", DASHED, DASH_DOT, DOTTED, "9 2", "4 1.5 1 1.5 1 1.5")
_LIMIT = Style(RED, width=1)
_MONTHS = "Months from the analysis date"


def _power(value: float) -> str:
    return f"1E{round(np.log10(value))}"


def threat_chart(results: CaamResults, height: float = 3.2) -> str:
    """Per-flight risk against exposure, over the regions of AC 39-8A section 12."""
    levels = [key for key in results["guidelines"] if results["hazard_ratios"][key] is not None]
    drawing = Drawing(72 * height - 14)
    for place, level in enumerate(levels):
        markers, title = _markers(results, level), f"Hazard level {level[-1]} or higher"
        plot = drawing.plot(
            *_threat_scales(results, level, markers), place, len(levels), title=title
        )
        plot.label("Airplane flights", "" if place else "Average risk per flight")
        _regions(plot, results, level)
        for x, y, style, label in markers:
            plot.point(max(x, plot.x.low), max(y, plot.y.low), style, label)
    return drawing.uri()


_Marker = tuple[float, float, Style, str]


def _markers(results: CaamResults, level: Level) -> list[_Marker]:
    """Flights and risk: a solid marker for each period, and hollow ones for sub-populations."""
    markers: list[_Marker] = []
    for key, name, style in _PERIODS:
        if not (period := results[key]):
            continue
        risk = known(period["per_flight_risk"][level])
        markers.append(
            (period["flights"], risk, style, name if risk else f"{name} (zero, at the edge)")
        )
        if len(parts := period["subpopulations"]) > 1:
            hollow = style._replace(hollow=True), f"{name}, sub-populations"
            markers += [(p["flights"], known(p["per_flight_risk"][level]), *hollow) for p in parts]
    return markers


def _threat_scales(
    results: CaamResults, level: Level, markers: list[_Marker]
) -> tuple[Scale, Scale]:
    limits = results["guidelines"][level]
    long = limits["long_per_flight"]
    points = np.array([marker[:2] for marker in markers])
    shown = points[(points > 1e-300).all(axis=1)]
    left, bottom = np.vstack([shown / 3, (1e3, long / 30)]).min(axis=0)
    far = (limits["short_risk_factor"] / long * 10, limits["short_per_flight"] * 30)
    right, top = np.vstack([shown * 3, far]).max(axis=0)
    return Scale(left, right, True, _power), Scale(bottom, top, True, _power)


def _regions(plot: Plot, results: CaamResults, level: Level) -> None:
    """Each border is straight between these corners, since both scales are logarithmic."""
    limits, left, bottom = results["guidelines"][level], plot.x.low, plot.y.low
    factor, short = limits["short_risk_factor"], limits["short_per_flight"]
    long = limits["long_per_flight"]
    flights = np.unique([left, factor / short, factor / long, plot.x.high])
    high = np.minimum(short, factor / flights)
    reasonable = np.minimum(long, high)
    plot.band(flights, bottom, reasonable, GREEN, 0.12)
    plot.band(flights, reasonable, high, AMBER, 0.12)
    plot.band(flights, high, plot.y.high, RED, 0.12)
    plot.line(flights, high, _LIMIT)
    plot.line([left, factor / long], [long, long], Style(GREEN, width=1))
    if run := incurred_at(results, level):
        # With the guideline spent, the line lies along the bottom.
        rest = max(factor - run, 0)
        corners = np.unique(
            np.clip([left, rest / short, rest / bottom, plot.x.high], left, plot.x.high)
        )
        plot.line(corners, np.clip(rest / corners, bottom, short), Style(RED, DASHED, 1))
    labels = [
        (short, -3, f"High: above {figure(short)}, or risk factor above {figure(factor)}", RED),
        (long, -3, "Elevated", AMBER),
        (long, 9, f"Reasonable: up to {figure(long)}", GREEN),
    ]
    for risk, shift, words, colour in labels:
        x, y = plot.at(left, risk)
        plot.drawing.text(x + 3, y + shift, words, colour=colour, more=' font-size="7.5"')


def _programs(results: CaamResults) -> list[tuple[SimulatedRun, Style, str]]:
    """Each program's run, with the style and name of its line. Doing nothing is grey."""
    return [
        (run_of(results, program), Style(colour, dashes), program["name"])
        for program, colour, dashes in zip(
            results["programs"], (GREY, *SERIES), _DASHES, strict=False
        )
    ]


def cumulative_risk_chart(results: CaamResults, height: float = 3.2) -> str | None:
    """The risk factor over time for each program, at the level whose guideline binds first."""
    if not results["programs"]:
        return None
    level = tightest_level(results)
    ratio, guideline = (
        known(results["hazard_ratios"][level]),
        results["guidelines"][level]["short_risk_factor"],
    )
    curves = []
    for run, style, name in _programs(results):
        events = run["cumulative"]["events"]
        mean = incurred_at(results, level) + ratio * np.array([0, *events["mean"]])
        curves.append((mean, 2 * ratio * np.array([0, *events["standard_error"]]), style, name))
    months = max(mean.size for mean, *_ in curves) - 1
    top = max(guideline, *((mean + error).max() for mean, error, *_ in curves))
    drawing, title = Drawing(72 * height - 30), "Cumulative risk (bands: two standard errors)"
    plot = drawing.plot(Scale(0, months or 1), Scale(0, 1.05 * top), title=title)
    plot.label(_MONTHS, f"Level {level[-1]} risk factor")
    for mean, error, style, name in curves:
        plot.band(range(mean.size), np.maximum(mean - error, 0), mean + error, style.colour, 0.15)
        plot.line(range(mean.size), mean, style, name)
    plot.level(guideline, _LIMIT, f"Guideline, {figure(guideline)}")
    return drawing.uri()


def _resource_plot(drawing: Drawing, place: int, suffix: str, months: float, top: float) -> Plot:
    scales = Scale(0, months or 1), Scale(0, 1.05 * top or 1)
    plot = drawing.plot(*scales, place, 4, 2, title=_RESOURCES[place][1] + suffix)
    plot.label(_MONTHS if place > 1 else "")
    return plot


def resources_chart(results: CaamResults) -> str | None:
    """What each program has needed by each month."""
    if not (programs := _programs(results)):
        return None
    drawing = Drawing(290)
    for place, (key, _) in enumerate(_RESOURCES):
        sums = [np.cumsum([0, *run["monthly"][key]["mean"]]) for run, _, _ in programs]
        months, top = max(map(len, sums)) - 1, max(each[-1] for each in sums)
        plot = _resource_plot(drawing, place, " to date", months, top)
        for total, (_, style, name) in zip(sums, programs, strict=True):
            plot.line(range(total.size), total, style, name)
    return drawing.uri()


def monthly_resources_chart(results: CaamResults, number: int | None = None) -> str | None:
    """One of `programs` month by month: by default the control program, or else doing nothing."""
    if not results["programs"]:
        return None
    if number is None:
        number = 1 if results["control_program"] else 0
    program = results["programs"][number]
    monthly = run_of(results, program)["monthly"]
    busy = np.flatnonzero(np.max([monthly[key]["mean"] for key, _ in _RESOURCES], axis=0) > 1e-3)
    drawing, months = Drawing(270), max(int(busy.max(initial=0)) + 2, 12)
    for place, (key, _) in enumerate(_RESOURCES):
        counts = [*monthly[key]["mean"][:months], 0.0]
        plot = _resource_plot(drawing, place, " each month", months, max(counts))
        corners, heights = steps(range(len(counts)), counts)
        plot.band(corners, 0, heights, BLUE, 1)
        if not any(counts):
            drawing.text(*plot.at(months / 2, 0.5), "None", "middle", GREY)
    drawing.key(program["name"], Style(BLUE, width=7))
    return drawing.uri()


def calibration_chart(results: CaamResults) -> str | None:
    """Predicted and actual failures and cracks, from entry into service to the analysis date."""
    if not (calibration := results["calibration"]):
        return None
    years, drawing = np.array(calibration["days"]) / DAYS_PER_YEAR, Drawing(190)
    kinds = {"Failures": calibration["failures"], "Cracks found": calibration["cracks"]}
    for place, (name, found) in enumerate(kinds.items()):
        top = max(found["predicted"], found["actual"], 1)
        title = f"{name}: {figure(found['predicted'])} predicted, {found['actual']} actual"
        scales = Scale(min(years.min(), -0.1), 0), Scale(-0.02 * top, 1.08 * top)
        plot = drawing.plot(*scales, place, 2, title=title)
        plot.label("Years from the analysis date", "" if place else "Number to date")
        plot.line(years, found["predicted_by_day"], Style(BLUE), "Predicted")
        plot.line(*steps(years, found["actual_by_day"]), Style(INK, DASHED), "Actual")
    return drawing.uri()


def dual_engine_chart(results: CaamResults) -> str | None:
    """Dual-engine risk against the common age of an airplane's unstaggered engines."""
    dual = results["dual_engine"]
    rows = [row for row in dual["by_age"] if row["per_flight_risk"] > 0] if dual else []
    if not (dual and rows):
        return None
    guideline = results["guidelines"][LEVEL[dual["level"]]]["long_per_flight"]
    risks = [guideline, *(row["per_flight_risk"] for row in rows)]
    lowest = max(min(risks), min(guideline, max(risks[1:])) / 1e5, 1e-300)
    ages = Scale(0, 1.03 * max(row["cycles"] for row in rows) or 1)
    drawing, title = Drawing(210), "Dual-engine risk with unstaggered engines"
    plot = drawing.plot(ages, Scale(lowest / 4, max(risks) * 4, True, _power), title=title)
    plot.label("Age of the engines, cycles", "Risk per flight")
    for number, name in enumerate(dict.fromkeys(row["name"] for row in rows)):
        own = np.array(
            [(row["cycles"], row["per_flight_risk"]) for row in rows if row["name"] == name]
        )
        style = Style(SERIES[number % len(SERIES)])
        plot.line(own[:, 0], own[:, 1], style, name)
        plot.point(own[-1, 0], own[-1, 1], style._replace(mark="circle"))
    plot.level(guideline, _LIMIT, f"Long-term level {dual['level']} guideline, {figure(guideline)}")
    return drawing.uri()
