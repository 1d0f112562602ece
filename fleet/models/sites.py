from datetime import date
from zoneinfo import ZoneInfo

from django.db import models
from django.db.models.functions import Lower
from django.utils import timezone

from fleet.models.archivable import Archivable
from fleet.rules.days import day_at


class Site(Archivable):
    site_path = "id"

    name = models.CharField(max_length=100)
    time_zone = models.CharField(max_length=64, default="UTC")
    owner = models.CharField(max_length=200, blank=True)
    phone = models.CharField(max_length=100, blank=True, default="")  # whom a technician phones about a stop

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(Lower("name"), name="site_name_unique")]

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.time_zone)

    def today(self) -> date:
        return day_at(timezone.now(), self.zone)
