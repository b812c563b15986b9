"""Loading the demo beside release 0.1.0's, which `bench_papers` says how to find."""

import os
import statistics
import subprocess
import sys
from pathlib import Path

from tests.benchmarks.bench_papers import released
from tests.support.files import ROOT

ROUNDS = 3
# Prints the processor time of the process, its children and its connection to PostgreSQL.
_LOAD = """
import os, django, psutil
django.setup()
from django.db import connection, transaction
from taram_site.store import database
with database.connected():
    database.migrate(reseed=True)
    with transaction.atomic():
        backend = psutil.Process(connection.connection.info.backend_pid)
        used = lambda: sum(os.times()[:4]) + sum(backend.cpu_times()[:2])
        start = used()
        from analyses import demo
        from taram_site.accounts.demo import create_demo_accounts
        create_demo_accounts()
        demo.load()
        print(used() - start)
        transaction.set_rollback(True)
"""


def _both(home, checkouts):
    """At the same time, so that any load falls on both."""
    running = [
        subprocess.Popen(
            [sys.executable, "-c", _LOAD],
            cwd=path,
            env=os.environ | {"TARAM_HOME": str(home / name), "PYTHONPATH": str(path)},
            stdout=subprocess.PIPE,
        )
        for name, path in checkouts.items()
    ]
    return [float(each.communicate()[0].split()[-1]) for each in running]


def run():
    home = Path(os.environ["TARAM_HOME"])
    checkouts = {"old": released(home), "new": ROOT}
    rounds = [_both(home, checkouts) for _ in range(ROUNDS)]
    old, new = map(statistics.median, zip(*rounds, strict=True))
    figure = f"{new / old:.2f} times as long ({new:.1f} s against {old:.1f} s)"
    return [("Loading the demo, against release 0.1.0's", figure)]
