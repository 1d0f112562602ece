"""Plain writes. The ORM spends far longer preparing a statement than the database takes to run it."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from itertools import chain
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

from slewlog.postgresql import repeating_cursor

FEW = 16  # up to here, the rows go in one statement
MANY = 50  # from here on, repeated values are prepared once


def insert_many(rows: Sequence[models.Model], *, replacing_by: Sequence[str] = ()) -> None:
    """Rows of one model, inside a transaction. Automatic ids are not read back.

    With `replacing_by`, a stored row that has the same values in those unique fields is overwritten. No two of
    `rows` may share them.
    """
    if not rows:
        return
    connection, model = connections[DEFAULT_DB_ALIAS], type(rows[0])
    columns = []
    for field in _written(model):
        prepare: Callable[[Any], Any] = partial(field.get_db_prep_save, connection=connection)
        if len(rows) >= MANY and not isinstance(field, models.JSONField):
            prepare = lru_cache(None)(prepare)
        columns.append([prepare(getattr(row, field.attname)) for row in rows])
    values = list(zip(*columns, strict=True))
    if len(rows) <= FEW:
        with repeating_cursor(connection) as cursor:
            cursor.execute(_insert(model, len(rows), tuple(replacing_by)), list(chain.from_iterable(values)))
    else:
        with connection.cursor() as cursor:
            cursor.executemany(_insert(model, 1, tuple(replacing_by)), values)
    for row in rows:
        row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS


def _written(model: type[models.Model]) -> list[Any]:
    return [field for field in model._meta.concrete_fields if field is not model._meta.auto_field]


@cache
def _insert(model: Any, count: int, replacing_by: tuple[str, ...]) -> str:
    quote = connections[DEFAULT_DB_ALIAS].ops.quote_name
    names = {field.name: quote(field.column) for field in _written(model)}
    places = ", ".join([f"({', '.join(['%s'] * len(names))})"] * count)
    sql = f"INSERT INTO {quote(model._meta.db_table)} ({', '.join(names.values())}) VALUES {places}"
    if not replacing_by:
        return sql
    others = ", ".join(f"{column} = excluded.{column}" for name, column in names.items() if name not in replacing_by)
    return f"{sql} ON CONFLICT ({', '.join(names[name] for name in replacing_by)}) DO UPDATE SET {others}"


def update_row(row: models.Model, **values: Any) -> None:
    """Sets the values on `row` and in the database."""
    vars(row).update(values)
    connection, meta = connections[DEFAULT_DB_ALIAS], row._meta
    fields: list[Any] = [*map(meta.get_field, values), meta.pk]
    *changes, key = (f"{connection.ops.quote_name(field.column)} = %s" for field in fields)
    with repeating_cursor(connection) as cursor:
        cursor.execute(
            f"UPDATE {connection.ops.quote_name(meta.db_table)} SET {', '.join(changes)} WHERE {key}",
            [field.get_db_prep_save(getattr(row, field.attname), connection) for field in fields],
        )
