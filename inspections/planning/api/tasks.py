"""The work plan, a task at a time."""

from typing import Any

from django import forms
from django.utils import timezone
from django_filters.rest_framework import ChoiceFilter, FilterSet, NumberFilter
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from fleet.api.base import Resource, routes
from fleet.api.filters import FlagFilter, IdFilter, TextFilter
from fleet.models import Site, User
from inspections.condition import labels as condition_labels
from inspections.models import Task
from inspections.planning import plan_list
from inspections.planning.work_plan import assignee_id, deferred_until, planned_tasks
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.describe import due_text
from slewlog.api.fields import Number


class HoldingDeferralSerializer(serializers.Serializer):
    id = serializers.UUIDField()
    until = serializers.DateField()
    reason = serializers.CharField()


class PlannedTaskSerializer(serializers.Serializer):
    id = serializers.IntegerField()
    site = serializers.IntegerField(source="site_id")
    machine = serializers.IntegerField(source="bearing.machine_id")
    bearing = serializers.IntegerField(source="bearing_id")
    condition = serializers.ChoiceField(list(condition_labels.STATUSES), source="bearing.status.condition")
    task = serializers.ChoiceField(list(upkeep_labels.TASKS))
    title = serializers.CharField()
    status = serializers.ChoiceField(list(upkeep_labels.TASK_STATUSES))
    due = serializers.SerializerMethodField(help_text="The limit that comes first, in words.")
    due_hours = Number(allow_null=True, help_text="On the current meter.")
    due_on = serializers.DateField(allow_null=True, help_text="The calendar limit.")
    projected_on = serializers.DateField(allow_null=True, help_text="When `due_hours` is reached at recent use.")
    assignee = serializers.CharField(source="assignee.username", allow_null=True)
    deferral = HoldingDeferralSerializer(allow_null=True)
    laid_up_since = serializers.DateField(source="lay_up.since", allow_null=True)

    def get_due(self, task: Task) -> str:
        return due_text(task, timezone.now())


@extend_schema_field(int)
class DaysFilter(NumberFilter):
    field_class = forms.IntegerField


class TaskFilter(FilterSet):
    site = IdFilter()
    machine = IdFilter("bearing__machine")
    bearing = IdFilter()
    task = ChoiceFilter(choices=list(upkeep_labels.TASKS.items()))
    status = ChoiceFilter(choices=list(upkeep_labels.TASK_STATUSES.items()), method="by_status")
    within_days = DaysFilter(
        min_value=0, max_value=3650, method="by_horizon", help_text="All that is not ok, or due within these days."
    )
    assignee = TextFilter(method="by_assignee", help_text="A username.")
    assigned = FlagFilter(method="by_assigned")
    deferred = FlagFilter(method="by_deferred")

    def by_status(self, tasks: Any, name: str, status: str) -> Any:
        return tasks.alias(place=plan_list.urgency(timezone.now())).filter(place=plan_list.URGENCIES.index(status))

    def by_horizon(self, tasks: Any, name: str, days: int) -> Any:
        return plan_list.coming_up(tasks, Site.objects.for_user(self.request.user), timezone.now(), days)

    def by_assignee(self, tasks: Any, name: str, username: str) -> Any:
        person = User.objects.filter(username=username).first()
        return plan_list.assigned_to(tasks, person.pk) if person else tasks.none()

    def by_assigned(self, tasks: Any, name: str, assigned: bool) -> Any:
        return tasks.alias(held_by=assignee_id()).filter(held_by__isnull=not assigned)

    def by_deferred(self, tasks: Any, name: str, deferred: bool) -> Any:
        until = deferred_until(Site.objects.for_user(self.request.user))
        return tasks.alias(until=until).filter(until__isnull=not deferred)


class Tasks(Resource):
    """The next occurrence of every task, the earliest to turn overdue first."""

    queryset = Task.objects.all()
    serializer_class = PlannedTaskSerializer
    filterset_class = TaskFilter

    def paginate_queryset(self, queryset: Any) -> Any:
        ids = super().paginate_queryset(queryset.values_list("pk", flat=True))
        return planned_tasks(Task.objects.filter(pk__in=ids or []))

    def get_object(self) -> Task:
        return planned_tasks(Task.objects.filter(pk=super().get_object().pk))[0]


urlpatterns = routes("tasks", Tasks)
