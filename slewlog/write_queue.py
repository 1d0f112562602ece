"""Lets a process's threads begin their SQLite transactions in the order in which they asked.

SQLite's own waiting is not fair: the longer a writer has waited, the less often it tries, so newcomers overtake it.
Here only the thread at the head of the queue tries, and it leaves the queue as soon as its transaction has begun.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from typing import Any

from django.db import OperationalError, connection

_waiting: deque[threading.Event] = deque()
_guard = threading.Lock()


class NoTurn(OperationalError):
    """The writers ahead took too long. Nothing was begun."""


def taking_turns(patience: float) -> AbstractContextManager[None]:
    """Within it, this thread's transactions queue, each for at most `patience` seconds."""
    if connection.vendor != "sqlite":
        return nullcontext()
    return connection.execute_wrapper(partial(_begin_in_turn, patience))


def _begin_in_turn(
    patience: float, execute: Callable[..., Any], sql: str, params: Any, many: bool, context: dict[str, Any]
) -> Any:
    if sql != "BEGIN IMMEDIATE":
        return execute(sql, params, many, context)
    deadline, database = time.monotonic() + patience, context["connection"].connection
    with _at_the_head(patience):
        (usual,) = database.execute("PRAGMA busy_timeout").fetchone()
        database.execute(f"PRAGMA busy_timeout = {max(0, round(1000 * (deadline - time.monotonic())))}")
        try:
            return execute(sql, params, many, context)
        finally:
            database.execute(f"PRAGMA busy_timeout = {usual}")


@contextmanager
def _at_the_head(patience: float) -> Iterator[None]:
    turn = threading.Event()
    with _guard:
        _waiting.append(turn)
        _waiting[0].set()
    try:
        if not turn.wait(patience):
            raise NoTurn("the database is busy")
        yield
    finally:
        with _guard:
            _waiting.remove(turn)
            if _waiting:
                _waiting[0].set()
