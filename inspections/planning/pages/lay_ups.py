from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.models import Task
from inspections.planning.operations.lay_ups import bring_back, lay_up_machine
from inspections.planning.work_plan import current_lay_up, planned_tasks
from inspections.upkeep.pages.recording import RecordForm
from inspections.upkeep.rules.intervals import GREASING_TASKS
from slewlog.forms import DayField


class LayUpForm(RecordForm):
    since = DayField(label=_("Laid up since"))
    reason = forms.CharField(label=_("Reason"), max_length=500)


class ReturnForm(RecordForm):
    lay_up: forms.Field = forms.ModelChoiceField(None, widget=forms.HiddenInput)
    back_on = DayField(label=_("Back in service on"))


def lay_up(request: HttpRequest, pk: int) -> HttpResponse:
    machine, user = visible(request, Machine, pk, "site"), user_of(request)
    current, today = current_lay_up(machine), machine.site.today()
    # A form sent twice finds the machine already changed, so its fields say which form it is.
    returning = "lay_up" in request.POST if request.method == "POST" else current is not None
    form: Any
    if returning:
        form = ReturnForm(posted(request), initial={"lay_up": current, "back_on": today})
        form.fields["lay_up"].queryset = machine.lay_ups.all()
    else:
        form = LayUpForm(posted(request), initial={"since": today})

    def act(data: dict[str, Any]) -> str:
        if returning:
            bring_back(user, **data)
            messages.success(request, _("%s is back in service.") % machine)
        else:
            lay_up_machine(user, machine, **data)
            messages.success(request, _("%s is laid up.") % machine)
        return request.path

    greasing: list[Any] = planned_tasks(Task.objects.filter(bearing__machine=machine, task__in=GREASING_TASKS))
    history = machine.lay_ups.select_related("recorded_by", "voided_by")
    with timezone.override(machine.site.zone):
        return form_page(
            request,
            form,
            act,
            "inspections/planning/lay_up.html",
            title=_("Bring back into service") if returning else _("Lay up"),
            submit=_("Bring back") if returning else _("Lay up"),
            about=machine,
            current=current,
            owed=[task for task in greasing if task.occasion],
            history=history.prefetch_related("returns__recorded_by", "returns__voided_by"),
        )


urlpatterns = [path("machines/<int:pk>/lay-up/", lay_up, name="lay-up")]
