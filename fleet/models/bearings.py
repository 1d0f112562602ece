from datetime import date

from django.db import models
from django.db.models.functions import Lower
from django.urls import reverse
from django.utils.translation import gettext as _

from fleet import labels
from fleet.catalogue.rows import catalogue_row
from fleet.catalogue.spec import Spec, from_cells
from fleet.catalogue.wear_limits import Limit, maker_limit
from fleet.models.machines import Machine
from fleet.models.scope import Scoped

FIRST_DAY = date(1950, 1, 1)  # nothing is dated earlier


class Bearing(Scoped):
    """One physical bearing in one position. Its replacement is another row.

    An empty maker or designation, and a null date or hours of installation, mean "not known".
    """

    site_path = "machine__site_id"

    machine = models.ForeignKey(Machine, models.PROTECT, related_name="bearings")
    position = models.CharField(max_length=100)
    maker = models.CharField(max_length=100, blank=True)
    designation = models.CharField(max_length=100, blank=True)
    origin = models.CharField(max_length=20, choices=labels.ORIGINS)
    design = models.CharField(max_length=30, choices=labels.DESIGNS, blank=True)
    data = models.JSONField(default=dict, blank=True)  # catalogue columns, where the catalogue has no row
    serial = models.CharField(max_length=100, blank=True)
    duty = models.CharField(max_length=10, choices=labels.DUTIES, default="normal")
    amusement_ride = models.BooleanField(default=False)
    preloaded = models.BooleanField(default=False)
    fitted_new = models.BooleanField(default=True)
    installed_on = models.DateField(null=True, blank=True)
    hours_at_installation = models.DecimalField(max_digits=9, decimal_places=2, null=True, blank=True)
    retired_on = models.DateField(null=True, blank=True)
    retired_reason = models.CharField(max_length=500, blank=True)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                "machine",
                Lower("position"),
                condition=models.Q(retired_on=None),
                name="one_bearing_per_position",
            )
        ]

    def __str__(self) -> str:
        return f"{self.machine} · {self.position}"

    def get_absolute_url(self) -> str:
        return reverse("bearing", args=[self.pk])

    @property
    def spec(self) -> Spec:
        row = catalogue_row(self.maker, self.designation) if self.origin == "catalogue" else None
        return row or from_cells({**self.data, "maker": self.maker, "designation": self.designation})

    @property
    def type_name(self) -> str:
        """The maker and designation in words, also where they are not known."""
        if self.maker and self.designation:
            return f"{self.maker} {self.designation}"
        if self.maker:
            return _("%s, type not known") % self.maker
        return _("%s, maker not known") % self.designation if self.designation else _("Ring not identified")

    @property
    def not_before(self) -> date:
        """The first day on which it can have been in place. It is for comparing and ordering, never for showing."""
        return self.installed_on or FIRST_DAY

    @property
    def installation_key(self) -> str:
        """Names the hours at installation among the machine's meter readings."""
        return f"installation-{self.pk}"

    @property
    def hours_set_aside(self) -> bool:
        return self.installation_key in self.machine.hours_set_aside

    def maker_limit(self, method: str) -> Limit:
        return maker_limit(self.spec, method, amusement_ride=self.amusement_ride, preloaded=self.preloaded)
