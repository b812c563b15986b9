"""Reaching into an analysis file by dotted path, such as `outcomes.0.fir`."""

from collections.abc import Iterator
from functools import lru_cache
from typing import Any

# An analysis file as plain JSON values: not yet parsed, and perhaps incomplete.
Document = dict[str, Any]


@lru_cache(maxsize=4096, typed=True)
def join(*parts: str | int) -> str:
    return ".".join(str(part) for part in parts if part != "")


def split(path: str) -> tuple[str | int, ...]:
    return tuple(int(part) if part.isdecimal() else part for part in path.split("."))


def is_within(path: str, parent: str) -> bool:
    return path == parent or path.startswith(parent + ".")


def get(document: Any, path: str) -> Any:
    """The value at the path, or None where there is none."""
    for key in path.split(".") if path else ():
        if isinstance(document, dict):
            document = document.get(key)
        elif isinstance(document, list) and key.isdecimal() and int(key) < len(document):
            document = document[int(key)]
        else:
            return None
    return document


def put(document: Document, path: str, value: Any) -> None:
    """Set a value, making the objects on the way to it. A list must exist, and grows by one."""
    *parents, last = path.split(".")
    place: Any = document
    for key in parents:
        place = place[int(key)] if isinstance(place, list) else place.setdefault(key, {})
    if isinstance(place, list):
        place[int(last) : int(last) + 1] = [value]
    else:
        place[last] = value


def without_nulls(document: Any) -> Any:
    """A copy without the keys whose value is null, which means the same as leaving them out."""
    if isinstance(document, dict):
        return {key: without_nulls(value) for key, value in document.items() if value is not None}
    return [without_nulls(row) for row in document] if isinstance(document, list) else document


def leaves(document: Any, path: str = "") -> Iterator[tuple[str, Any]]:
    """Every value that is neither an object nor a list, with its path."""
    found: list[tuple[str, Any]] = []
    _gather(document, path, found)
    return iter(found)


def _gather(document: Any, path: str, found: list[tuple[str, Any]]) -> None:
    if isinstance(document, dict | list):
        for key, value in document.items() if isinstance(document, dict) else enumerate(document):
            _gather(value, f"{path}.{key}" if path and key != "" else path or str(key), found)
    elif document is not None:
        found.append((path, document))
