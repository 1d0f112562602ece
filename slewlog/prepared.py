"""Queries that are compiled once. Django takes several times longer to build a small query than to run it.

This leans on Django's internals, so it is only for the queries that refresh a machine's status, and never for an access
check. An import contract in pyproject.toml names the modules that may use it.
"""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import QuerySet

MOST_KEYS = 8  # each number of keys is compiled apart, and for many the ORM's share no longer matters
Key = TypeVar("Key", int, UUID, str)


class _Compiled:
    """A query's SQL, with the places where its ids go. It belongs to one connection, and so to one thread."""

    def __init__(self, build: Callable[[Sequence[Any]], QuerySet], kind: type, count: int) -> None:
        numbers = [2_000_000_000 + place for place in range(count)]
        placeholders: list[Any] = [UUID(int=number) if kind is UUID else kind(number) for number in numbers]
        self.rows: Any = build(placeholders)
        compiler = self.rows.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, self.template = compiler.as_sql()
        # SQLite takes a UUID as its hexadecimal digits.
        self.as_hex = kind is UUID and placeholders[0].hex in self.template
        placeholders = [placeholder.hex for placeholder in placeholders] if self.as_hex else placeholders
        self.places = [
            (at, placeholders.index(value)) for at, value in enumerate(self.template) if value in placeholders
        ]
        self.parameters: list[Any] = []
        compiler.as_sql = lambda *args, **options: (sql, self.parameters)
        converters = compiler.get_converters([column[0] for column in compiler.select[: compiler.col_count]])
        compiler.get_converters = lambda columns: converters
        self.rows.query.get_compiler = lambda *args, **options: compiler  # type: ignore[method-assign]

    def run(self, keys: Sequence[Any]) -> list[Any]:
        self.parameters = list(self.template)
        for at, place in self.places:
            self.parameters[at] = keys[place].hex if self.as_hex else keys[place]
        return list(self.rows._iterable_class(self.rows))


def prepared(build: Callable[[Sequence[Key]], QuerySet[Any, Any]]) -> Callable[[Sequence[Key]], list[Any]]:
    """Compile `build`'s queryset once. It must depend only on the ids that it is given, and cannot prefetch."""

    @wraps(build)
    def run(keys: Sequence[Key]) -> list[Any]:
        if not 0 < len(keys) <= MOST_KEYS:
            return list(build(keys))
        known = vars(connections[DEFAULT_DB_ALIAS]).setdefault("prepared_queries", {})
        name = (build, len(keys))
        if name not in known:
            known[name] = _Compiled(build, type(keys[0]), len(keys))
        return known[name].run(keys)

    return run
