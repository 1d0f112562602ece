"""A table as lines of JSON. Times, decimals and ids are written as text, so that nothing is rounded."""

import json
from datetime import date
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any
from uuid import UUID

from django.core.exceptions import ValidationError
from django.db import DataError, IntegrityError, connection, connections
from django.db.models import Field, Model

from slewlog.backup.manifest import Table, Unusable

BATCH = 500


def dump(model: type[Model], path: Path) -> Table:
    columns, count = [field.attname for field in model._meta.local_concrete_fields], 0
    encode = json.JSONEncoder(default=_as_text, separators=(",", ":")).encode
    with path.open("w", encoding="ascii") as file:
        for row in model._base_manager.order_by("pk").values_list(*columns).iterator(BATCH):
            file.write(encode(row) + "\n")
            count += 1
    return Table(columns, count)


def load(model: type[Model], table: Table, path: Path) -> None:
    """Load the rows with plain INSERTs, because saving through the model could fill in defaults and times."""
    label, quote = model._meta.label_lower, connection.ops.quote_name
    by_name = {field.attname: field for field in model._meta.local_concrete_fields}
    if sorted(table.columns, key=str) != sorted(by_name) or not path.is_file():
        raise Unusable(f"its table {label} does not match its migrations")
    fields = [by_name[name] for name in table.columns]
    names = ", ".join(quote(str(field.column)) for field in fields)
    insert = f"INSERT INTO {quote(model._meta.db_table)} ({names}) VALUES ({', '.join(['%s'] * len(fields))})"
    database = connections[connection.alias]  # the proxy is slow
    try:
        with path.open(encoding="ascii") as file, database.cursor() as cursor:
            while lines := list(islice(file, BATCH)):
                cursor.executemany(insert, [_values(fields, json.loads(line), database) for line in lines])
    except (ValueError, TypeError, ValidationError, DataError, IntegrityError) as error:
        raise Unusable(f"this database refuses a row of {label} ({error})") from None
    if model._base_manager.count() != table.rows:
        raise Unusable(f"its table {label} does not have the {table.rows} rows that the manifest gives")


def _as_text(value: object) -> str:
    if isinstance(value, date | Decimal | UUID):
        return str(value)
    raise TypeError(f"A backup has no way to write a {type(value).__name__}.")


def _values(fields: list[Field], row: list[Any], database: Any) -> list[Any]:
    return [
        None if value is None and field.null else field.get_db_prep_value(field.to_python(value), database)
        for field, value in zip(fields, row, strict=True)
    ]
