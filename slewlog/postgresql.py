"""How each connection to PostgreSQL is set up."""

from typing import Any

from django.db.backends.base.base import BaseDatabaseWrapper


def turn_off_jit(connection: BaseDatabaseWrapper, **_signal: Any) -> None:
    """PostgreSQL overrates the cost of the plan's subqueries, and would spend seconds compiling what takes 60 ms."""
    if connection.vendor == "postgresql":
        connection.connection.execute("SET jit = off")
