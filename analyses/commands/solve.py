"""`taram solve FILE`."""

import argparse
import json
from typing import Any

from analyses.commands.risk_table import advice_list, paragraph, verdict_table
from analyses.engine import solve
from analyses.engine.results.caam import Action
from analyses.engine.taram.what_if.design import Unknown
from analyses.readers.json_file import read_json
from analyses.trees.limits import limited

HELP = (
    "Find the longest compliance time or inspection interval, or the highest threshold, within "
    "the fleet guideline. For an engine, find the latest deadline of a removal or an inspection."
)

_SHOWN = {"limit": "At that ceiling", "none": "With it at 0"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="an analysis file, or - for standard input")
    unknown = parser.add_mutually_exclusive_group()
    unknown.add_argument(
        "--threshold", action="store_true", help="solve for the threshold of a wear-out program"
    )
    unknown.add_argument(
        "--interval", action="store_true", help="solve for the interval of repeat inspections"
    )
    unknown.add_argument(
        "--inspection", action="store_true", help="solve for an engine's first on-wing inspection"
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    document = read_json(args.file)
    unknown: Unknown | Action = "threshold" if args.threshold else "compliance_days"
    if getattr(args, "inspection", False):
        unknown = "inspection"
    if getattr(args, "interval", False):
        unknown = "interval"
        _allow_missing(document, ("control_program", "inspection"), interval=1_000)
    elif not args.threshold:
        _allow_missing(document, ("control_program",), compliance_days=0)
    with limited():
        found = solve(document, unknown)
    if args.json:
        print(json.dumps(found, indent=2, allow_nan=False))
        return 0
    shown = _SHOWN | ({"none": "At that interval"} if unknown == "interval" else {})
    sections = [
        paragraph(found["message"]),
        shown.get(found["status"], "With the program as it stands") + ":",
        verdict_table(found["program"]["verdicts"], found["warnings"]),
        advice_list(found["warnings"]),
    ]
    print("\n\n".join(section for section in sections if section))
    return 0


def _allow_missing(document: Any, path: tuple[str, ...], **value: float) -> None:
    """The file need not give the value that is being asked for."""
    for key in path:
        document = document.get(key) if isinstance(document, dict) else None
    if isinstance(document, dict):
        document.update(value | document)
