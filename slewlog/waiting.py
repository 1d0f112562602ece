"""How long a request may wait: first for a thread of the server, then for the database's locks."""

from contextvars import ContextVar
from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper

PATIENCE_SECONDS = 15
COSTLY_PATIENCE_SECONDS = 30  # PDFs are made one at a time
# On PostgreSQL only the machines in use are locked, so a long wait would keep the thread from work that it could do.
ROW_LOCK_SECONDS = 5

# The server sets it for the time that its request has left after queueing. It is None outside the server's threads.
seconds_left: ContextVar[float | None] = ContextVar("seconds_left", default=None)


def bound_lock_waits(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """Make a new connection of a thread that serves requests give up on a lock. Commands and workers wait longer."""
    if seconds_left.get() is None:
        return
    if connection.vendor == "sqlite":
        connection.connection.execute(f"PRAGMA busy_timeout = {1000 * PATIENCE_SECONDS}")
    else:
        unless_set = "SELECT set_config('lock_timeout', %s, false) WHERE current_setting('lock_timeout') = '0'"
        connection.connection.execute(unless_set, [f"{ROW_LOCK_SECONDS}s"])
