"""`taram compute FILE`."""

import argparse
import json
from collections.abc import Callable
from contextlib import ExitStack
from functools import cache
from typing import Any

from analyses.commands.risk_table import advice_list, paragraph, verdict_table
from analyses.engine import compute, parse
from analyses.engine.results import Results
from analyses.engine.results.time_limits import figure_for
from analyses.readers.json_file import read_json
from analyses.trees.limits import limited

HELP = "Compute an analysis file and set each risk value beside its guideline."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an analysis file, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print the full results as JSON")
    parser.add_argument("--trace", action="store_true", help="also print the working of each value")


def run(args: argparse.Namespace) -> int:
    analysis = parse(read_json(args.file))
    with ExitStack() as stack, limited():
        results = compute(analysis, progress=_progress_bar(stack))
    if args.json:
        print(json.dumps(results, indent=2, allow_nan=False))
        return 0
    sections = [
        paragraph(f"{analysis.title}, as of {analysis.as_of}"),
        verdict_table(results["verdicts"], results["warnings"]),
        advice_list(results["warnings"]),
        *(_working(results) if args.trace else []),
    ]
    print("\n\n".join(section for section in sections if section))
    return 0


def _progress_bar(stack: ExitStack) -> Callable[[int, int], None]:
    """It opens once a simulation reports, and only on a terminal."""

    @cache
    def bar(chunks: int) -> Any:
        from tqdm import tqdm

        shown = tqdm(total=chunks, desc="Simulating", unit="chunk", disable=None, leave=False)
        return stack.enter_context(shown)

    return lambda done, chunks: bar(chunks).update()


def _working(results: Results) -> list[str]:
    sections = []
    for verdict in results["verdicts"]:
        lines = [paragraph(verdict["label"])]
        for step in results["trace"].get(verdict["key"], []):
            value = ""
            if step["value"] is not None:
                value = f" = {figure_for(verdict['key'], step['value'])} {step['unit']}"
            lines.append(paragraph(f"{step['label']} ({step['paragraph']})", "- "))
            lines += [paragraph(line, "    ") for line in (step["formula"], step["filled"] + value)]
        sections.append("\n".join(lines))
    return sections
