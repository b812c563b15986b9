"""What JSON can say but nothing here can hold: NULs, half characters and endless nesting."""

import re
from typing import Any

from analyses.engine.errors import InputError, Path

# The deepest value of an analysis file is at level 8.
MAX_DEPTH = 32
_UNSTORABLE = re.compile("[\0\ud800-\udfff]")


def check_plain(value: Any, path: Path = ()) -> None:
    """Refuse, at its place, the first text or key that PostgreSQL could not store."""
    if isinstance(value, str):
        _check_text(value, path, "Must")
    elif isinstance(value, dict | list):
        if len(path) >= MAX_DEPTH:
            raise InputError.at(path[:3], f"Is nested too deeply. The limit is {MAX_DEPTH} levels.")
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            # An airplane list has a million of these, so plain ones pass with no call.
            if type(key) is str and not key.isprintable():
                shown = key[:100].encode(errors="backslashreplace").decode()
                _check_text(key, (*path, shown), "The key must")
            if not (isinstance(part, int | float) or (type(part) is str and part.isprintable())):
                check_plain(part, (*path, key))


def _check_text(text: str, path: Path, must: str) -> None:
    if found := _UNSTORABLE.search(text):
        cause = (
            "not contain a NUL character"
            if found[0] == "\0"
            else "be text that can be written as UTF-8"
        )
        raise InputError.at(path, f"{must} {cause}.")
