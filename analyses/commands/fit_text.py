"""The report of `taram fit` as readable tables."""

import textwrap
from typing import Final, cast

from analyses.engine.results import Notice, figure
from analyses.engine.results.life import (
    Bounded,
    FailuresAhead,
    FailureType,
    LifeReport,
    NoFit,
    Split,
    UnitComparison,
)
from guidelines.slopes import Slope


def split_as_text(split: Split, pooled: LifeReport, slope: Slope | None) -> str:
    """The conclusion first, then each part's own report, then the pooled one."""
    noun = "Group" if split["kind"] == "groups" else "Mode"
    names = [row["name"] for row in pooled["parameters"]]
    ahead = ["Forecast", f"{pooled['confidence'] * 100:g}% interval"] if pooled["forecast"] else []
    ahead += ["If pooled"] if ahead and split["kind"] == "groups" else []
    rows = [[noun, "Failures", *names, *ahead]]
    rows += [_summary(name, part, len(names)) for name, part in split["parts"].items()]
    if split["forecast"]:
        rows.append(["Together", *[""] * (len(names) + 1), *_forecast(split["forecast"])])
    rows.append(_summary("Pooled", pooled, len(names)))
    width = len(rows[0])
    lines = _right_aligned([(row + [""] * width)[:width] for row in rows])
    if test := split["test"]:
        lines += ["", textwrap.fill(test["message"], 100)]
    for name, part in split["parts"].items():
        text = cast(NoFit, part).get("no_estimate") or as_text(cast(LifeReport, part), slope)
        lines += ["", f"== {noun} {name} ==", text]
    return "\n".join([*lines, "", "== Pooled ==", as_text(pooled, slope)])


def _summary(name: str, part: LifeReport | NoFit, parameters: int) -> list[str]:
    failures = f"{sum(part['counts'].values()) - part['counts']['suspended']:,}"
    if "no_estimate" in part:
        return [name, failures, *["none"] * parameters]
    report = cast(LifeReport, part)
    values = [_shown(row["value"]) for row in report["parameters"]]
    return [name, failures, *values, *(_forecast(report["forecast"]) if report["forecast"] else ())]


def _forecast(forecast: FailuresAhead) -> list[str]:
    interval = f"{forecast['lower']:,} to {forecast['upper']:,}" if "lower" in forecast else ""
    return [_shown(forecast["failures"]), interval, _shown(forecast.get("if_pooled"), "")]


def as_text(report: LifeReport, slope: Slope | None) -> str:
    counts = (f"{n:,} {kind.replace('_', ' ')}" for kind, n in report["counts"].items() if n)
    unit = f"; ages in {report['unit']}" if report["unit"] else ""
    lines = [report["title"], f"{', '.join(counts)}{unit}"]
    if slope:
        lines.append(f"{slope.label}: beta {slope.beta:g} ({slope.citation})")
    level = f"{report['confidence'] * 100:g}%"
    rows = [["", "Value", f"Lower {level}", f"Upper {level}", "Standard error"]]
    for row in report["parameters"]:
        name = row["name"] + " (given)" * row["given"]
        rows.append([name, _shown(row["value"]), *_limits(row), _shown(row["standard_error"], "")])
    for life in report["b_lives"]:
        rows.append([f"B{life['percent']:g} life", _shown(life["age"]), *_limits(life), ""])
    lines += ["", *_right_aligned(rows), "", *_findings(report)]
    if comparison := report["unit_comparison"]:
        lines += ["", *_comparison(comparison)]
    if report["warnings"]:
        lines += ["", *(_cited(warning, "Note: ") for warning in report["warnings"])]
    return "\n".join(lines)


def _findings(report: LifeReport) -> list[str]:
    risk = report["present_risk"]
    lines = [
        f"Present risk: {figure(risk['expected'])} failures expected by now, {risk['observed']:,}"
        " seen. (TC-17/66 A.5.1)"
    ]
    if forecast := report["forecast"]:
        span = f"{_shown(forecast['horizon'])} {report['unit'] or 'of age'}"
        lines.append(f"Failures expected in the next {span}: {_shown(forecast['failures'])}")
        if interval := _forecast(forecast)[1]:
            exact = ", with beta taken as exact" * (report["method"] == "weibayes")
            lines.append(f"{report['confidence'] * 100:g}% prediction interval{exact}: {interval}")
    if report["r_squared"] is not None:
        lines.append(f"r² of the probability plot: {report['r_squared']:.3f}")
    if report["failure_type"]:
        lines.append(_cited(report["failure_type"]))
    return lines


def _comparison(comparison: UnitComparison) -> list[str]:
    keys: Final = ("beta", "lower", "upper", "eta", "r_squared")
    rows = [[row["unit"], *(_shown(row[key], "") for key in keys)] for row in comparison["fits"]]
    header = ["Weibull in", "beta", "Lower", "Upper", "eta", "r²"]
    return [*(_right_aligned([header, *rows]) if rows else []), _cited(comparison)]


def _cited(notice: Notice | UnitComparison | FailureType, prefix: str = "") -> str:
    paragraph = f" ({notice['paragraph']})" if notice["paragraph"] else ""
    return textwrap.fill(prefix + notice["message"] + paragraph, 100, subsequent_indent="  ")


def _shown(value: float | None, absent: str = "infinite") -> str:
    return absent if value is None else figure(value, digits=5)


def _limits(row: Bounded) -> list[str]:
    if not row["has_bounds"]:
        return ["", ""]
    return [_shown(row["lower"], "unbounded"), _shown(row["upper"], "unbounded")]


def _right_aligned(rows: list[list[str]]) -> list[str]:
    first, *widths = (max(map(len, column)) for column in zip(*rows, strict=True))
    return [
        "  ".join([row[0].ljust(first), *map(str.rjust, row[1:], widths)]).rstrip() for row in rows
    ]
