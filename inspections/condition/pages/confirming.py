"""A manager confirms changes that make a verdict better than its readings, for one bearing or for many."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, page_of, posted, user_of, visible
from inspections.condition.changes import OpenChange, looser_limits, waiting_changes, with_deeds
from inspections.condition.operations.rulings import confirm_changes
from inspections.condition.pages.before_and_after import telling_condition
from inspections.condition.pages.rulings import why_field
from inspections.models import BearingStatus
from slewlog.forms import Form


class ConfirmForm(Form):
    """Each box holds its change's keys, so nobody confirms what arrived after they looked."""

    changes = forms.MultipleChoiceField(
        error_messages={
            "required": _("Tick what you confirm."),
            "invalid_choice": _("The records have changed since you opened this page. Look at them again."),
        }
    )
    note = why_field()


def _open_changes(statuses: QuerySet[BearingStatus], units: str) -> list[OpenChange]:
    """Those that wait come first."""
    statuses = statuses.filter(Q(awaits_manager=True) | Q(looser_than_maker=True))
    rows = list(statuses.select_related("bearing__machine__site").order_by("site_id", "bearing__machine__tag", "pk"))
    waiting = waiting_changes(rows)
    listed = {change.value for change in waiting}
    return waiting + [change for change in looser_limits(rows, units) if change.value not in listed]


def _confirm_page(
    request: HttpRequest, changes: Sequence[OpenChange], bearing: Bearing | None, back: str
) -> HttpResponse:
    user, page, by_value = user_of(request), page_of(request, changes), {change.value: change for change in changes}
    ticked = [change.value for change in page if "all" in request.GET or (bearing and not change.in_advance)]
    form = ConfirmForm(posted(request), initial={"changes": ticked})
    boxes: Any = form.fields["changes"]
    boxes.choices = [(value, value) for value in by_value]

    def confirm(data: dict[str, Any]) -> str:
        keys: dict[Bearing, list[str]] = defaultdict(list)
        for value in data["changes"]:
            keys[by_value[value].bearing] += by_value[value].keys
        with telling_condition(request, [key.machine for key in keys], bearing):
            confirm_changes(user, keys, note=data["note"])
            done = ngettext("Confirmed for %s bearing.", "Confirmed for %s bearings.", len(keys))
            messages.success(request, done % len(keys))
        return back

    context = {"title": _("Changes to confirm"), "submit": _("Confirm"), "about": bearing, "page": page}
    rows = with_deeds(list(page), user.units)
    return form_page(request, form, confirm, "inspections/condition/confirm.html", rows=rows, **context)


def of_bearing(request: HttpRequest, pk: int) -> HttpResponse:
    bearing, user = visible(request, Bearing, pk), user_of(request)
    require(user, Role.MANAGER)
    changes = _open_changes(BearingStatus.objects.filter(pk=pk), user.units)
    return _confirm_page(request, changes, bearing, bearing.get_absolute_url())


def of_fleet(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.MANAGER)
    fleet = BearingStatus.objects.for_user(user).filter(in_service=True)
    return _confirm_page(request, _open_changes(fleet, user.units), None, request.path)


urlpatterns = [
    path("confirm/", of_fleet, name="changes-to-confirm"),
    path("bearings/<int:pk>/confirm/", of_bearing, name="confirm-changes"),
]
