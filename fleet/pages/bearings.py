"""Registering a bearing and taking it out of service."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import path
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_safe

from fleet.models import Bearing, Machine, Role
from fleet.operations.access import require
from fleet.operations.bearings import register_bearing, retire_bearing
from fleet.pages.base import form_page, posted, user_of, visible
from fleet.pages.bearings_form import BearingForm, initial_type
from slewlog.forms import DayField, Form

TEMPLATE = "fleet/bearing_form.html"


class RetireForm(Form):
    retired_on = DayField(label=gettext_lazy("Taken out of service on"))
    reason = forms.CharField(label=gettext_lazy("Reason"), max_length=500)


def _page_of(bearing: Bearing) -> str:
    return f"/bearings/{bearing.pk}/"


def new(request: HttpRequest) -> HttpResponse:
    user = user_of(request)
    require(user, Role.PLANNER)
    chosen, maker, designation = (request.GET.get(name, "") for name in ("machine", "maker", "designation"))
    if not chosen:
        machines = Machine.objects.for_user(user).filter(archived_at=None)
        machines = machines.select_related("site").order_by("site__name", "tag")
        if not machines:
            messages.info(request, _("Add the machine first, then register its bearing."))
            return redirect("/machines/new/")
        context = {"machines": machines, "maker": maker, "designation": designation}
        return render(request, "fleet/bearing_machine.html", context)
    if not chosen.isdecimal() or len(chosen) > 18:
        raise Http404
    machine = visible(request, Machine, int(chosen), "site")
    form = BearingForm(posted(request), units=user.units, initial=initial_type(maker, designation))
    return form_page(
        request,
        form,
        lambda _data: _page_of(register_bearing(user, machine, **form.bearing_values())),
        TEMPLATE,
        title=_("Register a bearing"),
        intro=_("Its wear limit and maintenance tasks follow from the maker, the designation and the duty."),
        submit=_("Register"),
        about=machine,
        back=f"/machines/{machine.pk}/",
    )


@require_safe
def identified(request: HttpRequest) -> HttpResponse:
    form = BearingForm(request.GET, units=user_of(request).units)
    return render(request, "fleet/bearing_identified.html", {"found": form.preview()})


def retire(request: HttpRequest, pk: int) -> HttpResponse:
    user, bearing = user_of(request), visible(request, Bearing, pk, "machine__site")
    require(user, Role.PLANNER)
    return form_page(
        request,
        RetireForm(posted(request), initial={"retired_on": bearing.machine.site.today()}),
        lambda data: _page_of(retire_bearing(user, bearing, **data)),
        title=_("Retire this bearing"),
        intro=_("Its records are kept, its tasks stop, and its position becomes free."),
        submit=_("Retire"),
        about=bearing,
        back=_page_of(bearing),
    )


urlpatterns = [
    path("bearings/new/", new, name="bearing-new"),
    path("bearings/identify/", identified, name="bearing-identify"),
    path("bearings/<int:pk>/retire/", retire, name="bearing-retire"),
]
