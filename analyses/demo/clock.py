"""The demo's calendar, which counts back from the day of loading."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, date, datetime, timedelta
from types import SimpleNamespace
from unittest import mock

from django.utils import timezone

_THURSDAY = 3


@contextmanager
def days_ago(days: int) -> Iterator[None]:
    """Only for loading the demo, before anything is served: the clock is the whole process's.

    The services refuse a step that is dated before the last, so each is played on its own day.
    """
    clock = SimpleNamespace(now=lambda tz: datetime.now(tz) - timedelta(days))
    with mock.patch.object(timezone, "datetime", clock):
        yield


def in_days(days: int) -> date:
    """Counted from the day that is being played."""
    return timezone.localdate() + timedelta(days)


def days_to_meeting() -> int:
    """The board meets every second Thursday, and next within a week of loading."""
    return (_THURSDAY - datetime.now(UTC).weekday() - 1) % 7 + 1


def days_since_meeting() -> int:
    return 14 - days_to_meeting()
