"""Time to export the largest wear-out fleet that a spreadsheet holds."""

import time

from analyses.engine import compute, parse
from analyses.reports.spreadsheet.workbook import MAX_AIRPLANES, Cover, workbook
from tests.support.taram_files import airplane, listed, program, wear_out


def run():
    airplanes = [airplane(str(n), 1_000 + 3 * n) for n in range(MAX_AIRPLANES)]
    airplanes[-1]["finding"] = "cracked"
    life, control = {"unit": "cycles", "beta": 4}, program(threshold=20_000)
    analysis = parse(wear_out(listed(*airplanes), life=life, control_program=control))
    results = compute(analysis, studies=False)
    start = time.perf_counter()
    content = workbook(analysis, results, Cover("DRAFT", "Benchmark"))
    seconds = time.perf_counter() - start
    what = f"Spreadsheet of {MAX_AIRPLANES:,} airplanes, wear-out"
    measured = f"{seconds:.1f} s, {len(content) / 1e6:.1f} MB"
    return [(what, measured)]
