"""Queries that are compiled once. Django takes several times longer to build a small query than to run it."""

from collections.abc import Callable, Sequence
from functools import wraps
from typing import Any, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import QuerySet

MOST_KEYS = 8  # each number of keys is compiled apart, and for many the ORM's share no longer matters
Key = TypeVar("Key", int, UUID, str)


class _Compiled:
    """Belongs to one connection, and so to one thread."""

    def __init__(self, build: Callable[[Sequence[Any]], QuerySet], kind: type, count: int) -> None:
        numbers = [2_000_000_000 + place for place in range(count)]
        marks: list[Any] = [UUID(int=number) if kind is UUID else kind(number) for number in numbers]
        self.rows: Any = build(marks)
        compiler = self.rows.query.get_compiler(DEFAULT_DB_ALIAS)
        sql, self.template = compiler.as_sql()
        # SQLite takes a UUID as its hexadecimal digits.
        self.as_hex = kind is UUID and marks[0].hex in self.template
        marks = [mark.hex for mark in marks] if self.as_hex else marks
        self.places = [(at, marks.index(value)) for at, value in enumerate(self.template) if value in marks]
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
    """`build` makes a queryset from ids, and must depend on nothing else. It cannot prefetch."""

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
