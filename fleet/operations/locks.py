"""Changes to one machine happen one at a time, and end by bringing its stored status up to date."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Any

from django.conf import settings
from django.db import connection, transaction
from django.db.models import QuerySet
from django.utils.module_loading import import_string

from fleet.models import Machine, Record
from slewlog.prepared import prepared

_put_off: ContextVar[dict[int, Machine] | None] = ContextVar("put_off", default=None)


@prepared
def _held(ids: Sequence[int]) -> QuerySet[Any, Any]:
    return Machine.objects.filter(pk__in=ids).order_by("pk").select_for_update().values_list("pk")


def lock(*machines: Machine) -> None:
    """Hold the machines until the transaction ends. On SQLite the transaction already holds the whole file."""
    if connection.features.has_select_for_update:
        _held([machine.pk for machine in machines])


def in_batch() -> bool:
    return _put_off.get() is not None


def changed(*machines: Machine, cause: Record | None = None) -> None:
    """Verdicts and due dates belong to an app that fleet may not import, so a setting names the function."""
    put_off = _put_off.get()
    for machine in machines:
        if put_off is None:
            import_string(settings.SLEWLOG_REFRESH_MACHINE)(machine, cause=cause)
        else:
            put_off[machine.pk] = machine


@contextmanager
def batch() -> Iterator[None]:
    """One transaction for many operations, with each machine's status worked out once, at the end.

    It is for history, so it alerts nobody.
    """
    put_off: dict[int, Machine] = {}
    with transaction.atomic():
        outer = _put_off.set(put_off)
        try:
            yield
        finally:
            _put_off.reset(outer)
        for machine in put_off.values():
            import_string(settings.SLEWLOG_REFRESH_MACHINE)(machine, quiet=True)
