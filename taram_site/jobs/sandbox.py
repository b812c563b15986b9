"""The process in which errands run, under limits of time and memory.

Starting one takes seconds, so it serves one errand after another until one proves heavy.
"""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection, Pipe

import django
from django.conf import settings

#: The limit is on processor time. On a busy machine the clock may run this many times as long.
CLOCK_FACTOR = 5
#: Of workers and errands, which together get about as much of a busy processor as pages do.
_NICENESS = 3
#: After so much processor time an errand gives way further, and its process is not used again.
_HEAVY_SECONDS = 10
_HEAVY_NICENESS = 7
_HEAVY_KILOBYTES = 2**20
_OUT_OF_MEMORY = 3
_SHARED_SETTINGS = ("SECRET_KEY", "BASE_URL", "JOB_SECONDS", "JOB_MEGABYTES")


class Stopped(Exception):
    """The process ended before its errand did. The text is for the errand's owner."""

    def __init__(self, text: str, *, by_a_limit: bool = True) -> None:
        super().__init__(text)
        self.by_a_limit = by_a_limit


class Sandbox:
    def __init__(self) -> None:
        self.line, theirs = Pipe()
        # Each thread of a numerical library or of malloc would take address space of its own.
        own = {"OPENBLAS_NUM_THREADS": "1", "MALLOC_ARENA_MAX": "2"}
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-P", "-m", __name__, str(theirs.fileno())],
                env=os.environ | own | {"PYTHONPATH": os.pathsep.join(sys.path)},
                stdin=subprocess.PIPE,
                pass_fds=[theirs.fileno()],
                process_group=0,
            )
        shared = {name: getattr(settings, name) for name in _SHARED_SETTINGS}
        self.line.send(shared | {"DATABASES": {"default": settings.DATABASES["default"]}})
        self.idle_since = time.monotonic()

    @property
    def is_alive(self) -> bool:
        return self.process.poll() is None

    def run(self, job_id: int, carry_on: Callable[[str], bool]) -> None:
        """`carry_on` is asked twice a second, and is told the stage that was last reported."""
        asked, stage = time.monotonic(), ""
        deadline = asked + CLOCK_FACTOR * settings.JOB_SECONDS + _HEAVY_SECONDS
        try:
            self.line.send(job_id)
            while time.monotonic() < deadline:
                if self.line.poll(0.5) and isinstance(stage := self.line.recv(), bool):
                    self.idle_since = time.monotonic()
                    return None if stage else self.close()
                if time.monotonic() - asked >= 0.5:
                    asked = time.monotonic()
                    if not carry_on(stage):
                        return self.close()
        except (EOFError, OSError):
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(5)
            self.close()
            raise _why(self.process.returncode) from None
        self.close()
        raise _why(-signal.SIGPROF)

    def close(self) -> None:
        """End the process, and any that it has started."""
        if not self.line.closed:
            self.line.close()
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self.process.pid, signal.SIGKILL)
            self.process.communicate()


def give_way() -> None:
    os.nice(max(_NICENESS - os.nice(0), 0))


def _why(status: int) -> Stopped:
    advice = "Make it smaller, or ask your administrator to raise"
    if status == -signal.SIGPROF:
        seconds = settings.JOB_SECONDS
        return Stopped(f"It needs more than the limit of {seconds:,} seconds. {advice} the limit.")
    # Pango and other native code abort when they are refused memory.
    if status in (_OUT_OF_MEMORY, -signal.SIGABRT, -signal.SIGTRAP):
        size = settings.JOB_MEGABYTES
        return Stopped(
            f"It needs more than the limit of {size:,} MB of memory. {advice} the limit."
        )
    return Stopped(f"Its process ended with status {status}. Ask again.", by_a_limit=False)


def _serve(line: Connection) -> None:
    import resource

    give_way()
    threading.Thread(target=_end_with_parent, daemon=True).start()
    for name, value in line.recv().items():
        setattr(settings, name, value)
    django.setup()
    from django.db import close_old_connections
    from django.urls import get_resolver

    from taram_site.jobs import errands
    from taram_site.jobs.models import Job

    get_resolver().check()  # Imports every view, so that no errand is charged for it.
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError, OSError):  # A lower limit is in force, or none can be set.
        resource.setrlimit(resource.RLIMIT_AS, (settings.JOB_MEGABYTES * 2**20,) * 2)
    signal.signal(signal.SIGVTALRM, lambda *_: os.nice(_HEAVY_NICENESS))
    errands.listener.set(line.send)
    while True:
        job_id = line.recv()
        close_old_connections()
        signal.setitimer(signal.ITIMER_VIRTUAL, _HEAVY_SECONDS)
        # Nothing handles this timer's signal, so it ends the process even within native code.
        signal.setitimer(signal.ITIMER_PROF, settings.JOB_SECONDS)
        errands.perform(Job.objects.get(pk=job_id))
        signal.setitimer(signal.ITIMER_PROF, 0)
        was_quick = signal.setitimer(signal.ITIMER_VIRTUAL, 0)[0] > 0
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
        line.send(was_quick and peak < _HEAVY_KILOBYTES * (1024 if sys.platform == "darwin" else 1))


def _end_with_parent() -> None:
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    try:
        _serve(Connection(int(sys.argv[1])))
    except MemoryError:
        os._exit(_OUT_OF_MEMORY)
    except (EOFError, BrokenPipeError):
        pass
    except Exception as error:  # Its text may quote the data.
        sys.exit(f"An errand's process failed with {type(error).__name__}")
