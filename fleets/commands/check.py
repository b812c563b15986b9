"""`taram fleet check FILE`: read a fleet list as the upload page would."""

import argparse
import dataclasses
import json
from pathlib import Path
from typing import Any

from fleets.importing import (
    MAX_BYTES,
    Options,
    Question,
    Reading,
    UnreadableFile,
    read_findings,
    read_fleet,
    text_of,
)
from fleets.importing.flags import PAIRS, SWITCHES, flag_for, pairs_of
from fleets.importing.options import ALL_SHEETS
from fleets.importing.plausibility import against_earlier
from taram_site.wording import aligned, counted, named

HELP = "Read a fleet list as the upload page would, and list its problems"
SHOWN = 20

_AGAINST = {
    "vanished": "This list lacks {} of the previous one.",
    "younger": "The hours or cycles of {} are lower than in the previous list.",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="CSV, TSV, xlsx, xlsb, xls, ods or an HTML table")
    add("--json", action="store_true", help="print airplanes[] and problems[] as JSON")
    add("--findings", action="store_true", help="the file lists inspection results by serial")
    add("--sheet", metavar="NAME", help="the sheet to read, or several as A/B")
    add("--all-sheets", dest="sheet", action="store_const", const=ALL_SHEETS,
        help="combine every sheet that could hold the list")  # fmt: skip
    add("--previous", type=Path, metavar="FILE", help="an earlier list, read with the same flags")
    add("--quotes", choices=["rows", "cell"], help="what a quoted cell of several lines is")
    add("--skip-no-serial", action="store_const", const="true", help="leave out such rows")
    add("--header-row", type=int, metavar="N", help="the header's row, or 0 for no header")
    add("--encoding", metavar="NAME", help="the text encoding, such as cp1250")
    add("--decimal-mark", choices=[".", ","], metavar="MARK", help="a point or a comma")
    add("--as-of", metavar="YYYY-MM-DD", help="the date of the data")
    add("--hours-per-day", type=float, metavar="H", help="estimate missing hours (needs --as-of)")
    add("--cycles-per-day", type=float, metavar="C", help="estimate missing cycles (needs --as-of)")
    add("--age-unit", choices=["hours", "cycles", "days"], help="the unit of ages at inspection")
    add("--repeats", choices=["highest", "first", "last"], help="the row to keep of each serial")
    for option, yes, no in (
        ("day_first", "01/02/2004 is 1 February", "01/02/2004 is 2 January"),
        ("skip_empty", "leave out rows with only a serial", "keep rows with only a serial"),
    ):
        either = parser.add_mutually_exclusive_group()
        for value, meaning in (("true", yes), ("false", no)):
            flag = SWITCHES[option, value]
            either.add_argument(flag, dest=option, action="store_const", const=value, help=meaning)
    for option, form, meaning in (
        ("columns", "FIELD=HEADER", "the column that gives a field; FIELD= for none"),
        ("finding_words", "WORD=MEANING", "cracked, clean or uninspected"),
        ("status_words", "WORD=MEANING", "in_service or retired"),
        ("inspected_words", "WORD=MEANING", "yes or no"),
        ("roles", "HEADER=FIELD", "what a column gives, or unused; several may give findings"),
        ("rows", "N=FATE", "keep, skip, retired, cracked, or such as cracked_above, retired_below"),
        ("statements", "TEXT=MEANING", "what a note or odd value means, as its question offers"),
        (
            "headings",
            "TEXT=MEANING",
            "totals, other, tens, hundreds, thousands, minutes, retired or cracked",
        ),
    ):
        add(PAIRS[option], dest=option, action="append", metavar=form, help=meaning)


def run(args: argparse.Namespace) -> int:
    read, options = read_findings if args.findings else read_fleet, _options(args)
    reading = read(_content(args.file), args.file.name, options)
    if args.previous and reading.ok:
        earlier = read(
            _content(args.previous), args.previous.name, dataclasses.replace(options, rows={})
        )
        if not earlier.ok:
            raise UnreadableFile(f"{args.previous} cannot be read.\n{earlier.obstacles}")
        before, after = (
            {row["serial"].casefold(): row for row in each.records} for each in (earlier, reading)
        )
        for kind, serials in against_earlier(before, after, None).items():
            if serials:
                reading.note(_AGAINST[kind].format(named(serials)))
    if args.json:
        print(json.dumps(reading.as_json(), indent=2, allow_nan=False))
    elif reading.ok:
        print(_as_text(reading))
    if not reading.ok:
        lines = [*map(_asked, reading.questions), *_problems(reading)]
        raise UnreadableFile("\n".join([f"{args.file} cannot be imported.", *lines]))
    return 0


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            return file.read(MAX_BYTES + 1)
    except OSError as error:
        raise UnreadableFile(f"{path}: {error.strerror}.") from None


def _options(args: argparse.Namespace) -> Options:
    names = [option.name for option in dataclasses.fields(Options) if option.name in args]
    values = {name: getattr(args, name) for name in names}
    return Options.from_json(values | {n: pairs_of(n, values[n]) for n in names if n in PAIRS})


def _asked(question: Question) -> str:
    choices = (f"  {flag_for(question.option, c.value)}   {c.label}" for c in question.choices)
    return "\n".join([f"Question: {question.text}", *choices])


def _problems(reading: Reading) -> list[str]:
    return [f"{problem.severity.capitalize()}: {problem}" for problem in reading.problems]


def _as_text(reading: Reading) -> str:
    records = reading.records
    lines = [f"{reading.name}: {counted(len(records), 'airplane')}", _totals(reading.totals), ""]
    used = [[column.header, column.field] for column in reading.columns if column.field]
    lines += aligned([["Column", "Read as"], *used])
    if unused := [column.header for column in reading.columns if not column.field]:
        lines.append(f"Not used: {', '.join(unused)}")
    keys = list(dict.fromkeys(key for record in records[:SHOWN] for key in record))
    rows = [[_shown(record.get(key, "")) for key in keys] for record in records[:SHOWN]]
    lines += ["", *aligned([keys, *rows])]
    if len(records) > SHOWN:
        lines.append(f"and {len(records) - SHOWN:,} more; --json lists them all")
    return "\n".join([*lines, "", *_problems(reading)]).rstrip()


def _totals(totals: dict[str, Any]) -> str:
    keys = ("cracked", "clean", "not_inspected", "retired")
    counts = ", ".join(f"{totals[key]:,} {key.replace('_', ' ')}" for key in keys)
    oldest = [
        f"{each['age']:,.0f} {unit} ({each['serial']})" for unit, each in totals["oldest"].items()
    ]
    return counts + (f"; oldest {' and '.join(oldest)}" if oldest else "")


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(value)
    return (
        "yes" if value is True else text_of(round(value, 2) if isinstance(value, float) else value)
    )
