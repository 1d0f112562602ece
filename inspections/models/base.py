from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from fleet.models import Bearing, Machine, Record
from inspections.wear.labels import method_name
from inspections.wear.rules.procedures import quantity_name


def millimetres(**options: Any) -> Any:
    # Five places hold a ten-thousandth of an inch exactly.
    return models.DecimalField(max_digits=10, decimal_places=5, **options)


class OfMethod(models.Model):
    """A record about one of the makers' methods, or about one quantity of a procedure."""

    method = models.CharField(max_length=80)

    class Meta:
        abstract = True

    def get_method_display(self) -> str:
        return method_name(self.method)

    @property
    def quantity(self) -> str:
        return quantity_name(self.method)


class BearingRecord(Record):
    site_path = "bearing__machine__site_id"

    bearing = models.ForeignKey(Bearing, models.PROTECT, related_name="%(class)s_records")

    class Meta:
        abstract = True

    def machines(self) -> list[Machine]:
        return [self.bearing.machine]


class DoneOnSite(BearingRecord):
    """Work that a contractor may have done, while somebody else typed it in."""

    done_by = models.CharField(max_length=150, blank=True, default="")  # empty if `recorded_by` did it

    class Meta:
        abstract = True

    @property
    def performer(self) -> str:
        return self.done_by or str(self.recorded_by)

    @property
    def byline(self) -> str:
        """Who did it, and who typed it in if that was somebody else."""
        words = {"contractor": self.done_by, "user": self.recorded_by}
        return _("%(contractor)s (entered by %(user)s)") % words if self.done_by else self.performer
