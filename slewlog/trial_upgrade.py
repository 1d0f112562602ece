"""Lets a command read a database that this version has yet to migrate, and leave it as it was."""

import sqlite3
import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from django.core.management import CommandError, call_command
from django.db import connection, transaction

from slewlog.backup.schema import applied_migrations, are_known
from slewlog.startup import apps_to_migrate


@contextmanager
def as_if_migrated() -> Iterator[set[str]]:
    """Yield the labels of the apps that had to be migrated for the block. Nothing of that outlasts it."""
    is_sqlite = connection.vendor == "sqlite"
    # Connecting would create a missing file.
    if not is_sqlite or Path(connection.settings_dict["NAME"]).exists():
        if not are_known(applied_migrations()):
            raise CommandError("a newer version of Slewlog has used this database. Run that version.")
        if not apps_to_migrate():
            yield set()
            return
    with _on_a_copy() if is_sqlite else _rolled_back():
        pending = apps_to_migrate()
        call_command("migrate", verbosity=0, skip_checks=True)
        yield pending


@contextmanager
def _on_a_copy() -> Iterator[None]:
    original = connection.settings_dict["NAME"]
    with tempfile.TemporaryDirectory(prefix="slewlog-") as folder:
        path = Path(folder, "copy.sqlite3")
        if Path(original).exists():
            connection.ensure_connection()
            with closing(sqlite3.connect(path)) as copy:
                connection.connection.backup(copy)
        connection.close()
        connection.settings_dict["NAME"] = path
        try:
            yield
        finally:
            connection.close()
            connection.settings_dict["NAME"] = original


@contextmanager
def _rolled_back() -> Iterator[None]:
    with transaction.atomic():
        with connection.cursor() as cursor:
            cursor.execute("SET CONSTRAINTS ALL IMMEDIATE")  # no migration may alter a table that has checks pending
        yield
        transaction.set_rollback(True)
