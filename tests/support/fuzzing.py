"""How long the site is fuzzed, and with what. Every request goes to the application in-process.

FUZZ_SECONDS=120 FUZZ_SEED=7 python -m pytest tests/site/test_fuzz.py
"""

import copy
import itertools
import os
import time
from contextlib import contextmanager

from django.db import connection, transaction

SECONDS = float(os.environ.get("FUZZ_SECONDS", 0))
SEED = int(os.environ.get("FUZZ_SEED", 0))

TEXTS = [
    "", " ", "0", "-1", "-0", "1", "2", "0.5", "1e999", "-1e999", "1e308", "1e-320", "nan", "1/0",
    "1 in 0", "%", "2147483648", "9" * 19, "9" * 5000, "²", "٣", "①", "true", "on", "null", "[]",
    "{}", "[" * 900, '{"title": "\\ud800"}', '{"a": 1}', "0001-01-01", "9999-12-31", "2023-02-30",
    "1:1", "0:", "a|b", ".", "..", "a.0", "subfleets", "subfleets.²", "outcomes._all", "\0", "a\0b",
    "\r\n", "\t", "\x7f", "\u202e", "\ufeff", "\uffff", "\U0001f6e9" * 400, "İ", "'", '"', "\\",
    "&|!:*(", "%00", "http://[", "x" * 301, "x " * 30_000,
]  # fmt: skip
VALUES = [
    None, None, "", "", True, 0, -1, 1, 0.5, 1e-320, 1e-30, 1e12, 1e308, float("inf"), float("nan"),
    10**30, 10**400, [], [None], [""], [[]], [{}], [[None, None]], {}, {"": None}, {"a\0": 1},
    {"snapshot": 0, "findings": 0}, "\ud800", "\0", "a", "²", "0001-01-01", "9999-12-31",
    "20200101", "2020-W01-1", "x" * 301, "subfleets.²", "outcomes.0", "outcomes.99.fir",
]  # fmt: skip


def rounds(in_the_suite):
    """A fixed number in the suite, and on request as many more as fit into FUZZ_SECONDS."""
    deadline = time.monotonic() + SECONDS
    return itertools.takewhile(
        lambda number: number < in_the_suite or time.monotonic() < deadline, itertools.count()
    )


@contextmanager
def undone():
    with transaction.atomic():
        yield
        if not connection.needs_rollback:
            connection.check_constraints()  # As the commit would.
        transaction.set_rollback(True)


def mutated(document, random):
    """A copy with one part replaced, dropped or repeated, and a description of that."""
    document = parent = copy.deepcopy(document)
    path = [random.choice(list(parent))]
    while isinstance(part := parent[path[-1]], dict | list) and part and random.random() < 0.8:
        parent = part
        path.append(random.choice(list(part) if isinstance(part, dict) else range(len(part))))
    draw = random.random()
    if draw < 0.15:
        del parent[path[-1]]
        return document, f"{path} dropped"
    repeats = draw < 0.3 and isinstance(part, list)
    parent[path[-1]] = value = part * 2 if repeats else copy.deepcopy(random.choice(VALUES))
    return document, f"{path} = {value!a:.60}"
