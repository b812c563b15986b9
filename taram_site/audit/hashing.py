"""A hash of a JSON value that does not depend on how PostgreSQL or Python spells it."""

import datetime as dt
import hashlib
import json
from decimal import Decimal
from typing import Any
from uuid import UUID


def digest(value: Any) -> str:
    """SHA-256 of canonical JSON: sorted keys, no spaces, ASCII, whole numbers without a point.

    JSONB reorders keys, turns 1e22 into an integer and drops the sign of -0.0. None of that changes
    the digest. NaN and infinity raise ValueError.
    """
    canonical = json.loads(_dump(value), parse_float=_number)
    text = json.dumps(canonical, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def plain(value: Any) -> Any:
    """The value in JSON's own types, with dates and the like as text."""
    return json.loads(_dump(value))


def _dump(value: Any) -> str:
    return json.dumps(value, default=_as_text, allow_nan=False)


def _number(text: str) -> float | int:
    number = float(text)
    # Through the decimal text, as JSONB goes: int(1e23) is not 10**23.
    return int(Decimal(text)) if number.is_integer() else number


def _as_text(value: Any) -> str:
    if isinstance(value, dt.datetime):
        moment = value.astimezone(dt.UTC) if value.tzinfo else value
        return moment.isoformat(timespec="microseconds")
    if isinstance(value, dt.date | dt.time | dt.timedelta | Decimal | UUID):
        return str(value)
    if isinstance(value, bytes | bytearray | memoryview):
        return f"sha256:{hashlib.sha256(value).hexdigest()}"
    raise TypeError(f"{type(value).__name__} has no JSON form")
