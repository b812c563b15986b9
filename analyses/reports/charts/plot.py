"""Line and range charts written straight to SVG, for the pages and PDFs that somebody waits for.

Matplotlib takes a third of a second over a chart, and WeasyPrint as long again over its letters,
which are paths. These take milliseconds, and their text stays text. Lengths are in points.
"""

import math
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from html import escape
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from analyses.engine.results import figure
from analyses.reports.charts.canvas import GREY, INK, image_of
from analyses.reports.words import one_line

WIDTH = 504
DASHED, DOTTED, DASH_DOT = "5 3", "1.2 2", "6 2 1.2 2"
_SIZE, _LEADING = 8, 11
# Of a letter, a little over the mean. A browser's font is not known here.
_LETTER = 0.58 * _SIZE
_MARKS = {
    "circle": "m-3 0c0 -4 6 -4 6 0c0 4 -6 4 -6 0z",
    "square": "m-3 -3h6v6h-6z",
    "triangle": "m0 -4l3.8 7h-7.6z",
    "diamond": "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z",
}


class Style(NamedTuple):
    """A line, or with `mark` a point. A line of more than 4 points' width serves as a bar."""

    colour: str
    dashes: str = ""
    width: float = 1.4
    mark: str = ""
    hollow: bool = False

    def drawn(self, path: str) -> str:
        fill = self.colour if self.mark and not self.hollow else "none"
        dashes = f' stroke-dasharray="{self.dashes}"' if self.dashes else ""
        width = 0.8 if self.mark else self.width
        return (
            f'<path d="{path}{_MARKS.get(self.mark, "")}" fill="{fill}" stroke="{self.colour}"'
            f' stroke-width="{width}"{dashes}/>'
        )


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    log: bool = False
    words: Callable[[float], str] = figure

    def share(self, values: ArrayLike) -> np.ndarray:
        """0 at `low` and 1 at `high`. What lies far outside is brought nearer, to stay finite."""
        found = np.concatenate([[self.low, self.high], np.ravel(values)], dtype=float)
        if self.log:
            found = np.log10(np.maximum(found, 1e-320))
        with np.errstate(over="ignore"):
            return np.clip((found[2:] - found[0]) / (found[1] - found[0] or 1), -1e3, 1e3)

    def share_of(self, value: float) -> float:
        """`share` of one value, without the cost of an array."""
        low, high, value = (
            math.log10(max(each, 1e-320)) if self.log else float(each)
            for each in (self.low, self.high, value)
        )
        return min(max((value - low) / (high - low or 1), -1e3), 1e3)

    def ticks(self, most: int = 5) -> list[float]:
        if self.log:
            powers = range(math.ceil(math.log10(self.low)), math.floor(math.log10(self.high)) + 1)
            return [10.0**n for n in powers if n % math.ceil(len(powers) / (most + 1)) == 0]
        least = max((self.high - self.low) / most, 1e-300)
        size = 10.0 ** math.floor(math.log10(least))
        step = next(size * n for n in (1, 2, 2.5, 5, 10, 20) if size * n >= least)
        first, last = math.ceil(self.low / step), math.floor(self.high / step + 1e-9)
        return [step * n for n in range(first, last + 1)]


@dataclass
class Drawing:
    """The legend gathers each label once, and adds its own height below."""

    height: float
    parts: list[str] = field(default_factory=list)
    keys: dict[tuple[str, Style], None] = field(default_factory=dict)

    def text(
        self,
        x: float,
        y: float,
        words: str,
        anchor: str = "start",
        colour: str = INK,
        more: str = "",
    ) -> None:
        self.parts.append(
            f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}" fill="{colour}"{more}>'
            f"{escape(one_line(words), quote=False)}</text>"
        )

    def plot(
        self, x: Scale, y: Scale, place: int = 0, of: int = 1, down: int = 1, *, title: str = ""
    ) -> "Plot":
        """Number `place` of so many plots with axes, set in `down` rows."""
        across = math.ceil(of / down)
        width, height = (WIDTH - 12) / across, self.height / down
        left, top = 12 + place % across * width, place // across * height
        margin = 8 + _LETTER * 1.1 * max((len(y.words(tick)) for tick in y.ticks()), default=1)
        plot = Plot(self, x, y, left + margin, top + 16, width - margin - 14, height - 43)
        if title:
            self.text(plot.left, top + 10, title)
        plot.frame()
        return plot

    def key(self, label: str, style: Style) -> None:
        if label:
            self.keys[label, style] = None

    def uri(self) -> str:
        height = self._legend()
        return image_of(
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}pt" height="{height:g}pt"'
            f' viewBox="0 0 {WIDTH} {height:g}" font-family="DejaVu Sans, Verdana, sans-serif"'
            f' font-size="{_SIZE}">{"".join(self.parts)}</svg>'
        )

    def _legend(self) -> float:
        x, y = math.inf, self.height - 1
        for label, style in self.keys:
            lines = textwrap.wrap(one_line(label), 90)
            width = 30 + 0.95 * _LETTER * max(map(len, lines), default=0)
            if x + width > WIDTH + 12:
                x, y = 12, y + _LEADING
            self.parts.append(
                style.drawn(f"M{x + 9} {y - 3}" if style.mark else f"M{x} {y - 3}h18")
            )
            for number, line in enumerate(lines):
                self.text(x + 22, y := y + _LEADING * bool(number), line)
            x = x + width if len(lines) < 2 else math.inf
        return y + 4


@dataclass
class Plot:
    """A box of a drawing. Its methods take values on its scales."""

    drawing: Drawing
    x: Scale
    y: Scale
    left: float
    top: float
    width: float
    height: float

    def at(self, x: float, y: float) -> tuple[float, float]:
        across, up = self.x.share_of(x), self.y.share_of(y)
        return self.left + self.width * across, self.top + self.height * (1 - up)

    def frame(self) -> None:
        bottom, grid = self.top + self.height, ""
        for tick in self.x.ticks():
            x = self.at(tick, self.y.low)[0]
            grid += f"M{x:.1f} {self.top:.1f}V{bottom:.1f}"
            self.drawing.text(x, bottom + 11, self.x.words(tick), "middle")
        for tick in self.y.ticks():
            y = self.at(self.x.low, tick)[1]
            grid += f"M{self.left:.1f} {y:.1f}h{self.width:.1f}"
            self.drawing.text(self.left - 4, y + 3, self.y.words(tick), "end")
        axes = f"M{self.left:.1f} {self.top:.1f}V{bottom:.1f}h{self.width:.1f}"
        self.drawing.parts += [
            Style("#e3e8ee", "", 0.7).drawn(grid),
            Style(GREY, "", 0.8).drawn(axes),
        ]

    def label(self, x: str = "", y: str = "") -> None:
        """`y` stands at the drawing's left edge, so only the first plot of a row has one."""
        if x:
            self.drawing.text(self.left + self.width / 2, self.top + self.height + 23, x, "middle")
        if y:
            turned = f' transform="translate(8 {self.top + self.height / 2:.1f}) rotate(-90)"'
            self.drawing.text(0, 0, y, "middle", more=turned)

    def line(self, xs: ArrayLike, ys: ArrayLike, style: Style, label: str = "") -> None:
        self._clipped(style.drawn(self._path(xs, ys)))
        self.drawing.key(label, style)

    def level(self, y: float, style: Style, label: str = "") -> None:
        self.line([self.x.low, self.x.high], [y, y], style, label)

    def upright(self, x: float, style: Style, label: str = "") -> None:
        self.line([x, x], [self.y.low, self.y.high], style, label)

    def point(self, x: float, y: float, style: Style, label: str = "") -> None:
        """One that is off the scales is only named in the legend."""
        if all(-1e-9 <= s.share_of(v) <= 1 + 1e-9 for s, v in ((self.x, x), (self.y, y))):
            self.drawing.parts.append(style.drawn(self._path(x, y)))
        self.drawing.key(label, style)

    def points(self, xs: ArrayLike, ys: ArrayLike, style: Style, label: str = "") -> None:
        """Several that lie within the scales."""
        marks = (f"M{x} {y}" for x, y in zip(*self._points(xs, ys), strict=True))
        self.drawing.parts += map(style.drawn, marks)
        self.drawing.key(label, style)

    def band(
        self, xs: ArrayLike, low: ArrayLike, high: ArrayLike, colour: str, opacity: float
    ) -> None:
        xs, low, high = np.broadcast_arrays(xs, low, high)
        path = self._path(np.r_[xs, xs[::-1]], np.r_[low, high[::-1]])
        self._clipped(f'<path d="{path}z" fill="{colour}" fill-opacity="{opacity}"/>')

    def _points(self, xs: ArrayLike, ys: ArrayLike) -> tuple[list[float], list[float]]:
        across = self.left + self.width * self.x.share(xs)
        down = self.top + self.height * (1 - self.y.share(ys))
        return across.round(1).tolist(), down.round(1).tolist()

    def _path(self, xs: ArrayLike, ys: ArrayLike) -> str:
        turns = _turns(zip(*self._points(xs, ys), strict=True))
        return "M" + "L".join([f"{x:.1f} {y:.1f}" for x, y in turns])

    def _clipped(self, shape: str) -> None:
        name = f"plot-{self.left:.0f}-{self.top:.0f}"
        clip = (
            f'<clipPath id="{name}"><rect x="{self.left - 1:.1f}" y="{self.top - 1:.1f}"'
            f' width="{self.width + 2:.1f}" height="{self.height + 2:.1f}"/></clipPath>'
        )
        if clip not in self.drawing.parts:
            self.drawing.parts.append(clip)
        self.drawing.parts.append(f'<g clip-path="url(#{name})">{shape}</g>')


def _turns(points: Iterable[tuple[float, float]]) -> Sequence[tuple[float, float]]:
    """Without the points inside a level run, of which a simulation's months have hundreds."""
    kept: list[tuple[float, float]] = []
    for point in points:
        if len(kept) > 1 and kept[-2][1] == kept[-1][1] == point[1]:
            before, last = kept[-2][0], kept[-1][0]
            if (last - before) * (point[0] - last) >= 0:
                kept.pop()
        kept.append(point)
    return kept


def steps(xs: ArrayLike, ys: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The corners of a line that holds each `y` until the next `x`."""
    return np.repeat(xs, 2)[1:], np.repeat(ys, 2)[:-1]
