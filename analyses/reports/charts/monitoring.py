"""Incorporation, findings and risk after a decision, on one calendar."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from analyses.engine.arrays import Floats
from analyses.engine.monitoring.accrual import Accrual
from analyses.engine.monitoring.forecast import Count, Line
from analyses.engine.monitoring.status import Status, band, observed
from analyses.engine.results import figure
from analyses.reports.charts.canvas import AMBER, BLUE, GREEN, GREY, INK, RED, canvas, data_uri

_POINTS = 300
# A guideline more than this many times the highest risk shown would flatten the curves.
_REACH = 6


@dataclass(frozen=True)
class View:
    status: Status
    origin: date
    today: float

    @cached_property
    def course(self) -> Line | None:
        return self.status.course(self.today)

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


def incorporation_chart(view: View) -> str:
    status, forecast = view.status, view.status.forecast
    with canvas(8, 2.9) as chart:
        axes, days = chart.subplots(), view.span(0, view.end)
        if forecast.plan:
            axes.plot(view.dates(days), forecast.plan.at(days), color=GREY, label="Plan")
        if status.reports:
            line = status.reported
            axes.plot(view.dates(line.days), line.shares, color=BLUE, linewidth=2.2)
            points = [(each.day, each.share(status.fleet)) for each in status.reports]
            when, shares = zip(*points, strict=True)
            axes.plot(view.dates(when), shares, "o", color=BLUE, label="Reported", clip_on=False)
        if view.course and not status.complete:
            days = view.span(status.reported.days[-1], view.end)
            axes.plot(view.dates(days), view.course.at(days), "--", color=AMBER, label="Projected")
        axes.set(ylim=(0, 1.04), ylabel=f"Share of {forecast.noun} done")
        axes.yaxis.set_major_formatter(lambda value, _: f"{value:.0%}")
        _calendar(axes, view, view.end)
        return _finished(chart, axes)


def findings_chart(view: View, counts: Sequence[Count]) -> str:
    """The forecast is for the incorporation reported, so it is drawn no further than today."""
    status, end = view.status, max(view.today, 30)
    days = np.union1d(view.span(0, end), [each.day for each in status.reports])
    with canvas(8, 3.0) as chart:
        plots = chart.subplots(1, len(counts), squeeze=False)[0]
        for axes, count in zip(plots, counts, strict=True):
            means = status.so_far.at(status.so_far.expected(count.key), days)
            low, high = band(means)
            shade = {"color": "#d9e6f3", "linewidth": 0, "label": "5th to 95th percentile"}
            axes.fill_between(view.dates(days), low, high, step="post", **shade)
            axes.plot(view.dates(days), means, color=GREY, label="Forecast")
            seen = [observed(count, each) for each in status.reports]
            if seen:
                when = view.dates([each.day for each in status.reports])
                axes.plot(when, seen, "o", color=BLUE, label="Reported", clip_on=False)
            axes.set(ylim=(0, 1.12 * max(1, high.max(), *seen)))
            axes.set_title(count.label, loc="left", fontsize=9)
            axes.yaxis.get_major_locator().set_params(integer=True)
            _calendar(axes, view, 1.03 * end)
        plots[0].set_ylabel("Total since the analysis date")
        return _finished(chart, plots[0])


def risk_chart(view: View) -> str:
    status, forecast = view.status, view.status.forecast
    lines = (
        (forecast.plan, 0, view.end, "On plan", {"color": GREY}),
        (status.reported, 0, view.today, "Run so far", {"color": BLUE, "linewidth": 2.2}),
        (view.course, view.today, view.end, "Projected", {"color": AMBER, "linestyle": "--"}),
    )
    with canvas(8, 2.9) as chart:
        axes, highest = chart.subplots(), 0.0
        for done, first, last, label, style in lines:
            if done:
                accrual, days = Accrual(forecast, done), view.span(first, last)
                risk = accrual.at(accrual.risk(forecast.basis), days)
                axes.plot(view.dates(days), risk, label=label, **style)
                highest = max(highest, float(risk.max()))
        if guideline := forecast.guideline:
            in_reach = guideline <= _REACH * highest or not highest
            label = f"Guideline, {figure(guideline)}{'' if in_reach else ' (off the top)'}"
            axes.axhline(guideline, color=RED, linestyle="-.", linewidth=1.1, label=label)
            highest = max(highest, guideline) if in_reach else highest
        axes.set(ylim=(0, 1.1 * highest or 1), ylabel=forecast.unit.capitalize())
        axes.yaxis.set_major_formatter(lambda value, _: figure(value))
        _calendar(axes, view, view.end)
        return _finished(chart, axes)


def _calendar(axes: Any, view: View, end: float) -> None:
    from matplotlib.dates import AutoDateLocator, DateFormatter

    decided = view.dates(view.status.forecast.decision_day)
    axes.axvline(decided, color=GREEN, linewidth=1, label="Decision")
    axes.axvline(view.dates(view.today), color=INK, linestyle=":", linewidth=1, label="Today")
    axes.set_xlim(view.dates(0), view.dates(end))
    axes.xaxis.set_major_locator(AutoDateLocator(minticks=3, maxticks=8))
    axes.xaxis.set_major_formatter(DateFormatter("%Y-%m-%d" if end < 100 else "%Y-%m"))


def _finished(chart: Any, axes: Any) -> str:
    chart.legend(*axes.get_legend_handles_labels(), loc="outside lower center", ncols=6, fontsize=8)
    return data_uri(chart)
