"""The limit of time on fault trees, and the process that builds a large one's diagram.

Nothing can stop OxiDD within one operation. So whatever is not over at once is built by a child
process, which gives way to everything else and is ended at the limit.
"""

import marshal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress

from analyses.engine.trees import building, diagram
from analyses.engine.trees.building import Built, Structure
from analyses.engine.trees.diagram import TooHard

#: Of processor time: to build one diagram, and for all that follows in one calculation.
BUILD_SECONDS, WORK_SECONDS = 10, 20
#: On a busy machine the clock may run this many times as long.
CLOCK_FACTOR = 6
_KEPT = 8

_CHILD = """
import marshal, os, runpy, sys
file, seconds, *arguments = marshal.loads(sys.stdin.buffer.read())
if os.name == "posix":
    import resource
    os.nice(5)
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
with open(sys.stdout.fileno(), "wb") as answer:  # Unbuffered, a write may stop part of the way.
    marshal.dump(runpy.run_path(file)["build"](*arguments), answer)
os._exit(0)
"""


class NotYet(Exception):
    """The answer needs more time than typing can wait for."""


class _Build:
    """One child process. Its thread outlives a caller that does not wait."""

    def __init__(self, owner: Hashable, structure: Structure) -> None:
        self.owner, self.structure, self.ended = owner, structure, threading.Event()
        self.built: Built | None = None
        self.fault, self.is_dropped = "", False
        pipe = subprocess.PIPE
        command = [sys.executable, "-P", "-c", _CHILD]
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, stderr=pipe)
        threading.Thread(target=self._wait, daemon=True).start()

    def _wait(self) -> None:
        sizes = (diagram.MOST_NODES, diagram.MOST_KEPT)
        asked = marshal.dumps((building.__file__, BUILD_SECONDS, self.structure, *sizes))
        try:
            answer, complaint = self.process.communicate(asked, CLOCK_FACTOR * BUILD_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            answer, complaint = self.process.communicate()[0], b""
        if not self.process.returncode:
            self.built = marshal.loads(answer)
        elif complaint:
            cause = complaint.decode(errors="replace").splitlines()[-1]
            self.fault = f"The fault tree could not be built: {cause}"
        else:
            self.fault = _too_hard(
                f"building its decision diagram passes the limit of {BUILD_SECONDS} seconds"
            )
        self.ended.set()


_builds: deque[_Build] = deque()
_lock = threading.Lock()


def _build_for(owner: Hashable, structure: Structure) -> _Build:
    """Each owner has one at a time, so their newest tree ends the one before. Failures are kept."""
    with _lock:
        if same := next((each for each in _builds if each.structure == structure), None):
            return same
        for each in [each for each in _builds if each.owner == owner and not each.ended.is_set()]:
            each.is_dropped = True
            each.process.kill()
            _builds.remove(each)
        for each in [each for each in _builds if each.ended.is_set()][:-_KEPT]:
            _builds.remove(each)
        _builds.append(_Build(owner, structure))
        return _builds[-1]


class _Watch(diagram.Watch):
    def __init__(self, owner: Hashable, patience: float | None, waiting: "Waiting") -> None:
        self.owner, self.patience, self.waiting = owner, patience, waiting
        self.start: float | None = None

    def build(self, structure: Structure) -> Built | None:
        if built := building.build(structure, *diagram.AT_ONCE):
            return built
        while True:
            job = _build_for(self.owner, structure)
            if self.patience is None:
                with self.waiting():
                    job.ended.wait()
            elif not job.ended.wait(self.patience):
                raise NotYet
            if job.is_dropped and job.owner == self.owner:
                raise TooHard("Another large fault tree of yours took this one's turn. Try again.")
            if job.fault and not job.is_dropped:
                raise TooHard(job.fault)
            if not job.is_dropped:
                return job.built

    def check(self) -> None:
        self.start = self.start or time.thread_time()
        used = time.thread_time() - self.start
        if self.patience is not None and used > self.patience:
            raise NotYet
        if used > WORK_SECONDS:
            raise TooHard(_too_hard(f"working it out passes the limit of {WORK_SECONDS} seconds"))


Waiting = Callable[[], AbstractContextManager[None]]


@contextmanager
def limited(
    owner: Hashable = None, patience: float | None = None, waiting: Waiting = nullcontext
) -> Iterator[None]:
    """Trees within may raise `TooHard`, or `NotYet` after `patience` seconds.

    With no `patience`, the wait for a child process is spent within `waiting`.
    """
    token = diagram.watch.set(_Watch(owner, patience, waiting))
    try:
        yield
    finally:
        diagram.watch.reset(token)


class _Glance(_Watch):
    def build(self, structure: Structure) -> Built | None:
        return building.build(structure, *diagram.AT_ONCE)


@contextmanager
def unless_slow(seconds: float = 0.05) -> Iterator[None]:
    """For work that can be done without: it is dropped at a tree that is not over at once."""
    token = diagram.watch.set(_Glance(None, seconds, nullcontext))
    try:
        with suppress(NotYet, TooHard):
            yield
    finally:
        diagram.watch.reset(token)


def _too_hard(cause: str) -> str:
    return f"The fault tree is too hard: {cause}. {diagram.ADVICE}"
