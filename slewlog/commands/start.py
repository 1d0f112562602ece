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
APPS_WITH_STATUSES = ("fleet", "inspections")


def start() -> None:
    """Set Django up, and bring the database and the stored statuses up to this version."""
    django.setup()
    with one_at_a_time():
        upgrade()


def upgrade() -> None:
    from inspections.background.heartbeat import expect_heartbeats
    from inspections.condition.operations.refresh import rebuild

    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    if plan:
        call_command("migrate", verbosity=0, skip_checks=True)
    # A migration may add a stored value that only the records can give.
    reshaped = any(migration.app_label in APPS_WITH_STATUSES for migration, _backwards in plan)
    rebuild(only_outdated=not reshaped)
    expect_heartbeats()


def require_redis() -> None:
    if not settings.REDIS_URL:
        raise CommandError("this needs REDIS_URL. Without it, `serve` does the background work by itself.")


@contextmanager
def one_at_a_time() -> Iterator[None]:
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
