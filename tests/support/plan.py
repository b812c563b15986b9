"""A job plan for tests: chunk n gives n squared. The payload can make it wait or go wrong."""

import os
import time
from pathlib import Path

from taram_site.accounts.models import Organization


def count_chunks(payload):
    return payload["chunks"]


def run_chunk(payload, number):
    if gate := payload.get("gate"):
        Path(gate, f"started-{number}-{os.getpid()}").touch()
        while not Path(gate, "open").exists():
            time.sleep(0.05)
    if payload.get("fault") == "input":
        raise ValueError("trials: too few")
    if payload.get("fault") == "bug":
        raise KeyError(payload["secret"])
    return number**2


def finish(job, outputs):
    Organization.objects.create(name=f"Finished {job.pk}")
    if job.payload.get("fault") == "finish":
        raise ValueError("the analysis has changed")
    return {"squares": outputs, "url": job.payload.get("url", "")}
