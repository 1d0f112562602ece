"""Recording, assigning, deferring and printing the work that is ticked in the plan."""

from collections.abc import Callable
from datetime import datetime
from functools import cached_property, wraps
from typing import Any
from urllib.parse import parse_qsl, urlencode
from uuid import uuid4

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import path, reverse
from django.utils import timezone
from django.utils.http import content_disposition_header
from django.utils.translation import gettext, ngettext
from django.utils.translation import gettext_lazy as _

from fleet.models import Role, User
from fleet.operations.access import require
from fleet.operations.checks import MAX_HOURS
from fleet.pages.base import form_page, no_pdf_page, posted, user_of
from inspections.planning.job_cards import job_cards
from inspections.planning.operations.together import assign_together, defer_together, needs_own_results, record_together
from inspections.planning.plan_list import stops_of
from inspections.planning.ticked import Ticked, ticked_work
from inspections.planning.work_plan import people_at
from inspections.upkeep import labels
from inspections.upkeep.describe import due_text
from inspections.upkeep.pages.recording import done_by_field, meter_help, note_field
from inspections.upkeep.rules.task_kinds import TASK_KINDS
from slewlog.errors import invalid
from slewlog.forms import DayField, Form, NumberField, SiteTimeField
from slewlog.pdf import PdfUnavailable, paper_for, render_pdf

MOST_JOB_CARDS = 20
TEMPLATE = "inspections/planning/together.html"
Page = Callable[[HttpRequest, Ticked], HttpResponse]


class TickedForm(Form):
    """Lists the work once more, so that some can be left out."""

    # Sent twice, by a double tap or a reload, the form still stores each record once.
    id = forms.UUIDField(widget=forms.HiddenInput, initial=uuid4)
    tasks = forms.MultipleChoiceField(label=_("Tasks"), widget=forms.CheckboxSelectMultiple, required=False)

    def __init__(self, data: Any, tasks: list[Any], **options: Any) -> None:
        super().__init__(data, **options)
        now, self.offered = timezone.now(), {str(task.pk): task for task in tasks}
        stops = stops_of({task.bearing.machine_id for task in tasks})
        self.stopped = {key for key, task in self.offered.items() if task.bearing.machine_id in stops}
        self.offer("tasks", {key: _task_label(task, now, key in self.stopped) for key, task in self.offered.items()})

    def offer(self, name: str, choices: dict[str, str]) -> None:
        field: Any = self.fields[name]
        field.choices, self.initial[name] = choices, list(choices)
        if not choices:
            field.widget = forms.MultipleHiddenInput()

    def clean_tasks(self) -> list[Any]:
        return [self.offered[key] for key in dict.fromkeys(self.cleaned_data["tasks"])]


class RecordTogetherForm(TickedForm):
    done_at = SiteTimeField(label=_("Done at"), initial=timezone.now)
    seals_intact = forms.BooleanField(
        label=_("Every ticked seal was intact all round"),
        help_text=_("Record a damaged seal by itself, so that it opens a finding."),
        required=False,
    )
    done_by = done_by_field()
    note = note_field()

    def __init__(self, data: Any, tasks: list[Any], user: User) -> None:
        zones = list(dict.fromkeys(task.site.zone for task in tasks))
        super().__init__(data, tasks, units=user.units, zone=zones[0] if zones else None)
        # Work that was put off, or is on a machine that may not be turned, was probably not done with the rest.
        self.initial["tasks"] = [
            key for key, task in self.offered.items() if not task.deferral and key not in self.stopped
        ]
        if len(zones) > 1:
            self.fields["done_at"].help_text = _("On the clock of %s.") % tasks[0].site
        details = {task.task: TASK_KINDS[task.task].details for task in tasks}
        if "seals" not in details.values():
            del self.fields["seals_intact"]
        self.greased = [name for name, group in details.items() if group == "grease"]
        for name in self.greased:
            label = _("%s: grease used") % labels.TASKS[name]
            self.fields[f"grease_{name}"] = forms.CharField(label=label, max_length=100, required=False)
        self.machines = list(dict.fromkeys(task.bearing.machine for task in tasks if task.bearing.machine.has_meter))
        for machine in self.machines:
            self.fields[f"hours_{machine.pk}"] = NumberField(
                "hours", label=machine.tag, help_text=meter_help(machine), largest=MAX_HOURS, required=False
            )
        self.order_fields([name for name in self.fields if name not in ("done_by", "note")])

    @cached_property
    def meters(self) -> list[Any]:
        return [self[f"hours_{machine.pk}"] for machine in self.machines]

    def values(self) -> dict[str, Any]:
        values = dict(self.cleaned_data)
        values["greases"] = {name: values.pop(f"grease_{name}") for name in self.greased}
        values["hours"] = {machine.pk: values.pop(f"hours_{machine.pk}") for machine in self.machines}
        return values


class AssignTogetherForm(TickedForm):
    urgent = forms.MultipleChoiceField(
        label=_("Stops and findings"), widget=forms.CheckboxSelectMultiple, required=False
    )
    assignee = forms.ChoiceField(label=_("Assign to"), required=False)
    deadline = DayField(
        label=_("Deadline for the stops and findings"),
        help_text=_("Leave it empty to keep the deadlines that they have. A stop holds whatever its deadline."),
        required=False,
    )
    field_order = ["urgent", "tasks"]

    def __init__(self, data: Any, ticked: Ticked) -> None:
        super().__init__(data, ticked.tasks)
        self.offered_urgent = {work.matter.key: work for work in ticked.urgent}
        self.offer(
            "urgent", {key: f"{work.status.bearing} · {work.title}" for key, work in self.offered_urgent.items()}
        )
        if not ticked.urgent:
            del self.fields["deadline"]
        sites = {task.site_id for task in ticked.tasks} | {work.status.site_id for work in ticked.urgent}
        self.people = {str(person.pk): person for person in people_at(sites)}
        names = {key: str(person) for key, person in self.people.items()}
        assignee: Any = self.fields["assignee"]
        # Someone who comes only to move a deadline must not take the work from its owners.
        owners = {task.assignee for task in ticked.tasks} | {work.owner for work in ticked.urgent}
        assignee.choices = {"": _("Choose"), "nobody": _("Nobody")} | names
        if len(owners) > 1:
            assignee.required = True
            assignee.help_text = _("Some of this work already has an owner. Your choice replaces them.")
        else:
            self.initial["assignee"] = next((owner.pk for owner in owners if owner), "nobody")

    def clean_assignee(self) -> User | None:
        return self.people.get(self.cleaned_data["assignee"])

    def clean_urgent(self) -> list[Any]:
        return [self.offered_urgent[key] for key in dict.fromkeys(self.cleaned_data["urgent"])]


class DeferTogetherForm(TickedForm):
    until = DayField(label=_("Defer to"))
    reason = forms.CharField(label=_("Reason"), max_length=500)


def _task_label(task: Any, now: datetime, stopped: bool) -> str:
    deferred = task.deferral and _("deferred: %s") % task.deferral.reason
    parts = (task.bearing, task.title, due_text(task, now), task.assignee, deferred, stopped and _("Do not operate"))
    return " · ".join(map(str, filter(None, parts)))


def back_to_plan(request: HttpRequest) -> str:
    """The plan as it was filtered."""
    return f"{reverse('plan')}?{urlencode(parse_qsl(request.GET.get('plan', '')))}".rstrip("?")


def _on_ticked_work(role: str) -> Callable[[Page], Callable[[HttpRequest], HttpResponse]]:
    def decorate(page: Page) -> Callable[[HttpRequest], HttpResponse]:
        @wraps(page)
        def view(request: HttpRequest) -> HttpResponse:
            user = user_of(request)
            require(user, role)
            try:
                ticked = ticked_work(user, request.GET, timezone.now())
                if not ticked.tasks and not ticked.urgent:
                    raise invalid("tasks", gettext("Tick at least one task, machine or round in the plan."))
                return page(request, ticked)
            except ValidationError as refusal:
                context = {"title": _("Nothing was done"), "text": refusal.messages[0], "back": back_to_plan(request)}
                return render(request, "message.html", context)

        return view

    return decorate


def _page(request: HttpRequest, ticked: Ticked, form: TickedForm, act: Any, **context: Any) -> HttpResponse:
    # The form is sent to an address that names each task, because a round or a visit changes as its work is done.
    named = {"tasks": [task.pk for task in ticked.tasks], "urgent": [work.matter.key for work in ticked.urgent]}
    action = f"{request.path}?{urlencode(named | {'plan': request.GET.get('plan', '')}, doseq=True)}"
    return form_page(request, form, act, TEMPLATE, form_action=action, back=back_to_plan(request), **context)


@_on_ticked_work(Role.TECHNICIAN)
def record(request: HttpRequest, ticked: Ticked) -> HttpResponse:
    user = user_of(request)
    form = RecordTogetherForm(posted(request), [task for task in ticked.tasks if not needs_own_results(task)], user)

    def act(data: dict[str, Any]) -> str:
        services = record_together(user, **form.values())
        count = len(services)
        messages.success(request, ngettext("%s task is recorded.", "%s tasks are recorded.", count) % count)
        _warn(request, services)
        return back_to_plan(request)

    return _page(
        request,
        ticked,
        form,
        act,
        title=_("Record the ticked work"),
        submit=_("Record as done"),
        apart=[task for task in ticked.tasks if needs_own_results(task)],
        left_out=ticked.urgent,
    )


def _warn(request: HttpRequest, services: list[Any]) -> None:
    """Give each warning once, with the machines that it is about."""
    machines: dict[Any, dict[str, None]] = {}
    for service in services:
        set_aside = service.hours_set_aside and _("These hours contradict other readings, so they are not used.")
        for warning in filter(None, (set_aside, labels.GREASE_WARNINGS.get(service.grease_warning))):
            machines.setdefault(warning, {})[service.bearing.machine.tag] = None
    for warning, tags in machines.items():
        messages.warning(request, f"{', '.join(tags)}: {warning}")


@_on_ticked_work(Role.PLANNER)
def assign(request: HttpRequest, ticked: Ticked) -> HttpResponse:
    def act(data: dict[str, Any]) -> str:
        assign_together(user_of(request), **data)
        messages.success(request, _("The assignment is saved."))
        return back_to_plan(request)

    return _page(
        request,
        ticked,
        AssignTogetherForm(posted(request), ticked),
        act,
        title=_("Assign the ticked work"),
        intro=_("An assignment ends when the work is recorded, or the stop or finding is settled."),
        submit=_("Assign"),
    )


@_on_ticked_work(Role.PLANNER)
def defer(request: HttpRequest, ticked: Ticked) -> HttpResponse:
    def act(data: dict[str, Any]) -> str:
        tasks = data.pop("tasks")
        # A round or a visit often holds some work that is not due by then. If all of it is so, the refusal says why.
        due = [task for task in tasks if (task.first_due_on or data["until"]) <= data["until"]] or tasks
        defer_together(user_of(request), due, **data)
        messages.success(request, _("The work is deferred. It keeps its status until it is done."))
        if count := len(tasks) - len(due):
            words = ngettext(
                "%s task is due later, and keeps its day.", "%s tasks are due later, and keep their days.", count
            )
            messages.info(request, words % count)
        return back_to_plan(request)

    return _page(
        request,
        ticked,
        DeferTogetherForm(posted(request), ticked.tasks),
        act,
        title=_("Defer the ticked work"),
        intro=_("Deferred work stays in the plan with your reason. It still turns overdue at its limit."),
        submit=_("Defer"),
        left_out=ticked.urgent,
    )


@_on_ticked_work(Role.TECHNICIAN)
def job_cards_pdf(request: HttpRequest, ticked: Ticked) -> HttpResponse:
    bearings = [*(work.status.bearing for work in ticked.urgent), *(task.bearing for task in ticked.tasks)]
    machines, units = list(dict.fromkeys(bearing.machine for bearing in bearings)), user_of(request).units
    if len(machines) > MOST_JOB_CARDS:
        raise invalid("tasks", _("One PDF holds the job cards of at most %s machines. Tick fewer.") % MOST_JOB_CARDS)
    context = {"cards": job_cards(machines, ticked.tasks, units)}
    try:
        content = render_pdf("inspections/planning/job_cards.html", context, paper=paper_for(units))
    except PdfUnavailable as missing:
        return no_pdf_page(request, missing, back_to_plan(request))
    headers = {"Content-Disposition": content_disposition_header(False, f"job-cards-{machines[0].site.today()}.pdf")}
    return HttpResponse(content, content_type="application/pdf", headers=headers)


urlpatterns = [
    path("plan/record/", record, name="plan-record"),
    path("plan/assign/", assign, name="plan-assign"),
    path("plan/defer/", defer, name="plan-defer"),
    path("plan/job-cards/", job_cards_pdf, name="plan-job-cards"),
]
