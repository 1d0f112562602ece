"""Who does the work and when, machines that stand idle, and people's calendar feeds."""

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.models import Machine, Record, RecordKind, User
from inspections.models.base import BearingRecord
from inspections.models.findings import Finding
from inspections.upkeep import labels


class TaskDecision(BearingRecord):
    """About one occurrence of a task, so it lapses when the work is recorded. The latest holds."""

    task = models.CharField(max_length=30, choices=labels.task_choices)
    # The occurrence: the task's own two fields when this was decided.
    last_done_on = models.DateField(editable=False)
    done_before = models.BooleanField(editable=False)

    class Meta:
        abstract = True
        ordering = ["-received_at", "id"]
        indexes = [models.Index(fields=["received_at"], name="%(class)s_by_arrival")]


class Assignment(TaskDecision):
    record_kind = RecordKind(
        "assignment",
        _("assignment"),
        has_void_page=False,
        serializer="inspections.planning.api.decisions.AssignmentSerializer",
    )

    assignee = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")


class UrgentAssignment(BearingRecord):
    """Who is to settle an open finding, or else whatever stops the bearing, and by when. The latest holds."""

    record_kind = RecordKind(
        "urgent-assignment",
        _("assignment of a stop or finding"),
        has_void_page=False,
        serializer="inspections.planning.api.decisions.UrgentAssignmentSerializer",
    )

    finding = models.ForeignKey(Finding, models.PROTECT, null=True, blank=True, related_name="+")
    stop = models.CharField(max_length=100, blank=True, editable=False)  # which stop, if it is no finding
    assignee = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    deadline = models.DateField(null=True, blank=True)

    class Meta:
        ordering = ["-received_at", "id"]


class Deferral(TaskDecision):
    record_kind = RecordKind(
        "deferral",
        _("deferral"),
        operation="inspections.planning.operations.decisions.defer_task",
        serializer="inspections.planning.api.decisions.DeferralSerializer",
    )

    until = models.DateField()
    reason = models.CharField(max_length=500)


class CentralLubrication(BearingRecord):
    """What a central system greases on this bearing. The latest holds."""

    record_kind = RecordKind(
        "central-lubrication",
        _("decision on central lubrication"),
        operation="inspections.planning.operations.decisions.set_central_lubrication",
        serializer="inspections.planning.api.decisions.CentralLubricationSerializer",
    )

    raceway = models.BooleanField(default=False)
    gear = models.BooleanField(default=False)
    source = models.CharField(max_length=300)

    class Meta:
        ordering = ["-received_at", "id"]


class LayUp(Record):
    record_kind = RecordKind(
        "lay-up",
        _("lay-up"),
        operation="inspections.planning.operations.lay_ups.lay_up_machine",
        serializer="inspections.planning.api.decisions.LayUpSerializer",
    )

    site_path = "machine__site_id"

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="lay_ups")
    since = models.DateField()
    reason = models.CharField(max_length=500)

    class Meta:
        ordering = ["-since", "id"]

    def machines(self) -> list[Machine]:
        return [self.machine]


class ReturnToService(Record):
    record_kind = RecordKind(
        "return",
        _("return to service"),
        operation="inspections.planning.operations.lay_ups.bring_back",
        serializer="inspections.planning.api.decisions.ReturnToServiceSerializer",
    )

    site_path = "lay_up__machine__site_id"

    lay_up = models.ForeignKey(LayUp, models.PROTECT, related_name="returns")
    back_on = models.DateField()

    class Meta:
        ordering = ["-back_on", "id"]

    def machines(self) -> list[Machine]:
        return [self.lay_up.machine]


BACK_ON = models.Min("returns__back_on", filter=models.Q(returns__voided_at=None))


def standing_lay_ups() -> models.QuerySet:
    """The lay-ups that are not voided, oldest first, each with `until`: the day the machine came back, or None."""
    return LayUp.objects.not_voided().annotate(until=BACK_ON).order_by("since", "id")


class CalendarFeed(models.Model):
    """Only a digest of the address is kept, so a copy of the database opens nobody's calendar."""

    user = models.OneToOneField(User, models.CASCADE, related_name="calendar_feed")
    digest = models.CharField(max_length=64, unique=True)
    only_mine = models.BooleanField(default=False)
    created_at = models.DateTimeField(default=timezone.now)
