"""Changes to one machine happen one at a time, and end by bringing its stored status up to date."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any, Protocol

from django.core.exceptions import ImproperlyConfigured
from django.db import connection, transaction
from django.db.models import QuerySet

from fleet.models import Machine, Record
from slewlog.prepared import prepared


class Refresh(Protocol):
    def __call__(self, machine: Machine, /, *, cause: Record | None = None, quiet: bool = False) -> object: ...


def _unregistered(machine: Machine, /, *, cause: Record | None = None, quiet: bool = False) -> object:
    raise ImproperlyConfigured("No app has registered a refresh, so a machine's status would go stale.")


_refresh: Refresh = _unregistered
# The machines that the running batch has changed, by id. Outside a batch it is None.
_awaiting_refresh: ContextVar[dict[int, Machine] | None] = ContextVar("awaiting_refresh", default=None)


def register_refresh(refresh: Refresh) -> None:
    """Name the function that works out a machine's verdicts and due dates. Its app does this in `AppConfig.ready()`."""
    global _refresh
    _refresh = refresh


@prepared
def _locked(ids: Sequence[int]) -> QuerySet[Any, Any]:
    """Always in one order, against deadlocks."""
    return Machine.objects.filter(pk__in=ids).order_by("pk").select_for_update().values_list("pk")


def lock(*machines: Machine) -> None:
    """Hold the machines until the transaction ends. On SQLite the transaction already holds the whole file."""
    if connection.features.has_select_for_update:
        if not connection.in_atomic_block:
            raise transaction.TransactionManagementError("A lock outside a transaction would hold nothing.")
        _locked([machine.pk for machine in machines])


def in_batch() -> bool:
    return _awaiting_refresh.get() is not None


def changed(*machines: Machine, cause: Record | None = None) -> None:
    """Bring the machines' stored statuses up to date: now, or at the end of the running batch."""
    awaiting_refresh = _awaiting_refresh.get()
    for machine in machines:
        if awaiting_refresh is None:
            _refresh(machine, cause=cause)
        else:
            awaiting_refresh[machine.pk] = machine


@contextmanager
def batch() -> Iterator[None]:
    """One transaction for many operations, with each machine's status worked out once, at the end.

    It is for history, so it alerts nobody.
    """
    awaiting_refresh: dict[int, Machine] = {}
    with transaction.atomic():
        outer = _awaiting_refresh.set(awaiting_refresh)
        try:
            yield
        finally:
            _awaiting_refresh.reset(outer)
        for machine in awaiting_refresh.values():
            _refresh(machine, quiet=True)
