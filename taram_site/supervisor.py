"""Keeping the child processes of `taram serve` alive, and no longer than their parent."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from taram_site import environment

logger = logging.getLogger(__name__)

GRACE_SECONDS = 20
_SUPERVISED = "TARAM_SUPERVISED"
#: A child that fails sooner than this after its start would only fail again.
_FALSE_START_SECONDS = 5


@dataclass
class Child:
    name: str
    arguments: Sequence[str]
    sockets: Sequence[int] = ()

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            [sys.executable, "-m", *self.arguments],
            cwd=environment.PACKAGE.parent,
            # Each process computes on one core; there are already as many processes as cores.
            env={"OPENBLAS_NUM_THREADS": "1", **os.environ, _SUPERVISED: "1"},
            stdin=subprocess.PIPE,
            pass_fds=self.sockets,
        )

    def revive(self) -> None:
        status = self.process.poll()
        if status is None:
            return
        if status > 0 and time.monotonic() - self.started < _FALSE_START_SECONDS:
            raise environment.SetupError(f"the {self.name} failed to start; see the lines above")
        logger.warning("The %s ended with status %s and is starting again", self.name, status)
        self.start()


def supervise(children: Sequence[Child], *, each_round: Callable[[], None]) -> None:
    """Run the children until SIGTERM, SIGINT or SIGHUP, then let them finish what is in hand."""
    stop = threading.Event()
    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # nohup
            signal.signal(number, lambda *_: stop.set())
    for child in children:
        child.start()
    try:
        while not stop.wait(2):
            each_round()
            for child in children:
                if not stop.is_set():
                    child.revive()
    finally:
        _stop([child.process for child in children])


def _stop(processes: list[subprocess.Popen[bytes]]) -> None:
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + GRACE_SECONDS
    for process in processes:
        try:
            process.wait(deadline - time.monotonic())
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def stop_with_parent() -> None:
    """In a supervised child: shut down when the parent's end of our standard input closes."""

    def wait() -> None:
        os.read(0, 1)
        os.kill(os.getpid(), signal.SIGTERM)

    if os.environ.pop(_SUPERVISED, None):
        threading.Thread(target=wait, daemon=True).start()
