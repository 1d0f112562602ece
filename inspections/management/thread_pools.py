"""Gives each kind of request threads of its own, so that a crowd of one kind holds up no other."""

import time
from dataclasses import dataclass
from typing import Any

from django.urls import Resolver404, resolve
from waitress.task import ThreadedTaskDispatcher

from slewlog import waiting
from slewlog.rates import is_costly

# Each thread keeps a connection to the database.
THREADS = {"health": 1, "reads": 4, "writes": 4, "tablets": 4, "costly": 2}
TABLET_ROUTES = ("api-field-records", "api-field-photos", "api-photos-list")


def pool_for(method: str, path: str) -> str:
    try:
        route = resolve(path).url_name
    except (Resolver404, ValueError):  # such as a static file
        return "reads"
    if route == "health":
        return "health"
    if is_costly(route, method):
        return "costly"
    if method in ("GET", "HEAD"):
        return "reads"
    return "tablets" if route in TABLET_ROUTES else "writes"


@dataclass
class _Turn:
    """A connection whose next request waits for a thread."""

    channel: Any
    deadline: float

    def service(self) -> None:
        waiting.seconds_left.set(self.deadline - time.monotonic())
        self.channel.service()

    def cancel(self) -> None:
        self.channel.cancel()


class ThreadPools:
    """Stands in for Waitress's single dispatcher."""

    def __init__(self) -> None:
        self._pools: dict[str, Any] = {name: ThreadedTaskDispatcher() for name in THREADS}
        for name, pool in self._pools.items():
            pool.set_thread_count(THREADS[name])

    def add_task(self, channel: Any) -> None:
        request = channel.requests[0]
        name = "reads" if request.error else pool_for(request.command, request.path)
        patience = waiting.COSTLY_PATIENCE_SECONDS if name == "costly" else waiting.PATIENCE_SECONDS
        self._pools[name].add_task(_Turn(channel, time.monotonic() + patience))

    def shutdown(self) -> None:
        for pool in self._pools.values():
            pool.set_thread_count(0)  # all at once, so that none takes a new request while another is awaited
        for pool in self._pools.values():
            pool.shutdown()
