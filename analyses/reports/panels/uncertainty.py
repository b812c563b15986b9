"""How sure the risk values are, and how far each input is from changing a verdict."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, Final

from analyses.engine.results import Results, Verdict, figure, known
from analyses.engine.results.time_limits import figure_for
from analyses.engine.results.uncertainty import (
    BreakEvenStudy,
    Move,
    NoStudy,
    SpreadShare,
    UncertaintyStudy,
)
from analyses.models import Version
from analyses.reports.charts.uncertainty import Row, leading, range_chart, range_words
from analyses.reports.panels import Panel, Picture
from analyses.reports.words import verdicts_by_key

ORDER = 45
_IN_THE_BRIEF = 4
_COLUMNS = 4
_PERCENTILES: Final = ("p5", "p50", "p95")
Context = dict[str, Any]


def panels(version: Version, results: Results) -> Iterator[Panel]:
    if study := results.get("uncertainty"):
        context = {"study": study, "is_caam": results["method"] == "caam"}
        panel = Panel(
            "uncertainty",
            "Uncertainty",
            "studies",
            context.copy,
            study="uncertainty",
            empty=study["status"] != "done",
        )
        yield _with_values(panel, study, results) if study["status"] == "done" else panel
    found = results.get("break_even")
    if found and found["status"] != "no_guideline":
        yield Panel(
            "break_even",
            "What would change a verdict",
            "studies",
            lambda: {"study": found, "tables": list(_break_even(found, results))},
            study="break_even",
            empty=found["status"] != "done" or not found["inputs"],
        )


def _with_values(panel: Panel, study: UncertaintyStudy, results: Results) -> Panel:
    verdicts = verdicts_by_key(results)
    rows: list[Row] = [{**row, "verdict": verdicts[row["key"]]} for row in study["values"]]
    judged = [row for row in rows if row["varies"] and row["chance_above"] is not None]

    def picture(shown: list[Row]) -> Picture:
        return Picture(range_chart(shown, study["trials_used"]), range_words(shown, study))

    def for_the_brief() -> Picture:
        first = leading(judged)
        codes = {notice["code"] for notice in results["warnings"]}
        doubted = [row for row in judged if f"likely_above_{row['key']}" in codes]
        others = [row for row in judged if row not in doubted]
        closest = sorted(others, key=lambda row: (row is not first, -_closeness(row)))
        room = max(_IN_THE_BRIEF - len(doubted), 1)
        return picture(doubted + [row for row in others if row in closest[:room]])

    def context() -> dict[str, Any]:
        return {
            **panel.context(),
            "picture": picture(judged) if judged else None,
            "rows": [{**row, **_cells(row, study["trials_used"])} for row in rows],
            **(_ranking(study, rows, judged) if rows else {}),
        }

    return replace(panel, context=context, brief=for_the_brief if judged else None)


def _closeness(row: Row) -> float:
    return known(row["p95"]) / known(row["verdict"]["guideline"])


def _cells(row: Row, trials: int) -> Context:
    """Percentiles and the chance above, each as (value, standard error) in words."""
    verdict, errors = row["verdict"], row["errors"]
    missing = "Never reached" if row["key"].endswith("mtcp_days") else "No risk"
    percentiles = [
        (
            missing
            if (value := row[name]) is None
            else figure_for(row["key"], value, verdict["guideline"]),
            "" if (error := errors[name]) is None else f"± {figure(error, digits=1)}",
        )
        for name in _PERCENTILES
    ]
    chance = row["chance_above"]
    return {
        "percentiles": percentiles,
        "chance": None
        if chance is None
        else _chance(chance, known(errors["chance_above"]), trials),
        "never": row["chance_no_value"]
        and f"{missing} in {100 * row['chance_no_value']:.3g}% of trials.",
    }


def _chance(chance: float, error: float, trials: int) -> tuple[str, str]:
    edge = math.ceil(3_000 / trials) / 10  # percent: the rule of three
    if chance in (0, 1):
        words = f"Over {100 - edge:g}%" if chance else f"Under {edge:g}%"
        return words, "every trial" if chance else "no trial"
    percent = min(max(100 * chance, 0.1), 99.9)
    return f"{percent:.{0 if 5 <= percent <= 95 else 1}f}%", f"± {figure(100 * error, digits=1)}%"


def _ranking(study: UncertaintyStudy, rows: list[Row], judged: list[Row]) -> Context:
    """The inputs by their share in the leading value, and in others whose shares differ."""
    ranked = [row for row in rows if row["shares"]]
    columns: list[tuple[Verdict, dict[str, SpreadShare]]] = []
    for row in sorted(ranked, key=lambda row: bool(judged) and row is not leading(judged)):
        own = {each["input"]: each for each in row["shares"]}
        if not any(_alike(own, other) for _, other in columns):
            columns.append((row["verdict"], own))
    shown = columns[: _COLUMNS - 1]
    inputs = study["inputs"]
    if shown:
        inputs = sorted(inputs, key=lambda each: -shown[0][1][each["input"]]["share"])
    return {
        "inputs": [
            {**each, "shares": [_share(own[each["input"]]) for _, own in shown]} for each in inputs
        ],
        "columns": [verdict for verdict, _ in shown],
        "others_alike": len(shown) == len(columns) < len(ranked),
    }


def _alike(one: dict[str, SpreadShare], other: dict[str, SpreadShare]) -> bool:
    return all(abs(one[key]["share"] - other[key]["share"]) < 0.005 for key in one)


def _share(row: SpreadShare) -> tuple[str, str]:
    if row["share"] < 0.005:
        return "Under 1%" if row["share"] > 1e-12 else "None", ""
    return f"{row['share']:.0%}", f"± {figure(100 * row['error'], digits=1)}%" * (
        row["error"] > 1e-4
    )


def _break_even(study: BreakEvenStudy | NoStudy, results: Results) -> Iterator[Context]:
    """Tables of a few verdicts each, with the inputs nearest to changing one first."""
    inputs = study["inputs"] if study["status"] == "done" else []
    judged = [v for v in results["verdicts"] if inputs and v["key"] in inputs[0]["verdicts"]]
    for start in range(0, len(judged), _COLUMNS):
        columns = judged[start : start + _COLUMNS]
        rows: list[Context] = [
            {**each, "cells": [_move(each["verdicts"][v["key"]], each["best"]) for v in columns]}
            for each in inputs
        ]
        rows.sort(key=lambda row: round(min(cell["distance"] for cell in row["cells"]), 3))
        yield {"columns": columns, "rows": rows}


def _move(found: Move, best: float) -> Context:
    ways = {"Falls": found["down"], "Rises": found["up"]}
    values = [(way, value) for way, value in ways.items() if value is not None]
    stops = [
        f"No result {side} {figure(stop, best)}"
        for side, stop in (("below", found["stopped_down"]), ("above", found["stopped_up"]))
        if stop is not None and found["status"] != "no_effect"
    ]
    factors = [value / best for _, value in values if min(value, best) > 0]
    return {
        "status": found["status"],
        "moves": [(way, figure(value, best), _factor(value, best)) for way, value in values],
        "stops": stops,
        "distance": min((abs(math.log(f)) for f in factors), default=1e3 if values else math.inf),
    }


def _factor(value: float, best: float) -> str:
    if min(value, best) <= 0:
        return ""
    return f"× {figure(value / best, 1.0)}" if value > best else f"÷ {figure(best / value, 1.0)}"
