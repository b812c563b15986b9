"""Calling a function later, in a worker, until it succeeds."""

import logging
from collections.abc import Iterable
from typing import Any

from django.utils.module_loading import import_string
from procrastinate import RetryStrategy
from procrastinate.contrib.django import app
from procrastinate.contrib.django.django_connector import DjangoConnector
from procrastinate.manager import JobManager

logger = logging.getLogger(__name__)

#: Retries come after 3, 9, 27... seconds, and end after about a day.
MAX_RETRIES = 10


class NotYet(Exception):
    """Raised by a task that is to be tried again although nothing is wrong."""


def defer(function: str, /, **arguments: Any) -> None:
    """Have a worker call the function at this dotted path with these JSON arguments.

    The task is queued in the caller's transaction, so it exists only if that commits. It is tried
    again if it raises or its worker dies, so it must do no harm when it runs twice.
    """
    defer_each(function, [arguments])


def defer_each(function: str, calls: Iterable[dict[str, Any]], *, priority: int = 0) -> None:
    deferrer = call.configure(priority=priority)
    tasks = [deferrer.make_new_job(function=function, arguments=each) for each in calls]
    # Django's connection even inside a worker, where the app's own is outside our transaction.
    if tasks:
        JobManager(DjangoConnector()).batch_defer_jobs(tasks)


@app.task(name="call", retry=RetryStrategy(max_attempts=MAX_RETRIES, exponential_wait=3))
def call(function: str, arguments: dict[str, Any]) -> None:
    try:
        import_string(function)(**arguments)
    except NotYet:
        raise
    except BaseException:
        logger.exception("Task %s failed", function)
        raise
