"""The work plan's filters, and the work that they leave. The pages and the ticked boxes both read it here."""

from collections.abc import Mapping
from datetime import date, datetime
from functools import cached_property
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from fleet.models import Site, User
from inspections.models import BearingStatus, Task
from inspections.planning import plan_list
from inspections.planning.urgent_work import Matter, matters_of
from inspections.planning.work_plan import people_at
from inspections.upkeep import labels
from inspections.upkeep.rules.intervals import GREASING_TASKS
from slewlog.forms import Form

USUAL_HORIZON = "14"
HORIZONS = {"0": _("Due now"), "7": _("7 days"), "14": _("14 days"), "30": _("30 days"), "90": _("90 days")}
GREASING = "greasing"  # as a task: the round itself
URGENT = "urgent"  # as a status: only the stops and open findings
_PLACES = {"site": "site_id", "machine": "bearing__machine__tag__icontains", "machine_id": "bearing__machine_id"}


class PlanFilter(Form):
    machine = forms.CharField(label=_("Machine"), max_length=100, required=False, widget=forms.SearchInput)
    site = forms.ChoiceField(label=_("Site"), required=False)
    task = forms.ChoiceField(
        label=_("Task"), choices={"": _("All"), GREASING: _("Greasing round")} | labels.TASKS, required=False
    )
    assignee = forms.ChoiceField(label=_("Assigned to"), required=False)
    horizon = forms.ChoiceField(label=_("Looking ahead"), choices=HORIZONS, required=False)
    status = forms.ChoiceField(choices=labels.TASK_STATUSES | {URGENT: ""}, required=False, widget=forms.HiddenInput)
    view = forms.ChoiceField(choices={"list": "", "month": ""}, required=False, widget=forms.HiddenInput)
    month = forms.DateField(input_formats=["%Y-%m"], required=False, widget=forms.HiddenInput)
    day = forms.DateField(required=False, widget=forms.HiddenInput)
    machine_id = forms.IntegerField(min_value=1, max_value=2**63 - 1, required=False, widget=forms.HiddenInput)

    def __init__(self, query: dict[str, str], sites: list[Site]) -> None:
        super().__init__({"horizon": USUAL_HORIZON} | query)
        people = {str(person.pk): str(person) for person in people_at([site.pk for site in sites])}
        fields: dict[str, Any] = self.fields
        fields["site"].choices = {"": _("All")} | {str(site.pk): site.name for site in sites}
        fields["assignee"].choices = {"": _("Anyone"), "me": _("Me"), "nobody": _("Nobody")} | people

    def clean_month(self) -> date | None:
        month = self.cleaned_data["month"]
        if month and not 1950 <= month.year <= 2200:
            raise forms.ValidationError(_("Choose a month from 1950 to 2200."))
        return month


class FilteredPlan:
    """One person's plan under the filters of a query string."""

    def __init__(self, user: User, query: Mapping[str, Any], now: datetime) -> None:
        self.user, self.now = user, now
        self.sites = list(Site.objects.for_user(user))
        self.form = PlanFilter({name: query[name] for name in query}, self.sites)
        self.form.is_valid()  # a filter that cannot be read is named on the page, and left out
        self.chosen = self.form.cleaned_data
        self.horizon = int(self.chosen.get("horizon") or USUAL_HORIZON)

    def has(self, *filters: str) -> bool:
        return any(self.chosen.get(name) for name in filters)

    @property
    def gathers_greasing(self) -> bool:
        """Someone who asks for one machine or one task wants to see the work itself, not a round."""
        return not self.has("machine", "machine_id", "task")

    @cached_property
    def tasks(self) -> QuerySet[Task]:
        """The tasks of these places and this person, whenever they are due."""
        tasks = Task.objects.for_user(self.user).filter(**self._places)
        if name := self.chosen.get("task"):
            tasks = tasks.filter(task__in=GREASING_TASKS if name == GREASING else [name])
        return plan_list.assigned_to(tasks, self._assignee_id) if self.has("assignee") else tasks

    @cached_property
    def in_period(self) -> QuerySet[Task]:
        if day := self.chosen.get("day"):
            return self.tasks.filter(pk__in=plan_list.with_day(self.tasks, self.sites).filter(day=day).values("pk"))
        return plan_list.coming_up(self.tasks, self.sites, self.now, self.horizon)

    @cached_property
    def listed(self) -> QuerySet[Task]:
        status = self.chosen.get("status")
        if status == URGENT:
            return self.in_period.none()
        if status:
            ranked: Any = self.in_period.alias(urgency=plan_list.urgency(self.now))
            return ranked.filter(urgency=plan_list.URGENCIES.index(status))
        return self.in_period

    @cached_property
    def matters(self) -> list[Matter]:
        """The stops and open findings. They are urgent whatever the horizon."""
        matters = matters_of(BearingStatus.objects.for_user(self.user).filter(**self._places), self.now)
        return [matter for matter in matters if not self.has("assignee") or matter.owner_id == self._assignee_id]

    @property
    def _places(self) -> dict[str, Any]:
        return {lookup: self.chosen[name] for name, lookup in _PLACES.items() if self.has(name)}

    @property
    def _assignee_id(self) -> int | None:
        who = self.chosen["assignee"]
        return self.user.pk if who == "me" else None if who == "nobody" else int(who)
