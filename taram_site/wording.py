"""Counts, lists and tables in plain text."""

from collections.abc import Sequence

MOST_NAMED = 30


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def first_few(parts: Sequence[object], most: int) -> str:
    """Such as `F001, F007 and 12 more`."""
    more = f" and {len(parts) - most:,} more" if len(parts) > most else ""
    return ", ".join(map(str, parts[:most])) + more


def named(serials: Sequence[str], noun: str = "airplane") -> str:
    """Such as `2 airplanes (F001, F007)`."""
    return f"{counted(len(serials), noun)} ({first_few(serials, MOST_NAMED)})"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """A table for a terminal, one line for each row."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
