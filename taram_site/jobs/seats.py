"""How many requests a web process works on at once.

A request needs a seat, and a seat is a database connection. The process has many more threads than
seats, so a request that only waits for a worker gives up its seat and holds up nobody.
"""

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager
from queue import SimpleQueue

from django.db import DEFAULT_DB_ALIAS, close_old_connections, connections
from django.db.backends.base.base import BaseDatabaseWrapper

SEATS = 4
THREADS = 256

_lock = threading.Lock()
#: A seat that has not been used yet is None.
_free: list[BaseDatabaseWrapper | None] = [None] * SEATS
_line: deque[SimpleQueue[BaseDatabaseWrapper | None]] = deque()
_own = threading.local()


def take() -> None:
    """First come, first served."""
    turn: SimpleQueue[BaseDatabaseWrapper | None] = SimpleQueue()
    with _lock:
        if _free:
            turn.put(_free.pop())
        else:
            _line.append(turn)
    if (seat := turn.get()) is None:
        seat = connections.create_connection(DEFAULT_DB_ALIAS)
        seat.inc_thread_sharing()
    connections[DEFAULT_DB_ALIAS] = _own.seat = seat


def leave() -> None:
    if (seat := vars(_own).pop("seat", None)) is None:
        return
    del connections[DEFAULT_DB_ALIAS]
    with _lock:
        if _line:
            _line.popleft().put(seat)
        else:
            _free.append(seat)


@contextmanager
def aside() -> Iterator[None]:
    """Without a seat, and so without the database. Under another web server this does nothing."""
    was_seated = hasattr(_own, "seat")
    leave()
    try:
        yield
    finally:
        if was_seated:
            take()
            close_old_connections()
