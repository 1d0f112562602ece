"""Assignments, deferrals, lay-ups and central lubrication."""

from typing import Any

from django.utils.translation import gettext as _
from django_filters.rest_framework import ChoiceFilter
from rest_framework import serializers

from fleet.api.base import RecordReference, Reference, routes
from fleet.api.bearing_records import BearingRecordFilter, BearingRecordSerializer
from fleet.api.filters import IdFilter
from fleet.api.records import BOOKKEEPING, RecordFilter, Records, RecordSerializer
from fleet.models import Machine, Record
from inspections.models.findings import Finding
from inspections.models.planning import (
    BACK_ON,
    Assignment,
    CentralLubrication,
    Deferral,
    LayUp,
    ReturnToService,
    UrgentAssignment,
)
from inspections.planning.operations.decisions import assign_task
from inspections.planning.operations.urgent import assign_urgent_work
from inspections.planning.work_plan import people_at
from inspections.upkeep.labels import TASKS
from slewlog.errors import invalid


class TaskDecisionFilter(BearingRecordFilter):
    task = ChoiceFilter(choices=list(TASKS.items()))


class AssignmentSerializer(BearingRecordSerializer):
    assignee = serializers.CharField(max_length=150, allow_null=True, help_text="A username, or null for nobody.")

    class Meta:
        model = Assignment
        fields = ["id", "bearing", "task", "assignee", *BOOKKEEPING]

    def to_representation(self, assignment: Assignment) -> dict[str, Any]:
        return super().to_representation(assignment) | {
            "assignee": assignment.assignee and assignment.assignee.username
        }


class Assignments(Records):
    """Who is to do a task, newest first. The latest holds, until the work is recorded."""

    queryset = Assignment.objects.select_related("assignee")
    filterset_class = TaskDecisionFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return assign_task(self.user, **_with_person(fields))


class UrgentAssignmentSerializer(AssignmentSerializer):
    finding = RecordReference(
        Finding, required=False, allow_null=True, help_text="Leave it out for a reached limit or another stop."
    )

    class Meta:
        model = UrgentAssignment
        fields = ["id", "bearing", "finding", "assignee", "deadline", *BOOKKEEPING]


class UrgentAssignments(Records):
    """Who is to settle a stop or an open finding, and by when, newest first. The latest holds."""

    queryset = UrgentAssignment.objects.select_related("assignee")
    filterset_class = BearingRecordFilter

    def record(self, **fields: Any) -> tuple[Record, bool]:
        return assign_urgent_work(self.user, **_with_person(fields))


def _with_person(fields: dict[str, Any]) -> dict[str, Any]:
    """Put the person in place of the assignee's username."""
    name = fields["assignee"]
    assignee = people_at([fields["bearing"].machine.site_id]).filter(username=name).first() if name else None
    if name and assignee is None:
        raise invalid("assignee", _("Choose someone who has access to this site."))
    return fields | {"assignee": assignee}


class DeferralSerializer(BearingRecordSerializer):
    class Meta:
        model = Deferral
        fields = ["id", "bearing", "task", "until", "reason", *BOOKKEEPING]


class Deferrals(Records):
    """Work put off to a day, newest first. A deferral never changes a task's status."""

    queryset = Deferral.objects.all()
    filterset_class = TaskDecisionFilter


class LayUpSerializer(RecordSerializer):
    machine = Reference(Machine)
    until = serializers.DateField(read_only=True, allow_null=True, help_text="The day the machine came back.")

    class Meta:
        model = LayUp
        fields = ["id", "machine", "since", "reason", "until", *BOOKKEEPING]


class LayUpFilter(RecordFilter):
    machine = IdFilter()
    site = IdFilter("machine__site")


class LayUps(Records):
    """Times that a machine stood idle, newest first. A return to service ends one."""

    queryset = LayUp.objects.annotate(until=BACK_ON).order_by("-since", "id")
    filterset_class = LayUpFilter


class ReturnToServiceSerializer(RecordSerializer):
    lay_up = RecordReference(LayUp)

    class Meta:
        model = ReturnToService
        fields = ["id", "lay_up", "back_on", *BOOKKEEPING]


class ReturnFilter(RecordFilter):
    machine = IdFilter("lay_up__machine")
    site = IdFilter("lay_up__machine__site")


class ReturnsToService(Records):
    """The ends of lay-ups, newest first."""

    queryset = ReturnToService.objects.all()
    filterset_class = ReturnFilter


class CentralLubricationSerializer(BearingRecordSerializer):
    raceway = serializers.BooleanField()
    gear = serializers.BooleanField()

    class Meta:
        model = CentralLubrication
        fields = ["id", "bearing", "raceway", "gear", "source", *BOOKKEEPING]


class CentralLubrications(Records):
    """What a central system greases on a bearing. The latest holds."""

    queryset = CentralLubrication.objects.all()
    filterset_class = BearingRecordFilter


urlpatterns = [
    *routes("assignments", Assignments),
    *routes("urgent-assignments", UrgentAssignments),
    *routes("deferrals", Deferrals),
    *routes("lay-ups", LayUps),
    *routes("returns-to-service", ReturnsToService),
    *routes("central-lubrication", CentralLubrications),
]
