import uuid
from typing import TYPE_CHECKING, Any, ClassVar, NoReturn, Self, TypeVar

from django.conf import settings
from django.db import models
from django.utils import timezone

from fleet.models.record_kinds import RecordKind
from fleet.models.scope import Scoped, ScopedQuerySet

if TYPE_CHECKING:
    from fleet.models.machines import Machine


AnyRecord = TypeVar("AnyRecord", bound="Record")


class RecordQuerySet(ScopedQuerySet[AnyRecord]):
    def not_voided(self) -> Self:
        return self.filter(voided_at=None)

    def voided(self) -> Self:
        return self.exclude(voided_at=None)


class Record(Scoped):
    """Append-only: a mistake is voided with a reason and entered again."""

    record_kind: ClassVar[RecordKind]
    part_relations: ClassVar[tuple[str, ...]] = ()  # what `parts` reads
    audited: ClassVar[bool] = False  # it also goes in the audit log

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    recorded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", db_index=False)
    received_at = models.DateTimeField(default=timezone.now)
    note = models.TextField(max_length=2000, blank=True)
    voided_at = models.DateTimeField(null=True, blank=True)
    voided_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, related_name="+", null=True, blank=True, db_index=False
    )
    void_reason = models.CharField(max_length=500, blank=True)

    objects = RecordQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        abstract = True

    def save(self, **options: Any) -> None:
        if not self._state.adding:
            raise TypeError("Records are append-only: void this one and enter it again.")
        super().save(**{**options, "force_insert": True})

    def delete(self, *args: Any, **options: Any) -> NoReturn:
        raise TypeError("Records are never deleted: void this one.")

    def machines(self) -> "list[Machine]":
        """The machines whose status depends on this record."""
        raise NotImplementedError

    @classmethod
    def machine_path(cls) -> str:
        """The lookup to the id of the machine whose hash chain holds this kind of record, if any."""
        return cls.site_path.replace("machine__site_id", "machine_id") if "machine__" in cls.site_path else ""

    @property
    def chain_machine_id(self) -> int | None:
        value: Any = self
        for step in self.machine_path().split("__"):
            value = getattr(value, step, None)
        return value

    def parts(self) -> dict[str, Any]:
        """Content that is kept in other tables, for the hash chain."""
        return {}

    def file_fault(self) -> str:
        """What is wrong with its stored file, if it has one."""
        return ""
