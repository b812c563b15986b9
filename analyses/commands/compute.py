"""`taram compute FILE`."""

import argparse
import json

from analyses.commands.risk_table import paragraph, verdict_table, warning_list
from analyses.engine import compute, parse
from analyses.engine.results import Results, figure
from analyses.readers.json_file import read_json

HELP = "Compute an analysis file and set each risk value beside its guideline."


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an analysis file, or - for standard input")
    parser.add_argument("--json", action="store_true", help="print the full results as JSON")
    parser.add_argument("--trace", action="store_true", help="also print the working of each value")


def run(args: argparse.Namespace) -> int:
    analysis = parse(read_json(args.file))
    results = compute(analysis)
    if args.json:
        print(json.dumps(results, indent=2, allow_nan=False))
        return 0
    sections = [
        paragraph(f"{analysis.title}, as of {analysis.as_of}"),
        verdict_table(results["verdicts"]),
        warning_list(results["warnings"]),
        *(_working(results) if args.trace else []),
    ]
    print("\n\n".join(section for section in sections if section))
    return 0


def _working(results: Results) -> list[str]:
    sections = []
    for verdict in results["verdicts"]:
        lines = [paragraph(verdict["label"])]
        for step in results["trace"].get(verdict["key"], []):
            value = "" if step["value"] is None else f" = {figure(step['value'])} {step['unit']}"
            lines.append(paragraph(f"{step['label']} ({step['paragraph']})", "- "))
            lines += [paragraph(line, "    ") for line in (step["formula"], step["filled"] + value)]
        sections.append("\n".join(lines))
    return sections
