"""Reads an analysis file, however an editor or a shell saved it."""

import json
import sys
from pathlib import Path
from typing import Any

from analyses.engine.errors import InputError, Problem
from analyses.readers.plain_values import check_plain

MAX_BYTES = 100 * 2**20
_MAX_DIGITS = 300


class _Repeated(dict[str, Any]):
    """A JSON object in which `key` came twice."""

    key: str


def read_bytes(name: str, most: int) -> bytes:
    """Of a file, or of standard input for `-`. One more than `most` shows that it is too large."""
    if name == "-":
        return sys.stdin.buffer.read(most + 1)
    with Path(name).open("rb") as file:
        return file.read(most + 1)


def read_json(name: str) -> Any:
    return load_json(read_bytes(name, MAX_BYTES))


def load_json(data: bytes) -> Any:
    """NaN and Infinity are read as numbers, so that `parse` refuses them at their field."""
    if len(data) > MAX_BYTES:
        raise InputError.at((), f"The file is larger than the limit of {MAX_BYTES // 2**20} MB.")
    text = _decoded(data).lstrip("\ufeff").rstrip("\x1a\x00")
    if not text.strip():
        raise InputError.at((), "The file is empty.")
    repeats: list[_Repeated] = []

    def group(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(unique := dict(pairs)) == len(pairs):
            return unique
        repeats.append(_with_repeated_key(pairs))
        return repeats[-1]

    try:
        value = json.loads(text, object_pairs_hook=group, parse_int=_whole_number)
        check_plain(value)
        if repeats:
            raise InputError(_repeated_keys(value, ())[:20])
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError.at((), f"Not valid JSON at {place}: {_cause(error)}.") from None
    except RecursionError:
        raise InputError.at((), "The file is nested too deeply to be an analysis.") from None
    return value


def _decoded(data: bytes) -> str:
    encoding = json.detect_encoding(data)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        name = encoding.upper().removesuffix("-SIG")
        message = f"Line {line} is not valid {name} text. Save the file as UTF-8."
        raise InputError.at((), message) from None


def _cause(error: json.JSONDecodeError) -> str:
    before, here = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos : error.pos + 1]
    if before == "," and here in ("}", "]"):
        return "remove the comma before the closing bracket"
    if here in ("/", "#"):
        return "JSON has no comments"
    if here in ("'", "“", "”", "‘", "’"):
        return 'use straight double quotes (")'
    return error.msg.removesuffix(" at").removesuffix(" starting").lower()


def _whole_number(digits: str) -> int | float:
    return int(digits) if len(digits) < _MAX_DIGITS else float(digits)


def _with_repeated_key(pairs: list[tuple[str, Any]]) -> _Repeated:
    group = _Repeated()
    for key, value in pairs:
        if key in group:
            group.key = key
        group[key] = value
    return group


def _repeated_keys(value: Any, path: tuple[str | int, ...]) -> list[Problem]:
    problems = []
    if isinstance(value, _Repeated):
        problems.append(Problem((*path, value.key), "This key is given twice. Keep one."))
    if isinstance(value, dict | list):
        for key, part in value.items() if isinstance(value, dict) else enumerate(value):
            problems += _repeated_keys(part, (*path, key))
    return problems
