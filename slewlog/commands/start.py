"""What every command does first. Commands import the apps only after it, because models need Django set up."""

import django
from django.conf import settings
from django.core.files import locks
from django.core.management import call_command
from django.db import connection
from django.db.migrations.executor import MigrationExecutor


def start() -> None:
    """Set Django up, and bring the database and the stored statuses up to this version."""
    django.setup()
    from inspections.operations.refresh import rebuild

    with open(settings.DATA_DIR / "migrate.lock", "w") as one_at_a_time:
        locks.lock(one_at_a_time, locks.LOCK_EX)
        executor = MigrationExecutor(connection)
        if executor.migration_plan(executor.loader.graph.leaf_nodes()):
            call_command("migrate", verbosity=0, skip_checks=True)
        rebuild(only_outdated=True)
