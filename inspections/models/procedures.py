"""A machine manual's wear test, its versions, and the bearings that it is given to."""

from decimal import Decimal
from functools import cached_property
from typing import Any, NoReturn, Self

from django.conf import settings
from django.db import models
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from fleet.catalogue.wear_limits import Limit
from fleet.models import RecordKind, Role, Scoped, User
from fleet.models.scope import ScopedQuerySet
from inspections.models.base import BearingRecord, millimetres
from inspections.upkeep.rules.intervals import Interval
from inspections.wear.rules.procedures import Quantity, method_key


class ProcedureQuerySet(ScopedQuerySet["Procedure"]):
    def for_user(self, user: User) -> Self:
        """People see the procedures of their colleagues and of admins, and those used at their sites."""
        if user.is_admin:
            return self.all()
        authors = User.objects.filter(Q(pk=user.pk) | Q(sites__in=user.site_ids) | Q(role=Role.ADMIN))
        used = GivenProcedure.objects.for_user(user).values("version__procedure_id")
        return self.filter(Q(created_by__in=authors) | Q(pk__in=used))


class Procedure(Scoped):
    """It belongs to a model of machine, and so to no one site. All that it says is in its versions."""

    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")

    objects = ProcedureQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.current.title

    def get_absolute_url(self) -> str:
        return reverse("procedure", args=[self.pk])

    @cached_property
    def current(self) -> "ProcedureVersion":
        return self.versions.all()[0]


class ProcedureVersion(models.Model):
    """It never changes, so a measurement can always show the test that it was taken under."""

    CONTENT = ("make", "model", "source", "points", "quantity_rows", "gauge_resolution_mm", "intervals", "steps")

    procedure = models.ForeignKey(Procedure, models.PROTECT, related_name="versions", db_index=False)
    number = models.PositiveIntegerField()
    created_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)
    reason = models.CharField(max_length=500, blank=True)  # the first version needs none

    make = models.CharField(max_length=100)
    model = models.CharField(max_length=200)  # semicolons part several models
    source = models.CharField(max_length=300)
    points = models.JSONField()
    quantity_rows = models.JSONField()  # see `quantities`
    gauge_resolution_mm = millimetres(null=True, blank=True)
    intervals = models.JSONField(default=list, blank=True)  # each has a task, hours and months
    steps = models.TextField(blank=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint("procedure", "number", name="one_version_per_number")]

    def __str__(self) -> str:
        return _("%(title)s, version %(number)s") % {"title": self.title, "number": self.number}

    def save(self, **options: Any) -> None:
        if not self._state.adding:
            raise TypeError("A version never changes: revise the procedure.")
        super().save(**options)

    def get_absolute_url(self) -> str:
        return f"{reverse('procedure', args=[self.procedure_id])}?version={self.number}"

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise TypeError("A version is never deleted.")

    @property
    def title(self) -> str:
        return f"{self.make} {self.model}"

    @property
    def citation(self) -> str:
        return _("%(source)s; procedure for %(version)s") % {"source": self.source.rstrip("."), "version": self}

    @cached_property
    def quantities(self) -> list[Quantity]:
        return list(map(Quantity.from_json, self.quantity_rows))

    def quantity(self, method: str) -> Quantity | None:
        return next((found for found in self.quantities if method_key(found.method) == method_key(method)), None)

    def limit_of(self, quantity: Quantity) -> Limit:
        absolute = quantity.kind == "absolute"
        return Limit("entered", quantity.limit_mm, self.citation, entered_by=str(self.created_by), absolute=absolute)

    def intervals_by_task(self) -> dict[str, Interval]:
        source = f"{self.citation} ({self.created_by})"
        return {row["task"]: Interval(row["hours"], row["months"], 0, source, source) for row in self.intervals}

    def content(self) -> dict[str, Decimal | str | list | None]:
        return {name: getattr(self, name) for name in self.CONTENT}

    def arguments(self) -> dict[str, Any]:
        """What `create_procedure` takes to make another like it."""
        return {"quantities" if name == "quantity_rows" else name: value for name, value in self.content().items()}


class GivenProcedure(BearingRecord):
    """The version that a bearing follows from now on. Without one, it follows none. The latest holds."""

    record_kind = RecordKind(
        "procedure",
        _("procedure given"),
        operation="inspections.wear.operations.procedures.give_procedure",
        serializer="inspections.wear.api.procedures.GivenProcedureSerializer",
        may_need_confirming=True,
        only_sets_up=True,
    )

    part_relations = ("version",)

    version = models.ForeignKey(ProcedureVersion, models.PROTECT, null=True, blank=True, related_name="given")

    class Meta:
        ordering = ["-received_at", "id"]

    def parts(self) -> dict[str, Any]:
        """The version decides the limit, so the machine's chain covers what it says, who wrote it and why."""
        if (version := self.version) is None:
            return {}
        written = [version.procedure_id, version.number, version.created_by_id, version.created_at, version.reason]
        return {"procedure": version.content(), "written": written}

    def quantity(self, method: str) -> Quantity | None:
        return self.version.quantity(method) if self.version else None
