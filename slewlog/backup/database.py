"""What differs between SQLite and PostgreSQL: snapshots, locks and the counters behind ids."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import connection, transaction

from slewlog.backup.schema import existing_tables

_SEQUENCES = """
    SELECT owner.relname, sequence.oid::regclass::text, pg_sequence_last_value(sequence.oid)
    FROM pg_class sequence
    JOIN pg_depend link ON link.objid = sequence.oid AND link.classid = 'pg_class'::regclass
    JOIN pg_class owner ON owner.oid = link.refobjid AND link.refclassid = 'pg_class'::regclass
    WHERE sequence.relkind = 'S' AND pg_table_is_visible(owner.oid) AND owner.relname = ANY(%s)
"""


@contextmanager
def snapshot() -> Iterator[None]:
    """Every query inside sees the same moment, and no writer waits."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            tables = existing_tables()
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                # A table that a migration rewrote after the snapshot began would look empty.
                cursor.execute(f"LOCK {', '.join(tables)} IN ACCESS SHARE MODE")
                yield
            return
        cursor.execute("BEGIN DEFERRED")  # `atomic` would take the write lock
        try:
            yield
        finally:
            connection.connection.rollback()


@contextmanager
def sole_transaction() -> Iterator[None]:
    """Open a transaction that may change the schema, and during which nobody else writes."""
    # SQLite's schema can be changed only with foreign keys off, which cannot be done within a transaction.
    with connection.constraint_checks_disabled(), transaction.atomic():
        if connection.vendor == "postgresql" and (tables := existing_tables()):
            with connection.cursor() as cursor:
                cursor.execute(f"LOCK {', '.join(tables)} IN ACCESS EXCLUSIVE MODE")
        yield


@contextmanager
def references_checked_last() -> Iterator[None]:
    """Within `sole_transaction`, so that tables can be filled in any order."""
    _set_constraints("DEFERRED")
    yield
    connection.check_constraints()
    _set_constraints("IMMEDIATE")  # PostgreSQL lets no migration alter a table that has checks pending


def _set_constraints(mode: str) -> None:
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(f"SET CONSTRAINTS ALL {mode}")


def last_ids() -> dict[str, int]:
    """Return the last id that each table gave out. It can be above the highest id still there."""
    if connection.vendor == "postgresql":
        return {table: last for table, _sequence, last in _sequences() if last}
    with connection.cursor() as cursor:
        cursor.execute("SELECT name, seq FROM sqlite_sequence")
        return dict(cursor.fetchall())


def give_ids_after(wanted: dict[str, int]) -> None:
    """Move the tables' id counters forward. No counter is ever moved back."""
    now = last_ids()
    raised = {table: last for table, last in wanted.items() if last > now.get(table, 0)}
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            for table, sequence, _last in _sequences():
                if table in raised:
                    cursor.execute("SELECT setval(%s, %s)", [sequence, raised[table]])
            return
        for table in raised.keys() & connection.introspection.table_names():
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, raised[table]])


def _sequences() -> list[tuple[str, str, int | None]]:
    with connection.cursor() as cursor:
        cursor.execute(_SEQUENCES, [[table.strip('"') for table in existing_tables()]])
        return cursor.fetchall()
