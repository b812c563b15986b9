"""An errand for tests. Its payload can make it wait, spin, hoard memory or write a row."""

import os
import time
from pathlib import Path

from taram_site.accounts.models import Organization
from taram_site.jobs import errands
from taram_site.jobs.errands import Errand, Made


def errand(owner, key, **payload):
    return Errand(f"{__name__}.run", owner, f"Errand {key}", key, payload)


def run(job):
    asked = job.payload
    if name := asked.get("write"):
        Organization.objects.create(name=name)
    if gate := asked.get("gate"):
        errands.report(f"At the gate as {os.getpid()}")
        while not Path(gate, "open").exists():
            time.sleep(0.05)
    while asked.get("spin"):
        pass
    bytearray(asked.get("bytes", 0))
    return Made(b"%d" % os.getpid(), asked.get("reusable", False))
