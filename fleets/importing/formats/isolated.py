"""Runs the workbook and markup readers in a process of their own.

A damaged or enormous workbook can make a native reader abort, loop or exhaust memory. Here that
costs one short-lived process and gives the user a message, not a dead web worker.
"""

import os
import pickle
import subprocess
import sys
from pathlib import Path

from fleets.importing import limits
from fleets.importing.formats.sheet import Sheet
from fleets.importing.limits import UnreadableFile

_TOO_LARGE = (b"memory allocation", b"Cell limit exceeded")  # as calamine reports it
DAMAGED = (
    "The file is damaged or is not a spreadsheet. "
    "Open it in a spreadsheet program and save it again as xlsx or CSV."
)


def read_sheets(content: bytes | str) -> list[Sheet]:
    root = str(Path(__file__).parents[3])
    path = os.pathsep.join(filter(None, [root, os.environ.get("PYTHONPATH")]))
    try:
        child = subprocess.run(
            [sys.executable, "-P", "-m", "fleets.importing.formats.worker"],
            input=pickle.dumps(content),
            capture_output=True,
            timeout=limits.MAX_SECONDS,
            env=os.environ | {"PYTHONPATH": path, "RUST_BACKTRACE": "0"},
        )
    except subprocess.TimeoutExpired:
        raise UnreadableFile(
            f"The file was not read within the limit of {limits.MAX_SECONDS} seconds. "
            "Save the one sheet as CSV."
        ) from None
    if any(sign in child.stderr for sign in _TOO_LARGE):
        raise UnreadableFile(limits.TOO_MANY_CELLS)
    if child.returncode:
        raise UnreadableFile(DAMAGED) from RuntimeError(child.stderr.decode(errors="replace"))
    result: list[Sheet] | Exception = pickle.loads(child.stdout)
    if isinstance(result, Exception):
        raise result
    return result
