"""Stored results, for fast lists. `refresh_machine` rebuilds them from the records alone."""

from datetime import date, datetime
from decimal import Decimal

from django.db import models
from django.utils import timezone

from fleet.models import Bearing, Machine, Scoped, Site
from inspections.condition import labels as condition_labels
from inspections.condition.rules.green import ALWAYS, CONDITIONS, Cause, Standing, holding
from inspections.models.base import millimetres
from inspections.models.procedures import ProcedureVersion
from inspections.upkeep import labels as upkeep_labels
from inspections.upkeep.rules.fixed_calendar import FixedCalendar
from inspections.upkeep.rules.intervals import Interval
from inspections.upkeep.rules.schedule import NEVER, task_status


class BearingStatus(Scoped):
    site_path = "site_id"

    bearing = models.OneToOneField(Bearing, models.CASCADE, primary_key=True, related_name="status")
    site = models.ForeignKey(Site, models.CASCADE, related_name="+", db_index=False)
    in_service = models.BooleanField()
    rules_version = models.PositiveIntegerField()

    method = models.CharField(max_length=80)
    wear_status = models.CharField(max_length=20, choices=condition_labels.STATUSES)
    reasons = models.JSONField()  # why the verdict is provisional
    wear_mm = millimetres(null=True)
    limit_mm = millimetres(null=True)
    share = models.FloatField()  # of the limit; zero when there is none
    point = models.CharField(max_length=30)
    procedure_version = models.ForeignKey(
        ProcedureVersion, models.SET_NULL, related_name="+", db_index=False, null=True
    )
    basis = models.CharField(max_length=20)
    limit_source = models.TextField()
    looser_than_maker = models.BooleanField()
    measured_at = models.DateTimeField(null=True)
    expected_on = models.DateField(null=True)
    earliest_on = models.DateField(null=True)
    open_findings = models.PositiveIntegerField(default=0)
    stored_causes = models.JSONField(default=list)  # see `causes`
    awaits_manager = models.BooleanField(default=False)  # one of them is a change to confirm
    condition_before_upgrade = models.CharField(max_length=20, default="")  # until the planners have been told

    # What other fittings of the same ring need to know.
    serial_key = models.TextField(default="", db_index=True)
    former_serial_key = models.TextField(default="", db_index=True)
    serial_in_use_twice = models.BooleanField(default=False)  # a warning: another ring in service has this number
    installed_on = models.DateField(null=True)
    evidence_status = models.CharField(max_length=20, default="")  # the wear status without unconfirmed changes

    # Time passes without a write, so these hold the moments at which things turn; schedule.NEVER if they never do.
    rank = models.PositiveSmallIntegerField()  # with the next two, its Standing; a place in CONDITIONS
    green_from = models.DateTimeField(default=ALWAYS)
    green_until = models.DateTimeField()
    overdue_at = models.DateTimeField()  # any task is overdue

    # Copies, so that the lists count and order a fleet from one index, with no join.
    machine = models.ForeignKey(Machine, models.CASCADE, related_name="+", db_index=False, null=True)
    other_maker = models.CharField(max_length=100, default="")  # empty for a maker in the catalogue

    class Meta:
        indexes = [
            models.Index(fields=["site", "bearing"], name="status_by_site"),
            models.Index(
                fields=["site", "rank", "in_service", "overdue_at", "green_from", "green_until", "share", "bearing"],
                name="status_for_fleet_list",
            ),
            models.Index(fields=["site", "other_maker", "in_service"], name="status_by_other_maker"),
            models.Index(fields=["site"], condition=models.Q(open_findings__gt=0), name="status_with_findings"),
        ]

    @property
    def provisional(self) -> bool:
        return bool(self.reasons)

    @property
    def causes(self) -> list[Cause]:
        """All its causes, worst first, including those that time has yet to bring on or has already ended."""
        return list(map(Cause.from_json, self.stored_causes))

    def causes_at(self, now: datetime) -> list[Cause]:
        return holding(self.stored_causes, now)

    @property
    def must_stop(self) -> bool:
        """Whether a finding or loose bolts stop the machine, whatever the wear."""
        return any(cause["condition"] == "stop" for cause in self.stored_causes)

    def condition_at(self, now: datetime) -> str:
        return Standing(CONDITIONS[self.rank], self.green_from, self.green_until).at(now)

    @property
    def condition(self) -> str:
        return self.condition_at(timezone.now())


class Task(Scoped):
    site_path = "site_id"

    bearing = models.ForeignKey(Bearing, models.CASCADE, related_name="tasks", db_index=False)
    site = models.ForeignKey(Site, models.CASCADE, related_name="+", db_index=False)
    task = models.CharField(max_length=30, choices=upkeep_labels.task_choices)

    every_hours = models.PositiveIntegerField(null=True)
    every_months = models.PositiveIntegerField()
    every_days = models.PositiveIntegerField()
    hours_source = models.TextField()  # empty for our default
    calendar_source = models.TextField()
    fixed_calendar = models.JSONField(null=True)  # see `interval`

    last_done_on = models.DateField()
    unrecorded = models.BooleanField(default=False)  # it fell due before the ring was registered, with no record
    done_before = models.BooleanField()  # if not, `last_done_on` is the installation
    due_on = models.DateField(null=True)
    due_hours = models.DecimalField(max_digits=12, decimal_places=2, null=True)
    projected_on = models.DateField(null=True)
    soon_at = models.DateTimeField()
    overdue_at = models.DateTimeField()
    late_from = models.DateTimeField(default=NEVER)  # `overdue_at`, or the registration for unrecorded work
    unknown_at = models.DateTimeField()
    pressing_at = models.DateTimeField(default=NEVER)  # the earlier of `soon_at` and `unknown_at`: no longer `ok`
    first_day = models.DateField(default=date.max)  # `first_due_on`, to count and order by

    class Meta:
        ordering = ["overdue_at", "id"]
        constraints = [models.UniqueConstraint("bearing", "task", name="one_row_per_task")]
        indexes = [
            models.Index(fields=["site", "overdue_at"], name="task_by_site"),
            # It holds all that the plan counts and orders by, so the rows themselves are not read.
            models.Index(
                fields=[
                    *("site", "task", "first_day", "pressing_at", "soon_at", "overdue_at", "unknown_at"),
                    *("bearing", "last_done_on", "done_before"),
                ],
                name="task_for_work_plan",
            ),
        ]

    def status_at(self, now: datetime) -> str:
        return task_status(now, self.soon_at, self.overdue_at, self.unknown_at)

    @property
    def status(self) -> str:
        return self.status_at(timezone.now())

    @property
    def interval(self) -> Interval:
        fixed = FixedCalendar.from_json(self.fixed_calendar) if self.fixed_calendar else None
        return Interval(
            self.every_hours, self.every_months, self.every_days, self.hours_source, self.calendar_source, fixed
        )

    @property
    def first_due_on(self) -> date | None:
        """The day of whichever limit comes first."""
        return min(filter(None, (self.due_on, self.projected_on)), default=None)

    @property
    def is_estimated(self) -> bool:
        """Whether the limit that comes first rests on estimated hours, because the machine has no meter."""
        first = self.projected_on is not None and self.projected_on < (self.due_on or date.max)
        return first and not self.bearing.machine.has_meter

    @property
    def hours_left(self) -> Decimal | None:
        meter = self.bearing.machine.meter_hours
        return None if self.due_hours is None or meter is None else self.due_hours - meter
