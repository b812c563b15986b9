"""Fuzz the file readers and the number and date parsers for a bounded time.

    python -m tests.fuzz.fuzz_import [SECONDS_EACH] [SEED]

Prints each kind of fault once, with the seed that makes it again, and exits 1 if there was any.
"""

import contextlib
import datetime
import io
import json
import math
import random
import struct
import sys
import time
import traceback
import zipfile
from pathlib import Path

from analyses.trees.drafts import UnreadableTree
from analyses.trees.files import read_trees
from analyses.trees.outline import read_outline, write_outline
from fleets.importing import Options, read_findings, read_fleet
from fleets.importing.dates import parse_date
from fleets.importing.quantities import parse_quantity
from taram_site.numbers import parse_number, show_number
from tests.analyses.trees import test_readers as trees

FILES = Path(__file__).parents[1] / "fleets" / "importing" / "files"
CSV = (
    "MSN,Reg,Model,Delivered,Year built,TSN,CSN,FH/day,Retired,Finding,CSN at inspection,Growth\n"
    '0042,N1,Série 1,13/02/2004,2003,"41,250.5",20100,8:15,no,cracked,19000,300\n'
    "A-7,N2,200,,1999,12:30,7,7.5,2020-01-01,clean,5,\n"
    "9,N3,200,1/2/04,,1.234,1,1,,,,\nTotal,,,,,5,5\n"
)
HTML = "<table>{}</table>".format(
    "".join("<tr><td>" + line.replace(",", "</td><td rowspan=1>") for line in CSV.splitlines())
)
PIECES = [
    *"0123456789" * 3,
    *".,:/-+eE%^ x×'\"()<>;\t\n\r\x00\u00a0−²⁻½٣９_=#?\ufeff\x85",
    *(
        "000",
        "2004",
        "9" * 30,
        "9" * 5000,
        " in ",
        "10^",
        "nan",
        "inf",
        "Feb",
        "T00:00",
        "h",
        "None",
    ),
    *("Total", "serial", "Status", "cracked", "retired", "<table>", "<![", "&#", "colspan=999"),
]


def noise(rng):
    return "".join(rng.choices(PIECES, k=rng.randint(0, 8)))


def mutated(rng, data):
    data = bytearray(data)
    for _ in range(rng.randint(1, 5)):
        at = rng.randrange(len(data) + 1)
        piece = rng.choice(
            [noise(rng).encode(), rng.choice(PIECES).encode(), rng.randbytes(1), b""]
        )
        data[at : at + rng.choice([0, 1, 4, len(piece)])] = piece
    return bytes(data)


def check_file(rng, data):
    """Nothing is raised, every choice offered is accepted, and records are fit for the engine."""
    from analyses.engine.roster import _ROWS

    options = Options(as_of=datetime.date(2025, 1, 1), hours_per_day=rng.choice([None, 8]))
    reader = rng.choice([read_fleet, read_fleet, read_findings])
    for _ in range(3):
        reading = reader(data, "fuzz", options)
        for question in reading.questions:
            options = options.answer(question.option, rng.choice(question.choices).value)
        if not reading.questions:
            break
    assert reading.ok == bool(reading.records)
    stored = json.dumps([reading.records, options.to_json()], allow_nan=False, ensure_ascii=False)
    assert "\\u0000" not in stored
    (stored + reading.obstacles).encode()
    _ROWS.validate_python(reading.records)


def typed_numbers(rng):
    value = struct.unpack("d", rng.randbytes(8))[0]
    with contextlib.suppress(ValueError):
        value = parse_number(noise(rng))
        assert math.isfinite(value)
    if math.isfinite(value):
        assert parse_number(show_number(value)) == value


def cells(rng):
    for parse in (lambda text: parse_quantity(text, "hours"), lambda text: parse_date(text, 2025)):
        try:
            parse(noise(rng))
        except ValueError as error:
            assert str(error)[0].isupper() and str(error).endswith("."), "not our message"


def spelled_fleets(rng):
    """A known fleet in a random locale reads exactly, or is asked about and then reads exactly."""
    mark, group = rng.choice([(".", ","), (",", "."), (",", " "), (".", ""), (",", "")])
    form = rng.choice(["%d/%m/%Y", "%m/%d/%Y", "%d.%m.%y", "%m-%d-%y", "%d-%b-%y", "%Y%m%d"])
    places, separator = rng.randint(0, 3), rng.choice(",;\t")
    lines, fleet = [["MSN", "Delivered", "TSN", "CSN"]], []
    for serial in range(rng.randint(1, 6)):
        day = datetime.date(1960, 1, 1) + datetime.timedelta(rng.randrange(23000))
        hours, cycles = round(10 ** rng.uniform(0, 5), places), int(10 ** rng.uniform(0, 5))
        fleet.append([f"{serial:03}", day.isoformat(), hours, cycles])
        local = {ord(","): group, ord("."): mark}
        ages = (f"{hours:,.{places}f}".translate(local), f"{cycles:,}".translate(local))
        lines.append([f"{serial:03}", day.strftime(form), *ages])
    data = "\n".join(separator.join(f'"{cell}"' for cell in line) for line in lines).encode()
    options = Options(as_of=datetime.date(2025, 1, 1))
    truth = {"decimal_mark": mark, "day_first": str(form.startswith("%d"))}
    for question in read_fleet(data, "fuzz", options).questions:
        options = options.answer(question.option, truth[question.option])
    assert [list(r.values()) for r in read_fleet(data, "fuzz", options).records] == fleet, data


def text_files(rng):
    check_file(rng, mutated(rng, CSV.encode(rng.choice(["utf-8", "utf-8", "cp1252", "utf-16"]))))


def html_files(rng):
    check_file(rng, mutated(rng, HTML.encode()))


def workbooks(rng):
    data = rng.choice(sorted(FILES.iterdir())).read_bytes()
    if not data.startswith(b"PK") or rng.random() < 0.1:
        return check_file(rng, mutated(rng, data))
    source, out = zipfile.ZipFile(io.BytesIO(data)), io.BytesIO()
    parts = [name for name in source.namelist() if name.startswith(("xl/", "content"))]
    victim = rng.choice(parts)
    with zipfile.ZipFile(out, "w") as packed:
        for name in source.namelist():
            part = source.read(name)
            packed.writestr(name, with_other_digits(rng, part) if name == victim else part)
    return check_file(rng, out.getvalue())


def with_other_digits(rng, xml):
    """Well-formed XML gets further into a reader than noise does."""
    digits = [at for at, byte in enumerate(xml) if 48 <= byte <= 57]
    if not digits or rng.random() < 0.2:
        return mutated(rng, xml)
    at = rng.choice(digits[len(digits) // 3 :])
    return xml[:at] + rng.choice([b"0", b"-1", b"999999", b"9" * 12, b"e999", b""]) + xml[at + 1 :]


def fault_trees(rng):
    with contextlib.suppress(UnreadableTree):
        if rng.random() < 0.4:
            tree = read_outline(mutated(rng, trees.OUTLINE.encode()).decode(errors="replace"))
        else:
            tree = read_trees(mutated(rng, rng.choice([trees.XML, trees.TABLE]).encode())).chosen(
                None
            )
        outline = write_outline(tree)
        assert write_outline(read_outline(outline)) == outline


TARGETS = (typed_numbers, cells, spelled_fleets, text_files, html_files, workbooks, fault_trees)


def main(seconds=20.0, first_seed=0):
    faults = set()
    for target in TARGETS:
        seed, end = int(first_seed), time.monotonic() + seconds
        while time.monotonic() < end:
            try:
                target(random.Random(seed))
            except Exception as error:
                frame = traceback.extract_tb(error.__traceback__)[-1]
                if (kind := (type(error), frame.filename, frame.lineno)) not in faults:
                    faults.add(kind)
                    print(f"{target.__name__}, seed {seed}: {frame.name}: {error!r:.400}")
            seed += 1
        print(f"{target.__name__}: {seed - int(first_seed):,} inputs", flush=True)
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*map(float, sys.argv[1:])))
