"""`taram fleet check FILE`: read a fleet list as the upload page would."""

import argparse
import dataclasses
import json
import shlex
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
from taram_site.wording import aligned, counted

HELP = "Read a fleet list as the upload page would, and list its problems"
SHOWN = 20

# The options that take NAME=VALUE, and their flags.
_PAIRS = {"columns": "--column", "finding_words": "--finding-word", "status_words": "--status-word"}
_SWITCHES = {
    ("day_first", "true"): "--day-first",
    ("day_first", "false"): "--month-first",
    ("skip_empty", "true"): "--skip-empty",
    ("skip_empty", "false"): "--keep-empty",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, help="CSV, TSV, xlsx, xls, ods or an HTML table")
    add("--json", action="store_true", help="print airplanes[] and problems[] as JSON")
    add("--findings", action="store_true", help="the file lists inspection results by serial")
    add("--sheet", metavar="NAME", help="the sheet to read")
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
            flag = _SWITCHES[option, value]
            either.add_argument(flag, dest=option, action="store_const", const=value, help=meaning)
    for option, form, meaning in (
        ("columns", "FIELD=HEADER", "the column that gives a field; FIELD= for none"),
        ("finding_words", "WORD=MEANING", "cracked, clean or uninspected"),
        ("status_words", "WORD=MEANING", "in_service or retired"),
    ):
        add(_PAIRS[option], dest=option, action="append", metavar=form, help=meaning)


def run(args: argparse.Namespace) -> int:
    try:
        with args.file.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise UnreadableFile(f"{args.file}: {error.strerror}.") from None
    read = read_findings if args.findings else read_fleet
    reading = read(data, args.file.name, _options(args))
    if args.json:
        print(json.dumps(_as_json(reading), indent=2, allow_nan=False))
    elif reading.ok:
        print(_as_text(reading))
    if not reading.ok:
        lines = [*map(_asked, reading.questions), *_problems(reading)]
        raise UnreadableFile("\n".join([f"{args.file} cannot be imported.", *lines]))
    return 0


def _options(args: argparse.Namespace) -> Options:
    values = {option.name: getattr(args, option.name) for option in dataclasses.fields(Options)}
    for option, flag in _PAIRS.items():
        pairs = values[option] or []
        if wrong := [pair for pair in pairs if "=" not in pair]:
            raise ValueError(f"{flag} {wrong[0]}: Write it as NAME=VALUE.")
        split = str.split if option == "columns" else str.rsplit
        values[option] = dict(split(pair, "=", 1) for pair in pairs)
    return Options.from_json(values)


def _flag(option: str, value: str) -> str:
    name, _, key = option.partition(".")
    if name in _PAIRS:
        return f"{_PAIRS[name]}={shlex.quote(f'{key}={value}')}"
    return _SWITCHES.get((name, value)) or f"--{name.replace('_', '-')} {shlex.quote(value)}"


def _asked(question: Question) -> str:
    choices = (f"  {_flag(question.option, c.value)}   {c.label}" for c in question.choices)
    return "\n".join([f"Question: {question.text}", *choices])


def _problems(reading: Reading) -> list[str]:
    return [f"{problem.severity.capitalize()}: {problem}" for problem in reading.problems]


def _as_json(reading: Reading) -> dict[str, Any]:
    return {
        "ok": reading.ok,
        "airplanes": reading.records,
        "problems": [{"row": p.row} | dataclasses.asdict(p) for p in reading.problems],
        "questions": [dataclasses.asdict(question) for question in reading.questions],
        "columns": [dataclasses.asdict(column) for column in reading.columns],
        "sheets": reading.sheets,
        "age_unit": reading.age_unit,
    }


def _as_text(reading: Reading) -> str:
    records = reading.records
    lines = [f"{reading.name}: {counted(len(records), 'airplane')}", ""]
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


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return ", ".join(value)
    return (
        "yes" if value is True else text_of(round(value, 2) if isinstance(value, float) else value)
    )
