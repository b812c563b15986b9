"""`taram study`: one scenario of the Monte Carlo study of DOT/FAA/TC-17/66, section 5.1."""

import argparse
import json
import math
from pathlib import Path
from typing import Any

from analyses.engine.errors import InputError, Problem
from analyses.engine.results import figure
from analyses.engine.results.wear_out import MethodStudy
from analyses.engine.wear_out_methods.scenario import Scenario, even_ages, make_scenario
from analyses.engine.wear_out_methods.study import merge, plan, run_chunk
from taram_site.wording import aligned

HELP = "Run one scenario of the DOT/FAA/TC-17/66 study of six wear-out methods"

_RETIREMENT_AGE = 70_000.0
# The options that set the field of `Scenario` with the same name.
_SETTINGS: dict[str, tuple[type, str]] = {
    "found": (int, "cracks of moderate size or larger that were found first"),
    "undiscovered": (int, "cracks of moderate size that exist but were not found"),
    "inspected": (float, "share of the fleet inspected, from 0 to 1, with those found cracked"),
    "beta": (float, "Weibull shape (4)"),
    "detectable_to_moderate": (float, "growth time from detectable to moderate size (7500)"),
    "moderate_to_accident": (float, "growth time from moderate to accident size (7500)"),
    "trials": (int, "simulated fleets (10000)"),
    "seed": (int, "seed of the random numbers (1)"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    source("--ages", metavar="YOUNGEST:OLDEST", help="evenly spaced ages, such as 50:50000")
    source("--fleet", type=Path, metavar="FILE", help="the ages and findings of a fleet list")
    source("--analysis", type=Path, metavar="FILE", help="the fleet and life model of an analysis")
    add = parser.add_argument
    add("--airplanes", type=int, metavar="N", help="fleet size, with --ages (1000)")
    add("--unit", choices=["cycles", "hours"], help="the ages to read, with --fleet (cycles)")
    add("--retirement", type=float, metavar="AGE", help="retirement age (70000 with --ages)")
    for key, (kind, meaning) in _SETTINGS.items():
        add(_flag(key), type=kind, metavar="N" if kind is int else "X", help=meaning)
    add("--present", action="store_true", help="also judge the estimate of cracks present today")
    add("--json", action="store_true", help="print the results as JSON")


def run(args: argparse.Namespace) -> int:
    from tqdm import tqdm

    try:
        scenario = _scenario(args)
        numbers = plan(scenario)
    except InputError as error:
        raise ValueError("\n".join(_placed(each, args) for each in error.problems)) from None
    # `disable=None` shows progress only on a terminal.
    progress = tqdm(numbers, desc="Simulating", unit="chunk", disable=None, leave=False)
    results = merge(scenario, (run_chunk(scenario, number) for number in progress))
    print(json.dumps(results, indent=2, allow_nan=False) if args.json else _as_text(results))
    return 0


def _scenario(args: argparse.Namespace) -> Scenario:
    for key, fits, where in (
        ("airplanes", args.ages, "--ages"),
        ("unit", args.fleet, "--fleet"),
        ("retirement", not args.analysis, "--ages or --fleet"),
    ):
        if getattr(args, key) is not None and not fits:
            raise ValueError(f"--{key}: Applies only with {where}.")
    given = {key: value for key in _SETTINGS if (value := getattr(args, key)) is not None}
    given["present"] = args.present
    if args.retirement is not None and not 0 < args.retirement <= 1e9:
        raise ValueError("--retirement: Must be above 0 and at most 1E9.")
    if args.analysis:
        return _of_analysis(args.analysis, given)
    return make_scenario(**(_of_list(args) if args.fleet else _evenly_spaced(args)) | given)


def _evenly_spaced(args: argparse.Namespace) -> dict[str, Any]:
    try:
        youngest, oldest = (float(age) for age in args.ages.split(":"))
    except ValueError:
        youngest = oldest = math.nan
    if not 0 <= youngest <= oldest <= 1e9:
        raise ValueError(f"--ages: Write YOUNGEST:OLDEST, such as 50:50000, not {args.ages!r}.")
    ages = even_ages(youngest, oldest, 1000 if args.airplanes is None else args.airplanes)
    return {"ages": ages, "retirement_ages": [args.retirement or _RETIREMENT_AGE] * len(ages)}


def _of_list(args: argparse.Namespace) -> dict[str, Any]:
    from fleets.importing import MAX_BYTES, read_fleet

    if args.retirement is None:
        raise ValueError("--retirement: Give the age at which this fleet's airplanes retire.")
    with args.fleet.open("rb") as file:
        reading = read_fleet(file.read(MAX_BYTES + 1), args.fleet.name)
    if not reading.ok:
        raise ValueError(f"{args.fleet} cannot be read.\n{reading.obstacles}")
    unit, rows = args.unit or "cycles", reading.records
    if absent := [row["serial"] for row in rows if unit not in row]:
        raise ValueError(f"{args.fleet}: No total {unit} for {len(absent):,}, first {absent[0]}.")
    values: dict[str, Any] = {
        "ages": [row[unit] for row in rows],
        "retirement_ages": [row[unit] if row.get("retired") else args.retirement for row in rows],
    }
    if findings := [row["finding"] for row in rows if row.get("finding")]:
        values |= {"found": findings.count("cracked"), "inspected": len(findings) / len(rows)}
    return values


def _of_analysis(path: Path, given: dict[str, Any]) -> Scenario:
    from analyses.engine import parse
    from analyses.engine.wear_out_methods.own_fleet import scenario_from_analysis
    from analyses.readers.json_file import read_json

    if "undiscovered" not in given:
        raise ValueError("--undiscovered: This value is required.")
    return scenario_from_analysis(parse(read_json(str(path))), **given)


def _flag(key: str) -> str:
    return "--" + key.replace("_", "-")


def _placed(problem: Problem, args: argparse.Namespace) -> str:
    """A fault at the option, or at the place in the file, that can mend it."""
    key = str(problem.path[0]) if problem.path else ""
    file = args.fleet or args.analysis
    if key == "retirement_ages" and not args.analysis:
        return f"--retirement: {problem.message}"
    if key in _SETTINGS or not file:
        return f"{_flag(key)}: {problem.message}"
    return f"{file}: {problem}"


def _as_text(results: MethodStudy) -> str:
    given = results["scenario"]
    header = ["Case", "Method", "Counts cracks of", "Mean", "SD", "Standard error"]
    rows = [header + ["Present today"] * ("present" in results)]
    for number, case in results["cases"].items():
        values = [_shown(value) for value in (case["mean"], case["sd"], case["standard_error"])]
        if "present" in results:
            values.append(_shown(results["present"][number]["mean"]))
        rows.append([number, case["name"], case["counts"], *values])
    lines = [
        f"{given['airplanes']:,} airplanes aged {given['youngest']:,.0f} to {given['oldest']:,.0f},"
        f" of which {given['inspected_airplanes']:,} inspected",
        f"Cracks: {given['found']} found, {given['undiscovered']} undiscovered; "
        f"beta {given['beta']:g}; growth {given['detectable_to_moderate']:,g} to moderate size, "
        f"then {given['moderate_to_accident']:,g} to accident size",
        f"{given['trials']:,} trials, seed {given['seed']}",
        "",
        *aligned(rows),
        "",
        "Correction factor = actual DA / predicted DA. Above 1, the case predicts too few cracks.",
    ]
    return "\n".join(lines)


def _shown(value: float | None) -> str:
    """Three decimals, as the report's tables have."""
    if value is None:
        return "none"
    return f"{value:.3f}" if 0.0005 <= value < 1000 else figure(value)
