"""Searching text in which slashes and hyphens join words and part numbers."""

import operator
import re
import unicodedata
from collections.abc import Iterator
from functools import reduce
from typing import Any

from django.contrib.postgres.search import SearchQuery, SearchVector
from django.db.models import Q, Value

MOST_TERMS = 20
LONGEST_SEARCH = 300
# PostgreSQL refuses a search vector of more than 1 MB.
_TEXT_BYTES, _RUN_BYTES = 300_000, 100_000
_MOST_PIECES = 8
_JOINERS = "-/._\u2010\u2011\u2012\u2013\u2014\u2212"
_WORD = re.compile(r"[^\W_]+")
_COMPOUND = re.compile(rf"[^\W_]+(?:[{_JOINERS}][^\W_]+)*")
_PIECE = re.compile(r"\d+|[^\W\d_]+")
_TERM = re.compile(r'(-(?!\d))?(?:"([^"]*)"|(\S+))')


def vector(text: str) -> SearchVector:
    """Each word on its own, then each run of the pieces of `B737-800` or `non-conforming`.

    Left to itself, PostgreSQL reads `flap/slat` as a file's path and `-800` as a number.
    """
    text = _cut(unicodedata.normalize("NFKC", text), _TEXT_BYTES)
    runs = dict.fromkeys(run for compound in _COMPOUND.findall(text) for run in _runs(compound))
    words = f"{' '.join(_WORD.findall(text))} {_cut(' '.join(runs), _RUN_BYTES)}"
    return SearchVector(Value(words), config="english")


def query(typed: str) -> Any:
    """For a `vector`: every term, with `"a phrase"`, `-without` and `or`."""
    choices: list[list[Any]] = [[]]
    for minus, phrase, word in _TERM.findall(unicodedata.normalize("NFKC", typed))[:MOST_TERMS]:
        if word.lower() == "or":
            choices.append([])
        elif parts := _WORD.findall(phrase or word):
            ways = [_phrase(parts)] if phrase else _spellings(word, parts)
            # Django can negate only a single query.
            choices[-1] += [~way for way in ways] if minus else [reduce(operator.or_, ways)]
    wholes = [reduce(operator.and_, terms) for terms in choices if terms]
    return reduce(operator.or_, wholes) if wholes else _phrase([])


def patterns(typed: str) -> list[str]:
    """For each term, an expression that finds it anywhere, with or without its hyphens.

    Python and PostgreSQL read these alike.
    """
    found = []
    for term in typed[:LONGEST_SEARCH].replace("\0", "").split()[:MOST_TERMS]:
        letters = [letter for letter in term if letter not in _JOINERS] or list(term)
        found.append(f"[{_JOINERS}]?".join(map(re.escape, letters)))
    return found


def containing(typed: str, *fields: str) -> Q:
    """Rows that have each term in one or another of these fields."""
    return Q(
        *(
            reduce(operator.or_, (Q(**{f"{field}__iregex": pattern}) for field in fields))
            for pattern in patterns(typed)
        )
    )


def _runs(compound: str) -> Iterator[str]:
    pieces = _PIECE.findall(compound)
    if len(pieces) > 1:
        yield "".join(pieces)
        for start in range(len(pieces)):
            for end in range(start + 1, min(start + _MOST_PIECES, len(pieces)) + 1):
                yield "".join(pieces[start:end])


def _spellings(word: str, parts: list[str]) -> list[SearchQuery]:
    """A phrase would drop the `A` of `A-320`, and its order is not kept far into a long text.

    `R&D` and the like are found only as a phrase, since `vector` does not join them.
    """
    as_phrase = len(parts) > 1 and (min(map(len, parts)) > 1 or len(_COMPOUND.findall(word)) > 1)
    return [_phrase(["".join(parts)]), *[_phrase(parts)] * as_phrase]


def _phrase(words: list[str]) -> SearchQuery:
    return SearchQuery(" ".join(words), config="english", search_type="phrase")


def _cut(text: str, most: int) -> str:
    return text.encode(errors="replace")[:most].decode(errors="ignore")
