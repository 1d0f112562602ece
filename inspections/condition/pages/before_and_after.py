"""Tells the user what a decision, a correction or a voiding did to the condition."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.contrib import messages
from django.http import HttpRequest
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine
from inspections.condition.labels import STATUSES
from inspections.models import BearingStatus

MOST_TOLD = 5


@contextmanager
def telling_condition(request: HttpRequest, machines: Sequence[Machine], own: Bearing | None = None) -> Iterator[None]:
    """Shows the condition of `own` before and after, and that of any other bearing whose condition changes."""
    statuses = BearingStatus.objects.filter(machine__in=machines, in_service=True).select_related("bearing__machine")
    before = {status.pk: status.condition for status in statuses.all()}
    yield
    told = [
        status
        for status in statuses.all()
        if status.bearing == own or status.condition != before.get(status.pk, status.condition)
    ]
    for status in told[:MOST_TOLD]:
        was, now = before[status.pk], status.condition
        words = {"bearing": status.bearing, "was": STATUSES[was], "now": STATUSES[now]}
        if was == now:
            text = _("%(bearing)s was “%(was)s”, and still is.") % words
        else:
            text = _("%(bearing)s was “%(was)s”, and is now “%(now)s”.") % words
        if status.awaits_manager:
            messages.warning(request, f"{text} {_('A change that makes it look better is not confirmed yet.')}")
        else:
            messages.info(request, text)
    if len(told) > MOST_TOLD:
        messages.info(request, _("In all, the condition of %s bearings has changed.") % len(told))
