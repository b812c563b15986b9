"""Incorporation, findings and risk after a decision, on one calendar."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import Any

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring.forecast import Count, Line
from analyses.engine.monitoring.status import Status, observed
from analyses.engine.results import figure
from analyses.reports.charts.canvas import AMBER, BLUE, GREEN, GREY, INK, RED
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

_POINTS, _HEIGHT = 80, 170
# A guideline more than this many times the highest risk shown would flatten the curves.
_REACH = 6
_PLAN, _SO_FAR, _PROJECTED = Style(GREY), Style(BLUE, width=2.2), Style(AMBER, DASHED)
_REPORT, _LIMIT = Style(BLUE, mark="circle"), Style(RED, DASH_DOT, 1.1)


@dataclass(frozen=True)
class View:
    status: Status
    origin: date
    today: float

    @cached_property
    def course(self) -> Line | None:
        return self.status.projection(self.today)[0]

    @cached_property
    def end(self) -> float:
        """Past the compliance time, and up to the projected finish unless that is far off."""
        forecast = self.status.forecast
        end = max(self.today, forecast.end_day, 90)
        if self.course:
            end = max(end, min(self.course.days[int(np.argmax(self.course.shares))], 3 * end))
        return 1.05 * end

    def span(self, first: float, last: float) -> Floats:
        return np.linspace(first, last, _POINTS)

    def dates(self, days: Any) -> Any:
        return np.datetime64(self.origin) + (np.asarray(days) * 86_400).astype("timedelta64[s]")

    def month_of(self, day: float) -> str:
        return f"{self.origin + timedelta(day):%Y-%m}"


@dataclass(frozen=True)
class _Calendar(Scale):
    """Days from `origin`, marked on the first of a month."""

    origin: date = date.min

    def ticks(self, most: int = 5) -> list[float]:
        least, origin = self.high / 30.4 / most, self.origin
        step = next((n for n in (1, 2, 3, 6) if n >= least), 12 * math.ceil(least / 12))
        first = math.ceil((12 * origin.year + origin.month - (origin.day == 1)) / step) * step
        months = range(first, first + (most + 1) * step, step)
        days = [(date(month // 12, month % 12 + 1, 1) - origin).days for month in months]
        return [day for day in days if day <= self.high]


class _Whole(Scale):
    def ticks(self, most: int = 5) -> list[float]:
        return [tick for tick in super().ticks(most) if tick == round(tick)]


def incorporation_chart(view: View) -> str:
    status, forecast, drawing = view.status, view.status.forecast, Drawing(_HEIGHT)
    plot = drawing.plot(_calendar(view, view.end), Scale(0, 1.04, words="{:.0%}".format))
    if plan := forecast.plan:
        days = np.union1d([0, view.end], plan.days)
        plot.line(days, plan.at(days), _PLAN, "Plan")
    if status.reports:
        plot.line(status.reported.days, status.reported.shares, _SO_FAR)
        shares = [each.share(status.fleet) for each in status.credited]
        plot.points(status.report_days, shares, _REPORT, "Reported")
    if view.course and not status.complete:
        days = view.span(status.reported.days[-1], view.end)
        plot.line(days, view.course.at(days), _PROJECTED, "Projected")
    plot.label(y=f"Share of {forecast.noun} done")
    _mark_days(plot, view)
    return drawing.uri()


def findings_chart(view: View, counts: Sequence[Count]) -> str:
    """The forecast is for the incorporation reported, so it ends with the latest report."""
    down = math.ceil(len(counts) / 2)  # Three abreast leave no room for their titles and dates.
    status, drawing = view.status, Drawing(_HEIGHT * (1 + 0.6 * (down - 1)))
    last = status.reported.days[-1]
    days = np.union1d(view.span(0, last), status.report_days)
    for place, count in enumerate(counts):
        outlook, seen = status.outlook(count, days), [observed(count, r) for r in status.reports]
        high = 1.12 * max([outlook.limit.max(), *seen])
        x = _calendar(view, 1.03 * max(view.today, 45))
        plot = drawing.plot(x, _Whole(0, high), place, len(counts), down, title=count.label)
        plot.line(days, outlook.expected, _PLAN, "Forecast")
        if (outlook.most > 1.02 * outlook.expected).any():
            plot.line(days, outlook.most, Style(GREY, DASHED, 1), "In the worst order")
        plot.line(*steps(days, outlook.limit), _LIMIT, "Flagged from")
        if seen:
            plot.points(status.report_days, seen, _REPORT, "Reported")
        plot.label(y="" if place % 2 else "Total to date")
        _mark_days(plot, view)
    return drawing.uri()


def risk_chart(view: View) -> str:
    status, forecast, drawing = view.status, view.status.forecast, Drawing(_HEIGHT)
    courses = (
        (status.on_plan, 0, view.end, _PLAN, "On plan"),
        (status.so_far, 0, view.today, _SO_FAR, "Run so far"),
        (status.projection(view.today)[1], view.today, view.end, _PROJECTED, "Projected"),
    )
    lines = []
    for accrual, first, last, style, label in courses:
        if accrual:
            days = view.span(first, last)
            lines.append((days, accrual.at(accrual.risk(forecast.basis), days), style, label))
    highest, guideline = max(float(line[1].max()) for line in lines), forecast.guideline or 0.0
    in_reach = guideline <= _REACH * highest or not highest
    top = 1.1 * max(highest, guideline * in_reach) or 1
    plot = drawing.plot(_calendar(view, view.end), Scale(0, top))
    for line in lines:
        plot.line(*line)
    if guideline:
        label = f"Guideline, {figure(guideline)}{'' if in_reach else ' (off the top)'}"
        plot.level(guideline, _LIMIT, label)
    plot.label(y=forecast.unit.capitalize())
    _mark_days(plot, view)
    return drawing.uri()


def _calendar(view: View, end: float) -> Scale:
    return _Calendar(0, end, words=view.month_of, origin=view.origin)


def _mark_days(plot: Plot, view: View) -> None:
    plot.upright(view.status.forecast.decision_day, Style(GREEN, width=1), "Decision")
    plot.upright(view.today, Style(INK, DOTTED, 1), "Today")
