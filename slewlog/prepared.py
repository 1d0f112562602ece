"""Queries that are compiled once. Django takes several times longer to build a small query than to run it.

This leans on Django's internals, so it is only for loading rows by their ids on the busiest paths. Such a query must
never depend on the user, because the first user's would be kept. An import contract names the modules that may use it.
"""

from collections.abc import Callable, Collection, Sequence
from datetime import UTC, datetime
from functools import wraps
from typing import Any, TypeVar
from uuid import UUID

from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BooleanField, DateField, DateTimeField, QuerySet
from django.db.models.expressions import Col

from slewlog.postgresql import repeating_cursor

# A query is compiled for each of these numbers of keys. For more, the ORM's share no longer matters.
SIZES = (1, 2, 10, 25, 50, 100, 250)
MOST_KEYS = SIZES[-1]
Key = TypeVar("Key", int, UUID, str)


class _Compiled:
    """A query's SQL, with the places where its ids go. It belongs to one connection, and so to one thread."""

    def __init__(self, build: Callable[[Sequence[Any]], QuerySet], kind: type, count: int) -> None:
        numbers = [2_000_000_000 + place for place in range(count)]
        placeholders: list[Any] = [UUID(int=number) if kind is UUID else kind(number) for number in numbers]
        self.rows: Any = build(placeholders)
        compiler = self.rows.query.get_compiler(DEFAULT_DB_ALIAS)
        self.connection = compiler.connection
        self.sql, self.template = compiler.as_sql()
        # SQLite takes a UUID as its hexadecimal digits.
        self.as_hex = kind is UUID and placeholders[0].hex in self.template
        placeholders = [placeholder.hex for placeholder in placeholders] if self.as_hex else placeholders
        self.places = [
            (at, placeholders.index(value)) for at, value in enumerate(self.template) if value in placeholders
        ]
        self.fetched: list[list[Any]] = []
        compiler.execute_sql = lambda *args, **options: [self.fetched.pop()]
        converters = _converters(compiler)
        compiler.get_converters = lambda columns: converters
        self.rows.query.get_compiler = lambda *args, **options: compiler  # type: ignore[method-assign]

    def run(self, keys: Sequence[Any]) -> list[Any]:
        """The last key fills the places that are left over."""
        parameters = list(self.template)
        for at, place in self.places:
            key = keys[min(place, len(keys) - 1)]
            parameters[at] = key.hex if self.as_hex else key
        with repeating_cursor(self.connection) as cursor:
            cursor.execute(self.sql, parameters)
            found = cursor.fetchall()
        if not found:
            return []
        self.fetched.append(found)
        return list(self.rows._iterable_class(self.rows))


def _converters(compiler: Any) -> dict[int, Any]:
    """SQLite's driver has already parsed a table's dates, flags and moments. Django's second look is slow."""
    converters = compiler.get_converters([column[0] for column in compiler.select[: compiler.col_count]])
    if compiler.connection.vendor == "sqlite":
        for place, (_steps, column) in list(converters.items()):
            kind = type(column.target) if isinstance(column, Col) else None
            if kind in (DateField, BooleanField):
                del converters[place]
            elif kind is DateTimeField:
                converters[place] = [_in_utc], column
    return converters


def _in_utc(moment: datetime | None, *_context: Any) -> datetime | None:
    return datetime.combine(moment, moment.time(), moment.tzinfo or UTC) if moment else None


def prepared(build: Callable[[Sequence[Key]], QuerySet[Any, Any]]) -> Callable[[Collection[Key]], list[Any]]:
    """Compile `build`'s queryset once. It may depend only on the ids, use them only in `__in`, and not prefetch."""

    @wraps(build)
    def run(keys: Collection[Key]) -> list[Any]:
        listed = list(keys)
        if not 0 < len(listed) <= MOST_KEYS:
            return list(build(listed)) if listed else []
        compiled = _compiled(build, type(listed[0]), next(size for size in SIZES if size >= len(listed)))
        # An id of another type than its column, such as "7", has no place in the SQL. The ORM converts it.
        return compiled.run(listed) if compiled.places else list(build(listed))

    return run


def prepared_whole(build: Callable[[], QuerySet[Any, Any]]) -> Callable[[], list[Any]]:
    """`prepared` for a query that takes no ids."""

    def ignoring_ids(_ids: Sequence[int]) -> QuerySet[Any, Any]:
        return build()

    return wraps(build)(lambda: _compiled(ignoring_ids, int, 0).run([]))


def _compiled(build: Callable[[Sequence[Any]], QuerySet], kind: type, count: int) -> _Compiled:
    known = vars(connections[DEFAULT_DB_ALIAS]).setdefault("prepared_queries", {})
    if (build, kind, count) not in known:
        known[build, kind, count] = _Compiled(build, kind, count)
    return known[build, kind, count]
