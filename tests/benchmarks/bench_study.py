"""The Monte Carlo study against all of TC-17/66 tables 3 to 8, and against a plain loop.

`python -m tests.benchmarks.bench_study` also lists the values that are more than 5% off.
"""

import statistics
import time
from functools import cache

from analyses.engine.wear_out_methods.study import run_study
from tests.analyses.engine.wear_out_methods import plain_study
from tests.analyses.engine.wear_out_methods.printed_tables import (
    printed,
    report_scenario,
    simulated,
)


@cache
def comparison():
    """(table, scenario, case, printed, simulated) for each printed value, at 10,000 trials."""
    rows = []
    for key, values in printed().items():
        results = run_study(report_scenario(*key, present=(7, "1") in values))
        rows += [
            (table, key, case, value, simulated(results, table, case))
            for (table, case), value in values.items()
        ]
    return rows


def agreement(name, tables):
    deviations = [abs(ours / value - 1) for t, _, _, value, ours in comparison() if t in tables]
    close = sum(deviation <= 0.05 for deviation in deviations)
    median = statistics.median(deviations)
    return [
        (
            f"Study, TC-17/66 {name}: values within 5%",
            f"{close} of {len(deviations)} ({close / len(deviations):.1%})",
        ),
        (f"Study, TC-17/66 {name}: median deviation", f"{median:.2%}"),
    ]


def seconds(function, seed):
    """Each run has its own seed, so that it reuses no tables from the one before."""
    scenario = report_scenario("50:50000", 3, 3, 0.05, seed=seed)
    start = time.process_time()
    function(scenario)
    return time.process_time() - start


def speed():
    engine = min(seconds(run_study, seed) for seed in range(3))
    loop = min(seconds(plain_study.run, seed) for seed in range(3))
    return (
        "Study, 10,000 trials of 1,000 airplanes, against one NumPy pass per trial",
        f"{loop / engine:.1f} times as fast ({engine:.2f} s against {loop:.2f} s)",
    )


def run():
    return [
        *agreement("tables 3 to 6", {3, 4, 5, 6}),
        *agreement("table 7", {7}),
        *agreement("table 8", {8}),
        speed(),
    ]


if __name__ == "__main__":
    for line in run():
        print(*line, sep=" | ")
    for table, key, case, value, ours in sorted(comparison()):
        if abs(ours / value - 1) > 0.05:
            print(f"table {table} {key} case {case}: {value} printed, {ours:.3f} here")
