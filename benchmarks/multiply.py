"""Copies every machine, with all that hangs on it, by INSERT … SELECT. The models say what to copy."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django.apps import apps
from django.db import connection, models, transaction

from fleet.models import Bearing, Machine, Site
from inspections.models import BearingStatus
from inspections.models.mail import Message

Table = type[models.Model]


def multiply(site_ids: Sequence[int]) -> None:
    """Make one copy on each of these sites; a site may be named many times."""
    tables = _hanging_on(Machine)
    strides = {
        table: table._base_manager.aggregate(last=models.Max("pk"))["last"]
        for table in tables
        if isinstance(table._meta.pk, models.AutoField)
    }
    with connection.constraint_checks_disabled(), transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("CREATE TEMPORARY TABLE copies (number integer, site integer, prefix text)")
        cursor.executemany(
            "INSERT INTO copies VALUES (%s, %s, %s)",
            [(number, site, f"{number * 40503 % 2**16:04x}") for number, site in enumerate(site_ids, 1)],
        )
        for table in tables:
            name, fields = table._meta.db_table, [field for field in table._meta.concrete_fields if not field.generated]
            columns = ", ".join(f'"{field.column}"' for field in fields)
            values = ", ".join(_copied(field, strides) for field in fields)
            with _indexed_afterwards(cursor, name):
                # The subquery in the select list makes PostgreSQL, too, write each copy's rows together.
                source = f"CROSS JOIN {name} t"
                if connection.vendor == "postgresql":
                    source = "CROSS JOIN LATERAL (SELECT *, c.number AS copy FROM original OFFSET 0) t"
                    cursor.execute(f"CREATE TEMPORARY TABLE original AS SELECT * FROM {name}")
                cursor.execute(f"INSERT INTO {name} ({columns}) SELECT {values} FROM copies c {source}")
                cursor.execute("DROP TABLE IF EXISTS original")
            if connection.vendor == "postgresql" and table in strides:
                cursor.execute(f"SELECT setval(pg_get_serial_sequence('{name}', 'id'), max(id)) FROM {name}")


def _hanging_on(root: Table) -> list[Table]:
    """Those with rows, each after the ones it points at."""
    waiting = [table for table in apps.get_models() if table not in (root, Message) and table._base_manager.exists()]
    found = [root]
    while reached := [table for table in waiting if table not in found and _parents(table) & set(found)]:
        found.append(next(table for table in reached if not _parents(table) & set(reached) - {table}))
    return found


def _parents(table: Table) -> set[Any]:
    return {field.related_model for field in table._meta.concrete_fields if field.is_relation}


def _copied(field: Any, strides: dict[Table, int]) -> str:
    column, target = f't."{field.column}"', field
    while target.is_relation:
        target = target.target_field
    if target.primary_key and target.model is Site:
        return f"CASE WHEN {column} IS NOT NULL THEN c.site END"
    if target.primary_key and target.model in strides:
        return f"{column} + c.number * {strides[target.model]}"
    if isinstance(target, models.UUIDField):
        # Version 8, so that no copy can meet an original.
        if connection.vendor == "postgresql":
            return f"(c.prefix || substr({column}::text, 5, 10) || '8' || substr({column}::text, 16))::uuid"
        return f"c.prefix || substr({column}, 5, 8) || '8' || substr({column}, 14)"
    if field.model is Machine and field.name == "tag":
        return f"{column} || '-' || c.number"
    # With one serial number, all the copies would be one physical ring. A key has no separators.
    if (field.model, field.name) in ((Bearing, "serial"), (BearingStatus, "serial_key")):
        separator = "-" if field.model is Bearing else ""
        return f"CASE WHEN {column} = '' THEN '' ELSE {column} || '{separator}' || c.number END"
    return column


@contextmanager
def _indexed_afterwards(cursor: Any, table: str) -> Iterator[None]:
    """Building an index or checking a foreign key once is far quicker than doing so row by row."""
    if connection.vendor == "postgresql":
        cursor.execute(
            "SELECT format('ALTER TABLE %%s DROP CONSTRAINT %%I', conrelid::regclass, conname),"
            " format('ALTER TABLE %%s ADD CONSTRAINT %%I %%s', conrelid::regclass, conname, pg_get_constraintdef(oid))"
            " FROM pg_constraint WHERE conrelid = %s::regclass AND contype IN ('f', 'u')"
            " UNION ALL SELECT 'DROP INDEX ' || indexrelid::regclass, pg_get_indexdef(indexrelid)"
            " FROM pg_index WHERE indrelid = %s::regclass AND NOT indisunique",
            [table, table],
        )
    else:
        cursor.execute(
            "SELECT 'DROP INDEX ' || name, sql FROM sqlite_master WHERE type = 'index' AND tbl_name = %s AND sql > ''",
            [table],
        )
    statements = cursor.fetchall()
    for drop, _create in statements:
        cursor.execute(drop)
    yield
    for _drop, create in statements:
        cursor.execute(create)
