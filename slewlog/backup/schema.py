"""Which tables a backup holds, and their models as of a given set of migrations."""

from collections.abc import Iterable

from django.apps import apps
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

Migration = tuple[str, str]

# What is not named here is kept, so that a new model cannot be forgotten.
APPS_LEFT_OUT = {"auth", "axes", "contenttypes", "sessions"}
MODELS_LEFT_OUT = {
    *("fleet.user_groups", "fleet.user_user_permissions"),  # unused: people have roles
    *("inspections.heartbeat", "inspections.job", "inspections.upload"),  # work in hand
}


def applied_migrations() -> list[Migration]:
    return sorted(key for key in MigrationRecorder(connection).applied_migrations() if key[0] not in APPS_LEFT_OUT)


def are_known(migrations: Iterable[Migration]) -> bool:
    return set(migrations) <= MigrationLoader(None).disk_migrations.keys()


def kept_models(migrations: list[Migration]) -> dict[str, type[Model]]:
    """Return the models that a backup holds, by label, as these migrations leave them."""
    state = MigrationLoader(None).project_state(migrations)
    return {
        model._meta.label_lower: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.app_label not in APPS_LEFT_OUT
        and model._meta.label_lower not in MODELS_LEFT_OUT
        and not model._meta.proxy
    }


def existing_tables() -> list[str]:
    """Return the quoted names of our tables, leaving out another program's in the same database."""
    prefixes = ("django_", *(f"{app.label}_" for app in apps.get_app_configs()))
    names = connection.introspection.table_names()
    return [connection.ops.quote_name(name) for name in names if name.startswith(prefixes)]


def recreate(migrations: list[Migration]) -> None:
    """Replace all tables with empty ones as these migrations leave them."""
    with connection.cursor() as cursor:
        for table in existing_tables():
            cursor.execute(f"DROP TABLE {table}{' CASCADE' if connection.vendor == 'postgresql' else ''}")
    executor = MigrationExecutor(connection)
    graph = executor.loader.graph
    needed = dict.fromkeys(key for migration in migrations for key in graph.forwards_plan(migration))
    executor.migrate(migrations, plan=[(graph.nodes[key], False) for key in needed])
