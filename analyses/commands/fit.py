"""`taram fit FILE`: fit a life distribution to a table of `age,status,count`."""

import argparse
import json
import textwrap
from pathlib import Path
from typing import Final, get_args

from analyses.engine.document import UNITS
from analyses.engine.errors import InputError
from analyses.engine.life import NoEstimate, fit
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.life.rank_regression import Direction
from analyses.engine.life.report import B_LIVES, life_report
from analyses.engine.life.result import Method, Model
from analyses.engine.results import Notice, figure, notice
from analyses.engine.results.life import Bounded, FailureType, LifeReport, UnitComparison
from analyses.readers.life_table import LifeTable, UnreadableLifeTable, read_life_table
from fleets.importing import MAX_BYTES, Options, Question
from fleets.importing.flags import flag_for, pairs_of
from fleets.importing.options import ALL_SHEETS
from guidelines.slopes import SLOPES, Slope

HELP = "Fit a life distribution to a table of age,status,count"

_PLOT_FORMATS = (".svg", ".png", ".pdf")
_FLAGS = {"age_unit": "--unit", "b_lives": "--b-life"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="status is failed, suspended or failed_before; count is optional")
    add("--json", action="store_true", help="print the whole report as JSON")
    add("--distribution", choices=get_args(Model), default="weibull")
    add("--method", choices=get_args(Method), help="default: weibayes with a beta, else likelihood")
    slope = parser.add_mutually_exclusive_group()
    slope.add_argument("--beta", type=float, metavar="B", help="a known slope, for Weibayes")
    slope.add_argument("--material", choices=SLOPES, help="Weibayes with the published slope")
    add("--gamma", type=float, metavar="AGE", help="a known failure-free age")
    add("--assumed-failures", type=float, default=ASSUMED_FAILURES, metavar="R",
        help="for Weibayes with no failures (default ln 2; 1 is conservative)")  # fmt: skip
    add("--direction", choices=get_args(Direction), default="y_on_x", help="of rank regression")
    add("--confidence", type=float, default=0.95, metavar="C", help="two-sided (default 0.95)")
    add("--b-life", type=float, action="append", metavar="PERCENT", help="may be repeated")
    add("--horizon", type=float, metavar="AGE", help="forecast failures over this much more age")
    add("--plot", type=Path, metavar="FILE", help="write the probability plot: .svg, .png or .pdf")
    add("--unit", choices=UNITS, help="the unit of age; picks the column where there are several")
    add("--column", action="append", default=[], metavar="FIELD=HEADER", help="name a column")
    add("--sheet", metavar="NAME", help="the sheet to read, or several as A/B")
    add("--all-sheets", dest="sheet", action="store_const", const=ALL_SHEETS, help="combine them")
    add("--status-word", action="append", metavar="WORD=STATUS", help="what a word means")
    add("--failed-as", choices=["flags", "failed", "failed_before"], help="numbers under Failed")
    add("--row", action="append", metavar="N=FATE", help="keep or skip a row")
    add("--heading", action="append", metavar="TEXT=MEANING", help="what text over a column means")
    add("--quotes", choices=["rows", "cell"], help="what a quoted cell of several lines is")
    add("--header-row", type=int, metavar="N", help="the header's row, or 0 for no header")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250")
    add("--decimal-mark", choices=[".", ","], metavar="MARK", help="a point or a comma")


def run(args: argparse.Namespace) -> int:
    if args.plot and args.plot.suffix.lower() not in _PLOT_FORMATS:
        raise ValueError(f"--plot: the name must end in one of {', '.join(_PLOT_FORMATS)}")
    table = _read(args)
    try:
        report = _report(table, args)
    except NoEstimate as error:
        how = " Give --beta or --material for that." if "Weibayes" in str(error) else ""
        raise ValueError(f"{args.file}: {error}{how}") from None
    except InputError as error:
        lines = (f"{_flag(problem.field)}: {problem.message}" for problem in error.problems)
        raise ValueError("\n".join(lines)) from None
    if args.plot:
        from analyses.reports.charts.life import probability_plot_file

        args.plot.write_bytes(probability_plot_file(report, args.plot.suffix[1:].lower()))
    slope = SLOPES.get(args.material)
    whole = {**report, "material": slope._asdict() if slope else None}
    print(json.dumps(whole, indent=2, allow_nan=False) if args.json else _as_text(report, slope))
    return 0


def _flag(option: str) -> str:
    return _FLAGS.get(option, f"--{option.replace('_', '-')}")


def _read(args: argparse.Namespace) -> LifeTable:
    if wrong := [pair for pair in args.column if "=" not in pair]:
        raise ValueError(f"--column {wrong[0]}: write it as FIELD=HEADER")
    named = ("sheet", "header_row", "encoding", "decimal_mark", "failed_as", "quotes")
    pairs = {"columns": "column", "life_words": "status_word", "rows": "row", "headings": "heading"}
    options = Options.from_json(
        {name: getattr(args, name, None) for name in named}
        | {name: pairs_of(name, getattr(args, flag, None)) for name, flag in pairs.items()}
        | {"age_unit": args.unit}
    )
    with args.file.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    try:
        return read_life_table(content, args.file.name, options)
    except UnreadableLifeTable as error:
        lines = [*map(str, error.reading.errors), *map(_asked, error.reading.questions)]
        raise ValueError(f"{args.file}: " + "\n".join(lines)) from None


def _asked(question: Question) -> str:
    option = "unit" if question.option == "age_unit" else question.option
    answers = (f"  {flag_for(option, c.value)}   {c.label}" for c in question.choices)
    return "\n".join([question.text, *answers])


def _report(table: LifeTable, args: argparse.Namespace) -> LifeReport:
    slope, data = SLOPES.get(args.material), table.data
    found = fit(
        data.ages,
        data.failed,
        counts=data.counts,
        failed_before=data.failed_before,
        method=args.method,
        distribution=args.distribution,
        beta=slope.beta if slope else args.beta,
        gamma=args.gamma,
        assumed_failures=args.assumed_failures,
        direction=args.direction,
    )
    report = life_report(
        found,
        unit=table.unit,
        confidence=args.confidence,
        b_lives=args.b_life or B_LIVES,
        horizon=args.horizon,
        by_unit=table.by_unit,
    )
    report["warnings"] += [notice("file", (), "", note) for note in table.notes]
    return report


def _as_text(report: LifeReport, slope: Slope | None) -> str:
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
