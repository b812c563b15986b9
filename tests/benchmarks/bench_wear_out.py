"""A whole wear-out computation: the fit, three forecasts, both hazards and MTCP, with its working.

The comparison with SurPyval needs the `benchmark` extra.
"""

import datetime
import importlib.util
import time
import tracemalloc
from functools import partial

import numpy as np

from analyses.engine import compute, parse
from analyses.engine.taram.life_model import normalized_ages
from tests.support.taram_files import listed, program, wear_out

LIFE = {"unit": "cycles", "beta": 4, "growth_from_found": 5000, "growth_from_detectable": 12_000}


def records(size):
    """Airplanes up to 30 years old, one in a hundred of them cracked and one in ten found clean."""
    random = np.random.default_rng(1)
    ages, per_day = random.integers(100, 11_000, size).tolist(), random.uniform(1, 5, size).tolist()
    return [
        {
            "serial": f"S{n}",
            "delivered": str(datetime.date(2026, 1, 1) - datetime.timedelta(days)),
            "hours": round(days * cycles * 2.5) // 2 * 2,  # 99,999 would be asked about.
            "cycles": round(days * cycles),
            "hours_per_day": cycles * 2.5,
            "cycles_per_day": cycles,
            "finding": "cracked" if n % 100 == 0 else "clean" if n % 10 == 0 else None,
        }
        for n, (days, cycles) in enumerate(zip(ages, per_day, strict=True))
    ]


def document(airplanes):
    fleet = listed(airplanes=airplanes)
    return wear_out(fleet, life=LIFE, not_detected=0.001, control_program=program(threshold=30_000))


def best_time(function):
    """The least processor time of three runs, or of as many as fit in a second."""
    times, end = [], time.perf_counter() + 1
    while len(times) < 3 or time.perf_counter() < end:
        start = time.process_time()
        function()
        times.append(time.process_time() - start)
    return min(times)


def peak_memory(function):
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def against_surpyval():
    what = "Wear-out computation, 10,000 airplanes"
    analysis = parse(document(records(10_000)))
    ours = best_time(lambda: compute(analysis, studies=False))
    if importlib.util.find_spec("surpyval") is None:
        return what, f"{ours * 1000:.1f} ms; SurPyval is not installed"
    from surpyval import Weibull

    ages = normalized_ages(analysis)
    theirs = best_time(lambda: Weibull.fit(ages.age, (~ages.failed).astype(int)))
    return what, f"{ours * 1000:.1f} ms against {theirs * 1000:.1f} ms for one SurPyval fit"


def scaling():
    small, large = document(records(25_000)), document(records(250_000))
    for name, measure in (("time", best_time), ("memory", peak_memory)):
        ratio = measure(lambda: compute(large)) / measure(lambda: compute(small))
        what = f"Parse and compute with studies, 250,000 airplanes against 25,000: {name}"
        yield what, f"{ratio:.1f} times"


def with_inspections():
    plain = document(records(5_000))
    action = plain["control_program"] | {"inspection": {"interval": 3_500, "pod": 0.7}}
    files = [parse(plain | {"control_program": action}), parse(plain)]
    typed = [1000 * best_time(partial(compute, file, studies=False)) for file in files]
    saved = [best_time(partial(compute, file)) for file in files]
    return (
        "Repeat inspections against none, 5,000 airplanes",
        "{:.0f} ms against {:.0f} as one types; {:.1f} s against {:.1f} to save".format(
            *typed, *saved
        ),
    )


def run():
    return [against_surpyval(), with_inspections(), *scaling()]
