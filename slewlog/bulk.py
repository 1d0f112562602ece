"""Inserting many rows. `bulk_create` spends far longer preparing values than the database takes to store them."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections, models


def insert_many(rows: Sequence[models.Model]) -> None:
    """Rows of one model, inside a transaction. Automatic ids are not read back."""
    if not rows:
        return
    connection, meta = connections[DEFAULT_DB_ALIAS], rows[0]._meta
    fields = [field for field in meta.concrete_fields if field is not meta.auto_field]
    columns = []
    for field in fields:
        prepare: Callable[[Any], Any] = partial(field.get_db_prep_save, connection=connection)
        if not isinstance(field, models.JSONField):
            prepare = lru_cache(None)(prepare)
        columns.append([prepare(getattr(row, field.attname)) for row in rows])
    quote = connection.ops.quote_name
    names, places = ", ".join(quote(str(field.column)) for field in fields), ", ".join(["%s"] * len(fields))
    with connection.cursor() as cursor:
        cursor.executemany(
            f"INSERT INTO {quote(meta.db_table)} ({names}) VALUES ({places})", list(zip(*columns, strict=True))
        )
    for row in rows:
        row._state.adding, row._state.db = False, DEFAULT_DB_ALIAS
