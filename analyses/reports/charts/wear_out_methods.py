"""Charts of the DOT/FAA/TC-17/66 study and of the method comparison."""

from collections.abc import Sequence
from typing import Any

from analyses.engine.results import figure, known
from analyses.engine.results.wear_out import MethodComparison, MethodStudy
from analyses.reports.charts.canvas import AMBER, BLUE, GREY, INK, canvas, data_uri, label_log_axis


def correction_factor_chart(study: MethodStudy) -> str:
    """Each case's mean correction factor as a bar from 1, where prediction and outcome agree."""
    cases = study["cases"]
    labels = [f"Case {n}: {case['name']}\ncounts {case['counts']}" for n, case in cases.items()]
    means = [case["mean"] for case in cases.values()]
    reach = 1.3 * max([2.0, *(max(mean, 1 / mean) for mean in means if mean)])
    with canvas(height=3.7) as chart:
        axes = _rows(chart, labels, 1 / reach, reach)
        axes.axvline(1, color=INK, linewidth=1)
        for row, case in enumerate(cases.values()):
            mean = case["mean"]
            if mean:
                axes.barh(row, mean - 1, 0.5, left=1, color=AMBER if mean > 1 else BLUE)
            spread = (
                "" if mean is None else f"{figure(mean)} (sd {figure(known(case['sd']), digits=2)})"
            )
            _margin(axes, row, spread or "predicts none")
        _heading(axes, "← predicts too many", 1, -6, BLUE)
        _heading(axes, "predicts too few →", 1, 6, AMBER)
        axes.set_xlabel("Mean correction factor: actual DA ÷ predicted DA")
        return data_uri(chart)


def comparison_chart(comparison: MethodComparison) -> str:
    """Total fleet risk under each case and TARA, against the guideline."""
    rows = [*comparison["cases"], comparison["tara"]]
    if not any(row["is_worksheet"] for row in rows):
        rows.insert(0, comparison["worksheet"])
    basis, guideline = comparison["basis"], comparison["guideline"]
    risks = [both[basis] if (both := row["total_fleet_risk"]) else None for row in rows]
    shown = [value for value in (guideline, *risks) if value] or [1.0]
    labels = [f"{row['label']}\ncounts {row['counts']}" for row in rows]
    with canvas(height=4.1) as chart:
        axes = _rows(chart, labels, max(min(shown), max(shown) / 1e12) / 2, max(shown) * 2)
        if guideline:
            axes.axvline(guideline, color=INK, linewidth=1, linestyle="--")
            _heading(axes, f"guideline {figure(guideline)}", guideline, 0, INK)
        for place, (row, risk) in enumerate(zip(rows, risks, strict=True)):
            if risk:
                axes.plot(risk, place, "o", color=BLUE if row["is_worksheet"] else GREY, ms=7)
            text = "not worked out" if risk is None else figure(risk, guideline)
            _margin(axes, place, text + " (worksheet)" * row["is_worksheet"])
        # Only non-fatal injuries have no guideline.
        unit = basis.replace("_", " ") if guideline else "injuries"
        axes.set_xlabel(f"Total uncorrected fleet risk, {unit}")
        return data_uri(chart)


def _rows(chart: Any, labels: Sequence[str], low: float, high: float) -> Any:
    axes = chart.subplots()
    axes.set_xscale("log")
    axes.set_xlim(low, high)
    steps = (1, 2, 5) if high / low < 300 else (1,)
    label_log_axis(axes.xaxis, subs=steps, numticks=6)
    axes.set_yticks(range(len(labels)), labels, fontsize=8)
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0)
    return axes


def _margin(axes: Any, row: int, text: str) -> None:
    axes.text(1.02, row, text, va="center", transform=axes.get_yaxis_transform())


def _heading(axes: Any, text: str, at: float, offset: int, colour: str) -> None:
    axes.annotate(
        text,
        (at, 1),
        (offset, 4),
        xycoords=axes.get_xaxis_transform(),
        textcoords="offset points",
        ha="left" if offset > 0 else "right" if offset else "center",
        color=colour,
    )
