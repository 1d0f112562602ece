from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from fleet.models import Bearing, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.condition.pages.before_and_after import telling_condition
from inspections.retirement.late_records import late_records
from inspections.retirement.operations.moving import move_late_records
from inspections.retirement.operations.undoing import reinstate_bearing
from slewlog.forms import Form


class ReinstateForm(Form):
    reason = forms.CharField(label=_("Reason"), max_length=500)


def reinstate(request: HttpRequest, pk: int) -> HttpResponse:
    user, bearing = user_of(request), visible(request, Bearing, pk, "machine__site")
    require(user, Role.PLANNER)
    return form_page(
        request,
        ReinstateForm(posted(request)),
        lambda data: reinstate_bearing(user, bearing, **data),
        title=_("Undo the retirement"),
        intro=_(
            "This is for a ring that never left its machine. Its tasks come back, and it is judged as of today. "
            "A ring that was out and is fitted again needs a new registration, with its serial number."
        ),
        submit=_("Put back in service"),
        about=bearing,
    )


def late(request: HttpRequest, pk: int) -> HttpResponse:
    user, bearing = user_of(request), visible(request, Bearing, pk, "machine__site")
    require(user, Role.PLANNER)
    records = late_records(bearing)
    successor = next((one.successor for one in reversed(records) if one.successor), None)

    def move(_data: dict[str, Any]) -> Bearing:
        with telling_condition(request, [bearing.machine], successor):
            count = move_late_records(user, bearing)
            messages.success(request, ngettext("%s record is moved.", "%s records are moved.", count) % count)
        return successor or bearing

    template, words = "inspections/retirement/late.html", {"title": _("Records dated after the retirement")}
    with timezone.override(bearing.machine.site.zone):
        return form_page(
            request, Form(posted(request)), move, template, about=bearing, records=records, successor=successor, **words
        )


urlpatterns = [
    path("bearings/<int:pk>/reinstate/", reinstate, name="bearing-reinstate"),
    path("bearings/<int:pk>/late-records/", late, name="bearing-late-records"),
]
