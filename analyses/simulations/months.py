"""A stored simulation's month-by-month counts, as a table to read and as a file."""

import math

from analyses.engine.caam.assessment import run_of
from analyses.engine.results import CaamResults
from analyses.engine.results.caam import Quantity, SimulatedRun
from fleets.importing import write_csv

QUANTITIES: dict[Quantity, str] = {
    "events": "Base events",
    "cracks_found": "Cracks found",
    "inspections": "Inspections",
    "shop_visits": "Shop visits",
    "added_shop_visits": "Of which added",
    "parts_needed": "Parts needed",
}
# Closing months with less than this of everything get no row. The total still counts them.
_NEGLIGIBLE = 1e-6
# A mean, and its standard error where that is known.
Cell = tuple[float, float | None]


def table(run: SimulatedRun) -> list[tuple[str, list[Cell]]]:
    """The first year by month, later years summed, and the total.

    Months are not independent, so their standard errors give none for a year.
    """
    monthly = [run["monthly"][key] for key in QUANTITIES]
    busiest = map(max, *(q["mean"] for q in monthly))
    last = max((month for month, most in enumerate(busiest, 1) if most > _NEGLIGIBLE), default=1)
    rows: list[tuple[str, list[Cell]]] = [
        (f"Month {n + 1}", [(q["mean"][n], q["standard_error"][n]) for q in monthly])
        for n in range(min(last, 12))
    ]
    rows += [
        (f"Year {n // 12 + 1}", [(math.fsum(q["mean"][n : n + 12]), None) for q in monthly])
        for n in range(12, last, 12)
    ]
    totals = [run["totals"][key] for key in QUANTITIES]
    return [*rows, ("Total", [(q["mean"], q["standard_error"]) for q in totals])]


def as_csv(results: CaamResults) -> bytes:
    """Every program and month, unrounded."""
    headers = [name for key in QUANTITIES for name in (key, f"{key}_standard_error")]
    rows: list[list[object]] = [["program", "role", "month", *headers]]
    for program in results["programs"]:
        monthly = run_of(results, program)["monthly"]
        columns = [
            c for k in QUANTITIES for c in (monthly[k]["mean"], monthly[k]["standard_error"])
        ]
        for month, values in enumerate(zip(*columns, strict=True), 1):
            rows.append([program["name"], program["role"], month, *values])
    return write_csv(rows)
