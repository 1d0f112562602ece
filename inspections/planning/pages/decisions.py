"""Assigning and deferring some or all of a machine's tasks."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.urls import path
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine, Role
from fleet.operations.access import require
from fleet.pages.base import form_page, posted, user_of, visible
from inspections.models import Task
from inspections.models.planning import Deferral
from inspections.planning.operations.together import assign_together, defer_together
from inspections.planning.pages.together import back_to_plan
from inspections.planning.work_plan import people_at, planned_tasks
from inspections.upkeep.describe import due_text
from inspections.upkeep.pages.recording import RecordForm
from slewlog.forms import DayField

RECENT_DEFERRALS = 20


class TasksForm(RecordForm):
    tasks = forms.MultipleChoiceField(
        label=_("Tasks"),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": _("Choose at least one task.")},
    )


class AssignForm(TasksForm):
    assignee: forms.Field = forms.ModelChoiceField(None, label=_("Assign to"), empty_label=_("Nobody"), required=False)


class DeferForm(TasksForm):
    until = DayField(label=_("Defer to"))
    reason = forms.CharField(label=_("Reason"), max_length=500)


def _decision_page(
    request: HttpRequest, machine: Machine, form: Any, operation: Callable[..., Any], done: Any, **context: Any
) -> HttpResponse:
    user, now = user_of(request), timezone.now()
    require(user, Role.PLANNER)
    found: list[Any] = planned_tasks(Task.objects.filter(bearing__machine=machine).order_by("bearing_id", "overdue_at"))
    tasks = {str(task.pk): task for task in found}
    form.fields["tasks"].choices = {
        key: " · ".join(map(str, filter(None, (task.bearing.position, task.title, due_text(task, now), task.assignee))))
        for key, task in tasks.items()
    }
    form.initial["tasks"] = request.GET.getlist("task")
    back = back_to_plan(request)

    def act(data: dict[str, Any]) -> str:
        operation(user, [tasks[key] for key in data.pop("tasks")], **data)
        messages.success(request, done)
        return back

    with timezone.override(machine.site.zone):
        return form_page(
            request, form, act, "inspections/planning/decision.html", machine=machine, back=back, **context
        )


def assign(request: HttpRequest, pk: int) -> HttpResponse:
    machine = visible(request, Machine, pk, "site")
    form: Any = AssignForm(posted(request))
    form.fields["assignee"].queryset = people_at([machine.site_id])
    return _decision_page(
        request,
        machine,
        form,
        assign_together,
        _("The assignment is saved."),
        title=_("Assign work on %s") % machine,
        intro=_("An assignment ends when the work is recorded."),
        submit=_("Assign"),
    )


def defer(request: HttpRequest, pk: int) -> HttpResponse:
    machine = visible(request, Machine, pk, "site")
    history = Deferral.objects.filter(bearing__machine=machine).select_related("bearing", "recorded_by", "voided_by")
    return _decision_page(
        request,
        machine,
        DeferForm(posted(request)),
        defer_together,
        _("The work is deferred. It keeps its status until it is done."),
        title=_("Defer work on %s") % machine,
        intro=_("Deferred work stays in the plan with your reason. It still turns overdue at its limit."),
        submit=_("Defer"),
        deferrals=history[:RECENT_DEFERRALS],
    )


urlpatterns = [
    path("machines/<int:pk>/assign/", assign, name="assign"),
    path("machines/<int:pk>/defer/", defer, name="defer"),
]
