from dataclasses import dataclass
from functools import cached_property
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.spec import Spec, from_cells
from fleet.models import Bearing, Machine, Record, RecordQuerySet, Role, User
from fleet.models.record_kinds import RecordKind
from selection.rules.crane import Crane, crane_from
from selection.rules.loads import Capacity, Loading
from selection.rules.stored import capacity_from, loading_from, result_from
from selection.rules.working import Result


@dataclass(frozen=True)
class Use:
    """The life at the machine's use."""

    life_hours: float | None = None
    life_years: float | None = None
    hours_per_year: float | None = None
    hours_run: float | None = None  # by the installed bearing
    share_used: float | None = None


class SavedCheckQuerySet(RecordQuerySet["SavedCheck"]):
    def for_user(self, user: User) -> Self:
        """A check with no bearing has no site, and is its author's alone."""
        sites = models.Q() if user.is_admin else models.Q(bearing__machine__site_id__in=user.site_ids)
        return self.filter((models.Q(bearing__isnull=False) & sites) | models.Q(bearing=None, recorded_by=user))


class SavedCheck(Record):
    """Holds all that it shows, so no change of loads, catalogue or rules alters it. Unsaved, it is a live result."""

    record_kind = RecordKind(
        "check",
        _("selection check"),
        writer=Role.TECHNICIAN,
        serializer="selection.api.check_results.CheckSerializer",
        has_void_page=False,
        in_record_list=False,
    )
    site_path = "bearing__machine__site_id"

    bearing = models.ForeignKey(Bearing, models.PROTECT, related_name="saved_checks", null=True, blank=True)
    installed = models.BooleanField(default=False)  # the bearing itself, not a candidate for its position
    rerun_of = models.ForeignKey("self", models.PROTECT, related_name="reruns", null=True, blank=True)
    maker = models.CharField(max_length=100)
    designation = models.CharField(max_length=100)
    place = models.TextField(blank=True)  # site, machine and position, as they were named then
    verdict = models.CharField(max_length=20)
    spec_data = models.JSONField()
    loading_data = models.JSONField()
    crane_data = models.JSONField(null=True, blank=True, default=None)
    capacity_data = models.JSONField()
    own_capacity = models.BooleanField(default=False)  # it came with the check, not from the site's data sheet
    result_data = models.JSONField()
    use_data = models.JSONField()
    wear = models.JSONField(null=True, blank=True)
    warnings = models.JSONField(default=list, blank=True)
    fingerprint = models.CharField(max_length=64, blank=True)  # of what was asked, to know a repeat by

    objects = SavedCheckQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-received_at", "id"]

    def __str__(self) -> str:
        return f"{self.maker} {self.designation}"

    def get_absolute_url(self) -> str:
        return reverse("saved-check", args=[self.pk])

    def machines(self) -> list[Machine]:
        return [self.bearing.machine] if self.bearing else []

    @property
    def is_saved(self) -> bool:
        return not self._state.adding

    @cached_property
    def spec(self) -> Spec:
        return from_cells(self.spec_data)

    @cached_property
    def loading(self) -> Loading:
        return loading_from(self.loading_data)

    @property
    def crane(self) -> Crane | None:
        return crane_from(self.crane_data)

    @cached_property
    def capacity(self) -> Capacity:
        return capacity_from(self.capacity_data)

    @cached_property
    def result(self) -> Result:
        return result_from(self.result_data)

    @property
    def use(self) -> Use:
        return Use(**self.use_data)
