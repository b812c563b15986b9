"""The printed values of TC-17/66 tables 3 to 8, and the scenarios that they belong to."""

import csv
from collections import defaultdict

from analyses.engine.wear_out_methods.scenario import even_ages, make_scenario
from tests.support.files import CASES


def report_scenario(ages, found, undiscovered, inspected, **more):
    youngest, oldest = (float(age) for age in ages.split(":"))
    return make_scenario(
        ages=even_ages(youngest, oldest),
        retirement_ages=[70_000] * 1000,
        found=found,
        undiscovered=undiscovered,
        inspected=inspected,
        **more,
    )


def printed():
    """{(ages, found, undiscovered, inspected): {(table, case): value}}"""
    values = defaultdict(dict)
    for name in ("tc-17-66-tables.csv", "tc-17-66-tables-7-8.csv"):
        for row in csv.DictReader((CASES / name).read_text().splitlines()):
            key = row["ages"], int(row["found"]), int(row["undiscovered"]), float(row["inspected"])
            value = row.get("correction_factor") or row["value"]
            values[key][int(row["table"]), row["case"]] = float(value)
    return dict(values)


def simulated(results, table, case):
    if table == 7:
        return results["present"][case]["mean"]
    return results["cases"][case]["sd" if table == 8 else "mean"]
