"""The size, colours and SVG output that every chart shares."""

import base64
import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from matplotlib.figure import Figure

INK = "#1b2733"
BLUE = "#1a5a96"
RED = "#b3261e"
GREEN = "#1e6b45"
AMBER = "#9a6700"
GREY = "#66727f"
SERIES = (BLUE, AMBER, GREEN, "#6f42a1", "#0b7285", RED, GREY)

_STYLE: Any = {
    "font.family": "DejaVu Sans",
    "font.size": 9,
    "text.color": INK,
    # Users' names reach labels, where a pair of dollar signs must stay text. With this off, a
    # logarithmic axis needs `label_log_axis`.
    "text.parse_math": False,
    "axes.edgecolor": GREY,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e3e8ee",
    "legend.frameon": False,
    "svg.hashsalt": "taram",
}
# Matplotlib's style is process-wide, and a web process draws from several threads.
_LOCK = threading.RLock()


@contextmanager
def canvas(width: float = 7.0, height: float = 3.4) -> Iterator["Figure"]:
    """A figure in the house style, in inches. Call `data_uri` inside the block."""
    import matplotlib
    from matplotlib.figure import Figure

    with _LOCK, matplotlib.rc_context(_STYLE):
        yield Figure(figsize=(width, height), layout="constrained")


def label_log_axis(axis: Any, **ticks: Any) -> None:
    """Label a logarithmic axis as the worksheet writes numbers. `ticks` are for a LogLocator."""
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    from analyses.engine.results import figure

    if ticks:
        axis.set_major_locator(LogLocator(**ticks))
    axis.set_major_formatter(FuncFormatter(lambda value, _: figure(value)))
    axis.set_minor_formatter(NullFormatter())


def data_uri(chart: "Figure") -> str:
    svg = io.StringIO()
    chart.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return image_of(svg.getvalue())


def image_of(svg: str) -> str:
    """The `src` of an image, which both the page's CSP and the PDF allow."""
    return "data:image/svg+xml;base64," + base64.b64encode(svg.encode()).decode()
