"""Log lines that carry a request id and none of the users' data.

An exception's text often quotes its input, and so do libraries' messages and warnings: a task's
arguments, a letter that a font lacks. So the log keeps their type and place, and drops their text.
"""

import copy
import logging
import logging.config
import re
import time
import traceback
import warnings
from collections.abc import Iterator
from contextvars import ContextVar
from typing import Any

request_id: ContextVar[str] = ContextVar("request_id", default="-")
_LINE = "%(asctime)s %(levelname)s [%(request_id)s] %(name)s: %(message)s"
_KEPT_WHOLE = ("taram_site", "analyses", "fleets", "guidelines", "django", "gunicorn")


class Formatter(logging.Formatter):
    converter = time.gmtime  # type: ignore[assignment]

    def __init__(self, *, debug: bool = False) -> None:
        super().__init__(_LINE, datefmt="%Y-%m-%dT%H:%M:%SZ")
        self.debug = debug

    def format(self, record: logging.LogRecord) -> str:
        record = copy.copy(record)
        record.request_id = request_id.get()
        if not self.debug:
            _withhold_data(record)
        return super().format(record)


def _withhold_data(record: logging.LogRecord) -> None:
    if record.name == "py.warnings":
        kind_and_place = re.match(r".*?:\d+: \w+", record.getMessage())
        record.msg, record.args = kind_and_place[0] if kind_and_place else "", ()
    elif record.name.partition(".")[0] not in _KEPT_WHOLE:
        record.msg, record.args = getattr(record, "action", record.funcName), ()
    record.msg = _without_text(record.msg)
    if isinstance(record.args, tuple):
        record.args = tuple(_without_text(argument) for argument in record.args)
    error = record.exc_info[1] if record.exc_info else None
    record.exc_info = None
    record.exc_text = "".join(_places(error)).rstrip()


def _without_text(value: Any) -> Any:
    return type(value).__name__ if isinstance(value, BaseException) else value


def _places(error: BaseException | None) -> Iterator[str]:
    seen: set[int] = set()
    while error is not None and id(error) not in seen:
        yield f"{'Caused by ' if seen else ''}{type(error).__name__} at:\n"
        yield from traceback.format_tb(error.__traceback__)
        seen.add(id(error))
        error = error.__cause__ or error.__context__


def configure(settings: dict[str, Any]) -> None:
    """Python's warnings go through the log too. Left alone, they go to standard error whole."""
    logging.config.dictConfig(settings)
    logging.captureWarnings(True)
    # Matplotlib gives one for each letter, and there is nothing for an operator to do.
    warnings.filterwarnings("ignore", r"Glyph \d+ .*missing from|Matplotlib currently does not")


def configuration(*, debug: bool) -> dict[str, Any]:
    return {
        "version": 1,
        "disable_existing_loggers": False,
        "formatters": {"line": {"()": Formatter, "debug": debug}},
        "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
        "root": {"handlers": ["stderr"], "level": "WARNING"},
        "loggers": {
            "taram_site": {"level": "INFO"},
            "django": {"handlers": [], "level": "WARNING"},
            # The line for each request has its status already.
            "django.request": {"level": "ERROR"},
            "axes": {"level": "ERROR"},
            "gunicorn.http": {"level": "ERROR"},
            # Its warnings quote the document.
            "weasyprint": {"level": "CRITICAL"},
        },
    }
