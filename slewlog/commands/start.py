"""What every command does first. Commands import the apps only after it, because models need Django set up."""

from collections.abc import Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.files import locks
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

MIGRATION_LOCK = int.from_bytes(b"slewlog")


def start() -> None:
    """Set Django up, and bring the database and the stored statuses up to this version."""
    django.setup()
    from inspections.background.heartbeat import expect_heartbeats
    from inspections.operations.refresh import rebuild

    with _one_at_a_time():
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, skip_checks=True)
        rebuild(only_outdated=True)
        expect_heartbeats()


def require_redis() -> None:
    if not settings.REDIS_URL:
        raise CommandError("this needs REDIS_URL. Without it, `serve` does the background work by itself.")


@contextmanager
def _one_at_a_time() -> Iterator[None]:
    if connection.vendor != "postgresql":
        with open(settings.DATA_DIR / "migrate.lock", "w") as file:
            locks.lock(file, locks.LOCK_EX)
            yield
        return
    # Processes that share a PostgreSQL database need not share a folder.
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [MIGRATION_LOCK])
    try:
        yield
    finally:
        connection.close()  # which releases the lock
