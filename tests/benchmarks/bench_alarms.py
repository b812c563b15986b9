"""False alarms, and the chance of catching a higher hazard, over whole monitored programs."""

import numpy as np

from tests.support import monitored_fleets as fleets

PROGRAMS = 10_000


def _pair(shares):
    return "{:.1%} / {:.1%}".format(*shares)


def _row(kind, order, events=3):
    random = np.random.default_rng(1)
    cells = [f"false alarms {_pair(fleets.false_alarms(kind, order, PROGRAMS, random, events))}"]
    if kind.fitted and events == 3:
        cells += [f"by luck {_pair(fleets.false_alarms_by_luck(kind, order, PROGRAMS, random))}"]
    for name, times in (("doubled", 2), ("fivefold", 5)):
        cells += [f"{name} {_pair(fleets.caught(kind, order, times, PROGRAMS, random, events))}"]
    return f"{kind.name}, {events} events, {order}: by count / by serial", "; ".join(cells)


def run():
    rows = [_row(kind, order) for kind in fleets.KINDS for order in fleets.ORDERS]
    return [*rows, _row(fleets.KINDS[0], "random", events=30)]
