"""`taram tree FILE`."""

import argparse
import difflib
import json

from analyses.commands.risk_table import paragraph, printable
from analyses.engine.results import figure
from analyses.engine.results.trees import TreeFindings
from analyses.engine.taram.schema.outcomes import Tree
from analyses.engine.trees.findings import LEADING, findings
from analyses.engine.trees.joint import Joint
from analyses.readers.json_file import read_bytes
from analyses.trees.drafts import Row, SeveralTops, UnreadableTree
from analyses.trees.files import MAX_BYTES, read_trees
from analyses.trees.limits import limited
from taram_site.wording import aligned

HELP = "Quantify a fault tree exactly, with its minimal cut sets and each event's importance."
MOST_LISTED = 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="Open-PSA XML or a table, or - for standard input")
    add("--given", metavar="EVENT", action="append", default=[], help="take this event as true")
    add("--top", metavar="GATE", help="the top event, where the file has several")
    add(
        "--cut-sets",
        metavar="N",
        type=int,
        help=f"count the cut sets and list the leading N (default {LEADING}, or 0 with --json)",
    )
    add("--json", action="store_true", help="print the result as JSON")


def run(args: argparse.Namespace) -> int:
    leading = (0 if args.json else LEADING) if args.cut_sets is None else args.cut_sets
    if not 0 <= leading <= MOST_LISTED:
        raise ValueError(f"--cut-sets must be from 0 to {MOST_LISTED:,}.")
    try:
        draft = read_trees(read_bytes(args.file, MAX_BYTES))
        tree = _with_given(draft.chosen(args.top), args.given)
    except UnreadableTree as error:
        hint = " Choose one with --top." * isinstance(error, SeveralTops)
        raise ValueError(printable(f"{args.file}: {error}{hint}")) from None
    with limited():
        found = findings(Joint([Tree.model_validate(tree)]), leading)
    top = tree["gates"][0]["name"]
    if args.json:
        print(json.dumps({"top": top, **found, "notes": draft.notes}, indent=2, allow_nan=False))
        return 0
    given = f" given {', '.join(found['given'])}" if found["given"] else ""
    sections = [
        paragraph(f"Probability of {top}{given}: {figure(found['probability'], digits=6)}"),
        paragraph(found["summary"]),
        _cut_sets(found) if leading else "",
        _importance(found),
        "\n".join(paragraph(note, "- ") for note in draft.notes),
    ]
    print("\n\n".join(section for section in sections if section))
    return 0


def _with_given(tree: Row, given: list[str]) -> Row:
    events = {row["name"]: row for row in tree["events"]}
    for name in given:
        if name not in events:
            near = difflib.get_close_matches(name, events, 3)
            hint = f" Did you mean {' or '.join(near)}?" if near else ""
            if any(gate["name"] == name for gate in tree["gates"]):
                hint = " It is a gate."
            raise UnreadableTree(f"--given {name}: the tree has no such basic event.{hint}")
        events[name] = {"name": name, "given": True}
    return tree | {"events": list(events.values())}


def _cut_sets(found: TreeFindings) -> str:
    count = found["cut_set_count"]
    rows = [
        (figure(each["p"]), printable(" and ".join(each["events"])) or "Nothing more")
        for each in found["cut_sets"]
    ]
    heading = "Minimal cut sets: " + ("too many to count" if count is None else f"{count:,}")
    return "\n".join([heading, *(aligned([("Probability", "Events"), *rows]) if rows else ())])


def _importance(found: TreeFindings) -> str:
    keys = ("p", "birnbaum", "fussell_vesely", "risk_achievement_worth")
    rows = [
        (printable(row["name"]), *("-" if row[k] is None else figure(row[k]) for k in keys))  # type: ignore[literal-required]
        for row in found["importance"]
    ]
    headings = ("Event", "Probability", "Birnbaum", "Fussell-Vesely", "Risk achievement worth")
    return "\n".join(aligned([headings, *rows])) if rows else ""
