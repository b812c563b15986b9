"""`taram fit FILE`: fit a life distribution to a table of `age,status,count`."""

import argparse
import json
from functools import partial
from pathlib import Path
from typing import Any, get_args

from analyses.commands.fit_text import as_text, split_as_text
from analyses.engine.document import UNITS
from analyses.engine.errors import InputError
from analyses.engine.life import NoEstimate
from analyses.engine.life.fitting import fit_data
from analyses.engine.life.known_slope import ASSUMED_FAILURES
from analyses.engine.life.rank_regression import Direction
from analyses.engine.life.report import B_LIVES
from analyses.engine.life.result import Method, Model
from analyses.engine.life.splitting import Kind, table_reports
from analyses.engine.results import notice
from analyses.engine.results.life import LifeReport, Split
from analyses.readers.life_table import LifeTable, UnreadableLifeTable, read_life_table
from fleets.importing import MAX_BYTES, Options, Question
from fleets.importing.flags import flag_for, pairs_of
from fleets.importing.options import ALL_SHEETS
from guidelines.slopes import SLOPES

HELP = "Fit a life distribution to a table of age,status,count"

_PLOT_FORMATS = (".svg", ".png", ".pdf")
_FLAGS = {"age_unit": "--unit", "b_lives": "--b-life", "groups": "--by"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="status is failed, suspended, failed_before, or failed_between "
        "with a from_age column; count is optional")  # fmt: skip
    add("--json", action="store_true", help="print the whole report as JSON")
    add("--distribution", choices=get_args(Model), default="weibull")
    add("--method", choices=get_args(Method), help="default: weibayes with a beta, else likelihood")
    slope = parser.add_mutually_exclusive_group()
    slope.add_argument("--beta", type=float, metavar="B", help="a known slope, for Weibayes")
    slope.add_argument("--material", choices=SLOPES, help="Weibayes with the published slope")
    apart = parser.add_mutually_exclusive_group()
    apart.add_argument(
        "--by", metavar="COLUMN", help="also fit each group, and test if they differ"
    )
    apart.add_argument("--modes", metavar="COLUMN", help="also fit each competing failure mode")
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
        report, split = _reports(table, args)
    except NoEstimate as error:
        how = " Give --beta or --material for that." if "Weibayes" in str(error) else ""
        raise ValueError(f"{args.file}: {error}{how}") from None
    except InputError as error:
        lines = (f"{_flag(problem.field)}: {problem.message}" for problem in error.problems)
        raise ValueError("\n".join(lines)) from None
    if args.plot:
        from analyses.reports.charts.life import probability_plot_file

        args.plot.write_bytes(probability_plot_file(report, args.plot.suffix[1:].lower(), split))
    slope = SLOPES.get(args.material)
    if not args.json:
        print(split_as_text(split, report, slope) if split else as_text(report, slope))
        return 0
    whole: dict[str, Any] = {**report, "material": slope._asdict() if slope else None}
    if split:
        whole[split["kind"]] = split["parts"]
        whole |= {"likelihood_ratio": split["test"], "combined_forecast": split["forecast"]}
    print(json.dumps(whole, indent=2, allow_nan=False))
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
    if kind := _kind(args):
        options = options.answer("columns.group", args.by if kind == "groups" else args.modes)
    with args.file.open("rb") as file:
        content = file.read(MAX_BYTES + 1)
    try:
        return read_life_table(content, args.file.name, options, kind)
    except UnreadableLifeTable as error:
        lines = [*map(str, error.reading.errors), *map(_asked, error.reading.questions)]
        raise ValueError(f"{args.file}: " + "\n".join(lines)) from None


def _asked(question: Question) -> str:
    option = "unit" if question.option == "age_unit" else question.option
    answers = (f"  {flag_for(option, c.value)}   {c.label}" for c in question.choices)
    return "\n".join([question.text, *answers])


def _reports(table: LifeTable, args: argparse.Namespace) -> tuple[LifeReport, Split | None]:
    slope = SLOPES.get(args.material)
    fitter = partial(
        fit_data,
        method=args.method,
        distribution=args.distribution,
        beta=slope.beta if slope else args.beta,
        gamma=args.gamma,
        assumed_failures=args.assumed_failures,
        direction=args.direction,
    )
    report, split = table_reports(
        fitter(table.data),
        table.labels,
        _kind(args),
        fitter,
        by_unit=table.by_unit,
        unit=table.unit,
        confidence=args.confidence,
        b_lives=args.b_life or B_LIVES,
        horizon=args.horizon,
    )
    report["warnings"] += [notice("file", (), "", note) for note in table.notes]
    return report, split


def _kind(args: argparse.Namespace) -> Kind | None:
    if getattr(args, "by", None) is not None:
        return "groups"
    return None if getattr(args, "modes", None) is None else "modes"
