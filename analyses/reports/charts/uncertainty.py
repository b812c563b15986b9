"""The likely range of each risk value against its guideline, and the words that go with it."""

import math
from typing import Any

from analyses.engine.results import Verdict, figure, known
from analyses.engine.results.uncertainty import UncertaintyStudy, ValueSpread
from analyses.reports.charts.canvas import GREEN, GREY, INK, RED, canvas, data_uri
from analyses.reports.words import wrapped

_FARTHEST = 1e6  # times the guideline, either way


class Row(ValueSpread):
    verdict: Verdict


def how_often(chance: float, trials: int) -> str:
    """Out of 100, and never none or all, which no number of trials can show."""
    edge = math.ceil(300 / trials)  # With none in n trials, 3 / n is not ruled out.
    hundred = 100 * chance
    if hundred < edge:
        return f"fewer than {edge} of 100"
    if hundred > 100 - edge:
        return f"more than {100 - edge} of 100"
    return f"about {hundred:.0f} of 100"


def leading(rows: list[Row]) -> Row:
    """The value that the board's finding rests on: the uncorrected one likeliest to be above."""
    return max(
        rows,
        key=lambda r: (r["verdict"]["role"] == "uncorrected", round(known(r["chance_above"]), 2)),
    )


def range_words(rows: list[Row], study: UncertaintyStudy) -> str:
    row, varied = leading(rows), study["inputs"]
    label = row["verdict"]["label"]
    names = {
        each["input"]: " ".join(wrapped(each["label"].removesuffix(": Probability"), 90, 1))
        for each in varied
    }
    allowed = f"{len(varied)} inputs" if len(varied) > 1 else f"“{names[varied[0]['input']]}”"
    words = (
        f"Allowing for the uncertainty in {allowed} and holding all else fixed, "
        f"{label[0].lower()}{label[1:]} comes out above its guideline in "
        f"{how_often(known(row['chance_above']), study['trials_used'])} plausible cases"
    )
    if len(varied) > 1 and row["shares"]:
        words += f"; the largest share of the doubt is in “{names[row['shares'][0]['input']]}”"
    return words + "."


def range_chart(rows: list[Row], trials: int) -> str:
    """Every value is drawn as a multiple of its own guideline, so that they share one line."""
    from matplotlib.lines import Line2D
    from matplotlib.patches import Patch

    points = [_multiples(row) for row in rows]
    shown = [1.0, *(point for each in points for point in each if point)]
    left = max(min(min(shown) / 1.6, 0.09), 1 / _FARTHEST)
    right = min(max(max(shown) * 1.6, 11.0), _FARTHEST)
    with canvas(height=0.85 + 0.33 * len(rows)) as chart:
        axes = chart.subplots()
        _frame(axes, left, right, len(rows))
        for place, each in enumerate(points):
            # A value of zero runs off the left of the scale.
            low, best, high = (min(max(point, left), right) for point in each)
            for start, end, colour in ((low, min(high, 1), GREEN), (max(low, 1), high, RED)):
                if start < end:
                    axes.barh(place, end - start, 0.42, start, color=colour, alpha=0.75, lw=0)
            axes.plot(best, place, "D", color=INK, markeredgecolor="white", ms=7, clip_on=False)
        names = ["\n".join(wrapped(row["verdict"]["label"], 24, 2)) for row in rows]
        axes.set_yticks(range(len(rows)), names, fontsize=8)
        _chances(axes, [f"{how_often(known(row['chance_above']), trials)} cases" for row in rows])
        keys = [
            Line2D([], [], marker="D", color=INK, linestyle="", ms=5, label="Best estimate"),
            Patch(color=GREY, alpha=0.75, lw=0, label="Range that holds 90 of 100 plausible cases"),
        ]
        chart.legend(handles=keys, loc="outside lower center", ncols=2, fontsize=8, borderpad=0)
        return data_uri(chart)


def _multiples(row: Row) -> list[float]:
    verdict = row["verdict"]
    return [
        known(value) / known(verdict["guideline"])
        for value in (row["p5"], verdict["value"], row["p95"])
    ]


def _frame(axes: Any, left: float, right: float, count: int) -> None:
    axes.set(xscale="log", xlim=(left, right), ylim=(count - 0.5, -0.5))
    axes.axvspan(1, right, color=RED, alpha=0.06, lw=0)
    axes.axvline(1, color=INK, linewidth=1.3)
    powers = range(math.ceil(math.log10(left)), math.floor(math.log10(right)) + 1)
    ticks = [power for power in powers if power % math.ceil(len(powers) / 4) == 0]
    axes.set_xticks([10.0**power for power in ticks], [_times(p) for p in ticks], fontsize=8)
    axes.minorticks_off()
    axes.tick_params(axis="y", length=0)
    axes.grid(axis="y", visible=False)
    axes.spines["left"].set_visible(False)
    for words, colour, side, shift in (
        ("← Below", GREEN, "right", -4),
        ("Above →", RED, "left", 4),
    ):
        place = {"xycoords": axes.get_xaxis_transform(), "textcoords": "offset points"}
        axes.annotate(words, (1, 1), (shift, 3), ha=side, color=colour, fontsize=8, **place)


def _times(power: int) -> str:
    size = figure(10.0 ** abs(power))
    return "Guideline" if not power else f"{size} times it" if power > 0 else f"1/{size} of it"


def _chances(axes: Any, words: list[str]) -> None:
    style = {"textcoords": "offset points", "fontsize": 8}
    axes.annotate("Above its guideline in", (1, 1), (8, 3), xycoords="axes fraction", **style)
    place = {"xycoords": axes.get_yaxis_transform(), "va": "center", "weight": "bold"}
    for row, each in enumerate(words):
        axes.annotate(each, (1, row), (8, 0), **place, **style)
