from typing import Any

from django.db import models

from fleet.models import Bearing, Machine, Record


def millimetres(**options: Any) -> Any:
    # Five places hold a ten-thousandth of an inch exactly.
    return models.DecimalField(max_digits=10, decimal_places=5, **options)


class BearingRecord(Record):
    site_path = "bearing__machine__site_id"

    bearing = models.ForeignKey(Bearing, models.PROTECT, related_name="%(class)s_records")

    class Meta:
        abstract = True

    def machines(self) -> list[Machine]:
        return [self.bearing.machine]
