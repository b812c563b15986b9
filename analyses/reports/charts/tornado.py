"""The tornado chart of a sensitivity study (TARAM Handbook 5.7.2)."""

from typing import Any

from analyses.engine.results import Verdict, figure
from analyses.engine.results.taram import Sensitivity, Swing
from analyses.reports.charts.canvas import AMBER, BLUE, INK, canvas, data_uri, label_log_axis
from analyses.reports.words import one_line, wrapped


def tornado_chart(rows: list[Sensitivity], verdicts: list[Verdict]) -> str:
    """For each risk value, a bar from the lowest to the highest result of each variation."""
    labels = [
        "\n".join(wrapped(f"{number}. {row['label']}", 30, 2)) for number, row in enumerate(rows, 1)
    ]
    with canvas(height=1.35 + 0.36 * len(rows)) as chart:
        plots = chart.subplots(1, len(verdicts), sharey=True, squeeze=False)[0]
        for axes, verdict in zip(plots, verdicts, strict=True):
            _plot(axes, [row["ranges"][verdict["key"]] for row in rows], verdict)
        plots[0].set_yticks(range(len(rows)), labels, fontsize=8)
        plots[0].set_ylim(len(rows) - 0.4, -0.6)
        keys = {
            label: handle
            for axes in plots
            for handle, label in zip(*axes.get_legend_handles_labels(), strict=True)
        }
        chart.legend(keys.values(), keys, loc="outside lower center", ncols=4, fontsize=8)
        return data_uri(chart)


def _plot(axes: Any, ranges: list[Swing], verdict: Verdict) -> None:
    best, guideline = verdict["value"], verdict["guideline"]
    ends = [end for each in ranges for end in (each["min"], each["max"])]
    shown = [value for value in (best, guideline, *ends) if value] or [1.0]
    left, right = max(min(shown), 1e-300) / 1.6, max(shown) * 1.6
    axes.set(xscale="log", xlim=(left, right), xlabel=verdict["unit"].capitalize())
    for place, each in enumerate(ranges):
        # A result of zero runs off the left of the scale.
        low, high = max(each["min"], left), max(each["max"], left)
        changes = each["changes_verdict"]
        colour, label = (AMBER, "Changes the verdict") if changes else (BLUE, "Verdict holds")
        style = {"color": colour, "hatch": "///" * changes, "edgecolor": "white", "linewidth": 0}
        axes.barh(place, high - low, 0.55, low, label=label if guideline else "Range", **style)
    if best:
        axes.axvline(best, color=INK, linewidth=1, label="Best estimate")
    if guideline:
        axes.axvline(guideline, color=INK, linewidth=1, linestyle="--", label="Guideline")
    steps = (1, 2, 5) if right / left < 40 else (1, 3) if right / left < 500 else (1,)
    label_log_axis(axes.xaxis, subs=steps, numticks=5)
    axes.set_title(verdict["label"], loc="left", fontsize=9)
    axes.tick_params(axis="y", length=0)
    axes.tick_params(axis="x", labelsize=8)
    axes.grid(axis="y", visible=False)


def tornado_words(
    rows: list[Sensitivity], verdicts: dict[str, Verdict], leading: str = "total_fleet_risk"
) -> str:
    verdict = verdicts[leading]
    widest, guideline = rows[0]["ranges"][verdict["key"]], verdict["guideline"]
    low, best, high = (
        figure(end, guideline) for end in (widest["min"], widest["best"], widest["max"])
    )
    label = one_line(rows[0]["label"])
    words = (
        f"{verdict['label']} moves most with “{label}”: from {low} to {high} {verdict['unit']}, "
        f"against a best estimate of {best}."
    )
    changed = [
        each["label"].lower()
        for key, each in verdicts.items()
        if any(key in row["ranges"] and row["ranges"][key]["changes_verdict"] for row in rows)
    ]
    if changed:
        return f"{words} Within the ranges, the verdict changes for: {'; '.join(changed)}."
    return f"{words} No variation changes a verdict."
