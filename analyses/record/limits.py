"""The limits on what is saved, checked before any list is fetched, drawn or computed.

Each list's limit is written once, in the engine's schema, and read from there.
"""

from collections.abc import Iterator, Mapping
from functools import cache
from typing import Annotated, Any, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from analyses.engine import InputError
from analyses.engine.caam import CaamAnalysis
from analyses.engine.errors import Path
from analyses.engine.taram.schema import TaramAnalysis
from analyses.readers.plain_values import check_plain

MAX_REASON = 2_000
#: The most rows by a list's path, with `*` for each row number: `outcomes.*.chain`.
RowLimits = Mapping[str, int]


def check_save(document: Any, reason: str) -> None:
    if len(reason) > MAX_REASON:
        raise InputError.at(("reason",), f"Must be at most {MAX_REASON:,} characters long.")
    check_plain(reason, ("reason",))
    if isinstance(document, dict):
        for pattern, most in row_limits(document.get("method")).items():
            for path, rows in _lists(document, pattern.split("."), ()):
                if len(rows) > most:
                    raise InputError.at(path, f"Must have at most {most:,} entries.")
        check_plain(document)


def row_limits(method: Any) -> RowLimits:
    return limits_of(CaamAnalysis if method == "caam" else TaramAnalysis)


@cache
def limits_of(model: type[BaseModel]) -> RowLimits:
    """A list comes before the lists inside it."""
    return dict(_limits(model, [], ()))


def most_rows(limits: RowLimits, name: str) -> int | None:
    """The limit of one list, such as `outcomes.3.chain`."""
    return limits.get(".".join("*" if part.isdecimal() else part for part in name.split(".")))


def _limits(kind: Any, notes: list[Any], path: tuple[str, ...]) -> Iterator[tuple[str, int]]:
    origin, inner = get_origin(kind), get_args(kind)
    if origin is Annotated:
        more = [n for e in inner[1:] for n in (e.metadata if isinstance(e, FieldInfo) else [e])]
        yield from _limits(inner[0], notes + more, path)
    elif origin is list:
        for note in notes:
            if most := getattr(note, "max_length", None):
                yield ".".join(path), most
        yield from _limits(inner[0], [], (*path, "*"))
    elif origin is None and isinstance(kind, type) and issubclass(kind, BaseModel):
        for name, field in kind.model_fields.items():
            yield from _limits(field.annotation, field.metadata, (*path, field.alias or name))
    elif origin is not dict:
        for each in inner:
            yield from _limits(each, notes, path)


def _lists(value: Any, keys: list[str], path: Path) -> Iterator[tuple[Path, list[Any]]]:
    if keys and isinstance(value, dict):
        yield from _lists(value.get(keys[0]), keys[1:], (*path, keys[0]))
    elif not keys and isinstance(value, list):
        yield path, value
    elif isinstance(value, list) and keys[0] == "*":
        for number, row in enumerate(value):
            yield from _lists(row, keys[1:], (*path, number))
