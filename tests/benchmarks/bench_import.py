"""Import: time and memory against fleet size, and how soon a file past a limit is refused."""

import io
import time
import tracemalloc
import zipfile

import openpyxl

from fleets.importing import MAX_AIRPLANES, read_fleet

HEADER = ["MSN", "Registration", "Delivered", "TSN", "CSN", "Finding"]
LARGE = MAX_AIRPLANES
SMALL = LARGE // 10


def rows(count):
    yield HEADER
    for n in range(count):
        delivered = f"{1990 + n % 30}-{1 + n % 11:02}-{1 + n % 28:02}"
        finding = "clean" if n % 20 == 0 else ""
        yield [f"{n:06}", f"N{n}", delivered, n % 30_011 + 900.5, n % 20_011 + 300, finding]


def as_csv(count):
    return "\n".join(",".join(map(str, row)) for row in rows(count)).encode()


def as_xlsx(count):
    """The sheet's XML is written directly, because openpyxl takes far longer than the import."""

    def cell(place, value):
        if isinstance(value, str):
            return f'<c r="{place}" t="inlineStr"><is><t>{value}</t></is></c>'
        return f'<c r="{place}"><v>{value}</v></c>'

    body = "".join(
        f'<row r="{n}">' + "".join(map(cell, [f"{c}{n}" for c in "ABCDEF"], row)) + "</row>"
        for n, row in enumerate(rows(count), 1)
    )
    sheet = f"<worksheet><sheetData>{body}</sheetData></worksheet>"
    source, out = zipfile.ZipFile(io.BytesIO(one_cell("A1"))), io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name in source.namelist():
            packed.writestr(name, sheet if name.endswith("sheet1.xml") else source.read(name))
    return out.getvalue()


def one_cell(address):
    book, out = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active[address] = "serial"
    book.save(out)
    return out.getvalue()


def seconds(data, airplanes, repeats=2):
    best = float("inf")
    for _ in range(repeats):
        start = time.perf_counter()
        found = len(read_fleet(data, "fleet").records)
        best = min(best, time.perf_counter() - start)
        assert found == airplanes
    return best


def megabytes(data):
    tracemalloc.start()
    read_fleet(data, "fleet")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def scaling(what, small, large, unit):
    measured = f"{large / small:.1f} times ({small:.2f} to {large:.2f} {unit})"
    return f"{what}, {SMALL:,} to {LARGE:,} airplanes", measured


def run():
    results = []
    for kind, write in (("CSV", as_csv), ("xlsx", as_xlsx)):
        small, large = seconds(write(SMALL), SMALL), seconds(write(LARGE), LARGE)
        results.append(scaling(f"Import time, {kind}", small, large, "s"))
    memory = megabytes(as_csv(SMALL)), megabytes(as_csv(LARGE))
    results.append(scaling("Import memory, CSV", *memory, "MB"))
    for what, data in (
        ("a CSV of 1,000,000 rows", as_csv(1_000_000)),
        ("an xlsx of 260,000 rows", as_xlsx(260_000)),
        ("a sheet with one cell at XFD1048576", one_cell("XFD1048576")),
    ):
        taken = seconds(data, 0, repeats=1)
        results.append((f"Refusing {what}", f"{taken:.2f} s"))
    return results
