"""Plain writes. The ORM spends far longer preparing a statement than the database takes to run it."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models

MANY = 50  # from here on, repeated values are prepared once


def insert_many(rows: Sequence[models.Model], *, replacing_by: Sequence[str] = ()) -> None:
    """Rows of one model, inside a transaction. Automatic ids are not read back.

    With `replacing_by`, a stored row that has the same values in those unique fields is overwritten.
    """
    if not rows:
        return
    connection, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    fields = [field for field in meta.concrete_fields if field is not meta.auto_field]
    columns = []
    for field in fields:
        prepare: Callable[[Any], Any] = partial(field.get_db_prep_save, connection=connection)
        if len(rows) >= MANY and not isinstance(field, models.JSONField):
            prepare = lru_cache(None)(prepare)
        columns.append([prepare(getattr(row, field.attname)) for row in rows])
    quote = connection.ops.quote_name
    names = {field.name: quote(str(field.column)) for field in fields}
    sql = f"INSERT INTO {quote(meta.db_table)} ({', '.join(names.values())}) VALUES ({', '.join(['%s'] * len(fields))})"
    if replacing_by:
        others = ", ".join(
            f"{column} = excluded.{column}" for name, column in names.items() if name not in replacing_by
        )
        sql += f" ON CONFLICT ({', '.join(names[name] for name in replacing_by)}) DO UPDATE SET {others}"
    with connection.cursor() as cursor:
        if len(rows) == 1:
            cursor.execute(sql, [column[0] for column in columns])
        else:
            cursor.executemany(sql, list(zip(*columns, strict=True)))
    for row in rows:
        row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS


def update_row(row: models.Model, **values: Any) -> None:
    """Sets the values on `row` and in the database."""
    vars(row).update(values)
    connection, meta = connections[DEFAULT_DB_ALIAS], row._meta
    fields: list[Any] = [*map(meta.get_field, values), meta.pk]
    *changes, key = (f"{connection.ops.quote_name(field.column)} = %s" for field in fields)
    with connection.cursor() as cursor:
        cursor.execute(
            f"UPDATE {connection.ops.quote_name(meta.db_table)} SET {', '.join(changes)} WHERE {key}",
            [field.get_db_prep_save(getattr(row, field.attname), connection) for field in fields],
        )
