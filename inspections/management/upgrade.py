"""What this app does at the start of every command, once the database is migrated."""

from inspections.background.heartbeat import expect_heartbeats
from inspections.condition.operations.refresh import rebuild

APPS_WITH_STATUSES = {"fleet", "inspections"}


def finish_upgrade(migrated_apps: set[str]) -> None:
    # A migration may add a stored value that only the records can give, so then every status is rebuilt.
    rebuild(only_outdated=migrated_apps.isdisjoint(APPS_WITH_STATUSES))
    expect_heartbeats()
