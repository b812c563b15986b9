"""The likely range of each risk value against its guideline, and the words that go with it."""

import math
import textwrap

from analyses.engine.results import Verdict, figure, known
from analyses.engine.results.uncertainty import UncertaintyStudy, ValueSpread
from analyses.reports.charts.canvas import GREEN, GREY, INK, RED
from analyses.reports.charts.plot import WIDTH, Drawing, Plot, Scale, Style
from analyses.reports.words import one_line

_FARTHEST = 1e6  # times the guideline, either way
_ROW, _NAMES, _CHANCES = 19, 150, 128  # points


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
        each["input"]: one_line(each["label"].removesuffix(": Probability")) for each in varied
    }
    allowed = f"{len(varied)} inputs" if len(varied) > 1 else f"“{names[varied[0]['input']]}”"
    words = (
        f"Allowing for the uncertainty in {allowed} and holding all else fixed, "
        f"{label[0].lower()}{label[1:]} comes out above its guideline in "
        f"{how_often(known(row['chance_above']), study['trials_used'])} plausible cases"
    )
    if len(varied) > 1 and row["shares"]:
        words += f"; the largest share of the doubt is in “{names[row['shares'][0]['input']]}”"
    judged = any(each["origin"] == "judgment" for each in varied)
    return words + "." + " The range of the assumed β is a judgment, not an FAA figure." * judged


def range_chart(rows: list[Row], trials: int) -> str:
    """Every value is drawn as a multiple of its own guideline, so that they share one line."""
    points = [_multiples(row) for row in rows]
    shown = [1.0, *(point for each in points for point in each if point)]
    left = max(min(min(shown) / 1.6, 0.09), 1 / _FARTHEST)
    right = min(max(max(shown) * 1.6, 11.0), _FARTHEST)
    drawing, count = Drawing(28 + _ROW * len(rows)), len(rows)
    scales = Scale(left, right, log=True), Scale(count - 0.5, -0.5)
    plot = Plot(drawing, *scales, _NAMES, 14, WIDTH - _NAMES - _CHANCES, _ROW * count)
    _frame(plot)
    for place, (row, each) in enumerate(zip(rows, points, strict=True)):
        # A value of zero runs off the left of the scale.
        low, best, high = (min(max(point, left), right) for point in each)
        for start, end, colour in ((low, min(high, 1), GREEN), (max(low, 1), high, RED)):
            if start < end:
                plot.band([start, end], place - 0.22, place + 0.22, colour, 0.7)
        plot.point(best, place, Style(INK, mark="diamond"), "Best estimate")
        y, lines = plot.at(1, place)[1] + 3, textwrap.wrap(row["verdict"]["label"], 32)
        for number, line in enumerate(lines):
            drawing.text(_NAMES - 5, y + 8.5 * (number - (len(lines) - 1) / 2), line, "end")
        chance = f"{how_often(known(row['chance_above']), trials)} cases"
        drawing.text(WIDTH - _CHANCES + 6, y, chance)
    drawing.key("Range that holds 90 of 100 plausible cases", Style(GREY, width=7))
    return drawing.uri()


def _multiples(row: Row) -> list[float]:
    verdict = row["verdict"]
    return [
        known(value) / known(verdict["guideline"])
        for value in (row["p5"], verdict["value"], row["p95"])
    ]


def _frame(plot: Plot) -> None:
    drawing, (middle, bottom) = plot.drawing, plot.at(1, plot.y.low)
    plot.band([1, plot.x.high], plot.y.low, plot.y.high, RED, 0.06)
    for tick in plot.x.ticks(2):
        plot.upright(tick, Style(INK, width=1.3) if tick == 1 else Style("#c5ccd4", width=0.6))
        words = _times(round(math.log10(tick)))
        drawing.text(plot.at(tick, 0)[0], bottom + 10, words, "middle")
    drawing.text(middle - 4, 10, "← Below", "end", GREEN)
    drawing.text(middle + 4, 10, "Above →", "start", RED)
    drawing.text(WIDTH - _CHANCES + 6, 10, "Above its guideline in", more=' font-weight="bold"')


def _times(power: int) -> str:
    size = figure(10.0 ** abs(power))
    return "Guideline" if not power else f"{size} times it" if power > 0 else f"1/{size} of it"
