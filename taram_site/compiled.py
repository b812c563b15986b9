"""Queries whose SQL is written once. Django takes longer over that than PostgreSQL over the answer.

Only the SQL is kept. Every call asks the database, so no answer is ever stale.
"""

from collections.abc import Callable
from copy import copy
from functools import lru_cache, wraps
from typing import Any, NamedTuple, TypeVar

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import Model, QuerySet
from django.db.models.expressions import RawSQL
from django.db.transaction import TransactionManagementError

Row = TypeVar("Row")


class _Place(NamedTuple):
    """Stands among a query's parameters for one argument of a call."""

    number: int


def compiled(build: Callable[..., QuerySet[Any, Row]]) -> Callable[..., list[Row]]:
    """Make a function that builds a query into one that gives its rows.

    Its positional arguments are ids or dates, which it may only put in filters. Its keyword
    arguments are plain values that it may branch on. Whatever else it reads that can change,
    such as today's date, must be among those too: the SQL is written once for each set of them.
    """

    @lru_cache(maxsize=64)
    def written(count: int, **shape: Any) -> tuple[Any, ...]:
        if any(isinstance(each, Model) for each in shape.values()):
            raise TypeError("A row may change and keep its id, so it cannot name a query")
        found = build(*(RawSQL("%s", [_Place(number)]) for number in range(count)), **shape)
        compiler = found.query.get_compiler(DEFAULT_DB_ALIAS, elide_empty=False)
        return found, compiler, *compiler.as_sql()

    @wraps(build)
    def rows(*values: Any, **shape: Any) -> list[Row]:
        if None in values:
            raise TypeError("SQL compares nothing with None")
        found, compiler, sql, params = written(len(values), **shape)
        params = [values[each.number] if type(each) is _Place else each for each in params]
        # Copies, since each thread has a connection of its own.
        asked: QuerySet[Any] = QuerySet(found.model, copy(found.query))
        compiler = copy(compiler)
        compiler.connection, compiler.as_sql = connections[DEFAULT_DB_ALIAS], lambda: (sql, params)
        if found.query.select_for_update and compiler.connection.get_autocommit():
            raise TransactionManagementError("A lock needs a transaction")
        vars(asked.query)["get_compiler"] = lambda using: compiler
        return list(found._iterable_class(asked))

    return rows


def among(ids: Any) -> RawSQL:
    """For `__in`, where a compiled query's argument is a list of ids."""
    return RawSQL("SELECT unnest(%s::bigint[])", ids.params)


def first(rows: list[Row]) -> Row | None:
    return rows[0] if rows else None


def only(rows: list[Row], model: type[Model]) -> Row:
    """As `QuerySet.get` gives it."""
    if not rows:
        raise model.DoesNotExist(f"{model.__name__} matching query does not exist.")  # type: ignore[attr-defined]
    return rows[0]
