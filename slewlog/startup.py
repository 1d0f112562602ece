"""What every command does first. Commands import the apps only after it, because models need Django set up."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import django
from django.conf import settings
from django.core.files import locks
from django.core.management import CommandError, call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

MIGRATION_LOCK = int.from_bytes(b"slewlog")
_steps_after_migrating: list[Callable[[set[str]], None]] = []


def register_upgrade_step(step: Callable[[set[str]], None]) -> None:
    """Have `step` called at every start, with the labels of the apps that were just migrated, if any."""
    if step not in _steps_after_migrating:
        _steps_after_migrating.append(step)


def start() -> None:
    """Set Django up, and bring the database and the stored statuses up to this version."""
    django.setup()
    warn_of_unsafe_settings()
    with one_at_a_time():
        upgrade()


def warn_of_unsafe_settings() -> None:
    if settings.EMAIL_HOST_PASSWORD and not (settings.EMAIL_USE_TLS or settings.EMAIL_USE_SSL):
        logging.getLogger(__name__).warning("EMAIL_URL sends its password without TLS. Use smtp+tls or smtp+ssl.")


def upgrade() -> None:
    """Migrate the database, then let the apps bring what they have stored up to date."""
    migrated_apps = apps_to_migrate()
    if migrated_apps:
        call_command("migrate", verbosity=0, skip_checks=True)
    for step in _steps_after_migrating:
        step(migrated_apps)


def apps_to_migrate() -> set[str]:
    executor = MigrationExecutor(connection)
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    return {migration.app_label for migration, _backwards in plan}


def require_redis() -> None:
    if not settings.REDIS_URL:
        raise CommandError("this needs REDIS_URL. Without it, `serve` does the background work by itself.")


@contextmanager
def one_at_a_time() -> Iterator[None]:
    """Keep other Slewlog processes from migrating or restoring until the block ends."""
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
