"""Ask for a sweep ahead of the next tick. Only a hint: if it is lost, the tick does the work."""

import logging
import threading

from django.conf import settings
from django.db import connection, transaction

from slewlog.lanes import Lane

logger = logging.getLogger(__name__)

# Heard by the lane's own thread or, with Redis, by the thread that passes it on. Many calls make one sweep.
wanted = {lane: threading.Event() for lane in Lane}
_relays: dict[Lane, threading.Thread] = {}
_starting_relay = threading.Lock()


def wake() -> None:
    """Have queued mail sent soon, once the current transaction has committed. Never blocks or raises."""
    _ask(Lane.ALERTS)


def wake_slow() -> None:
    """Have the slow steps run soon, once the current transaction has committed."""
    _ask(Lane.REPORTS)


def _ask(lane: Lane) -> None:
    if settings.REDIS_URL:
        _start_relay(lane)
    if connection.in_atomic_block:
        transaction.on_commit(wanted[lane].set)
    else:
        wanted[lane].set()


def _start_relay(lane: Lane) -> None:
    with _starting_relay:
        if lane in _relays and _relays[lane].is_alive():
            return
        _relays[lane] = threading.Thread(target=_relay, args=[lane], name=f"relay-{lane}", daemon=True)
        try:
            _relays[lane].start()
        except RuntimeError as error:
            logger.warning("Could not ask for a sweep; the next tick does the work: %s", error)


def _relay(lane: Lane) -> None:
    from slewlog.celery import request_sweep  # Celery is slow to import, and only needed with Redis

    while wanted[lane].wait():
        wanted[lane].clear()
        try:
            request_sweep(lane)
        except Exception as error:
            logger.warning("Redis could not be reached; the work waits until it is back: %s", error)
