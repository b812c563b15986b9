"""Counts, lists and tables in plain text."""

from collections.abc import Sequence

MOST_NAMED = 30


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))


def named(serials: Sequence[str], noun: str = "airplane") -> str:
    """Such as `2 airplanes (F001, F007)`."""
    more = f" and {len(serials) - MOST_NAMED:,} more" if len(serials) > MOST_NAMED else ""
    return f"{counted(len(serials), noun)} ({', '.join(serials[:MOST_NAMED])}{more})"


def aligned(rows: Sequence[Sequence[str]]) -> list[str]:
    """A table for a terminal, one line for each row."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
