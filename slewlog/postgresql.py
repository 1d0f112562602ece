"""How each connection to PostgreSQL is set up."""

from typing import Any

from slewlog import waiting

RUNS_BEFORE_PLAN_IS_KEPT = 2


def set_up_connection(connection: Any, **_signal: Any) -> None:
    if connection.vendor != "postgresql":
        return
    driver = connection.connection
    # PostgreSQL overrates the cost of the plan's subqueries, and would spend seconds compiling what takes 60 ms.
    _jit, process = driver.execute("SELECT set_config('jit', 'off', false), pg_backend_pid()").fetchone()
    # A pooler greets with a process number of its own, and may hand the next transaction to another connection.
    is_direct = process == driver.info.backend_pid
    # Only for requests: during an import, a plan made for empty tables would be kept while they fill.
    if is_direct and waiting.seconds_left.get() is not None:
        driver.prepare_threshold = RUNS_BEFORE_PLAN_IS_KEPT


def repeating_cursor(connection: Any) -> Any:
    """A cursor for a statement that is run again and again with other values, so that PostgreSQL can keep its plan."""
    if connection.vendor != "postgresql" or connection.connection is None:
        return connection.cursor()
    from django.db.backends.postgresql.base import TIMESTAMPTZ_OID, ServerBindingCursor
    from psycopg import adapters
    from psycopg.pq import Format

    driver = connection.connection
    usual, driver.cursor_factory = driver.cursor_factory, ServerBindingCursor
    try:
        cursor = connection.cursor()
    finally:
        driver.cursor_factory = usual
    # Django parses moments in Python. The driver's own loader is compiled, and the session is in UTC.
    cursor.adapters.register_loader(TIMESTAMPTZ_OID, adapters.get_loader(TIMESTAMPTZ_OID, Format.TEXT))
    return cursor
