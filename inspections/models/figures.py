from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models import RecordKind
from inspections.models.base import BearingRecord

RINGS = {"both": _("Both rings"), "outer": _("Outer ring"), "inner": _("Inner ring")}
CLASSES = {name: name for name in ("8.8", "10.9", "12.9", "Grade 5", "Grade 8")}
TOOLS = {"wrench": _("Hand torque wrench"), "power": _("Power torque tool"), "tensioner": _("Hydraulic tensioner")}


class BoltFigures(BearingRecord):
    """The bolts fitted, and the manual's figures for them. A ring's latest record holds, as a whole."""

    record_kind = RecordKind(
        "bolt-figures",
        _("bolt entry"),
        operation="inspections.upkeep.operations.bolt_figures.enter_bolt_figures",
        serializer="inspections.upkeep.api.figures.BoltFiguresSerializer",
    )

    ring = models.CharField(max_length=10, choices=RINGS)
    bolt_class = models.CharField(max_length=10, choices=CLASSES, blank=True)
    tool = models.CharField(max_length=10, choices=TOOLS, blank=True)
    size = models.CharField(max_length=20, blank=True)
    count = models.PositiveSmallIntegerField(null=True, blank=True)
    torque_nm = models.DecimalField(max_digits=8, decimal_places=2, null=True, blank=True)
    preload_kn = models.DecimalField(max_digits=8, decimal_places=2, null=True, blank=True)
    source = models.CharField(max_length=300)

    class Meta:
        ordering = ["-received_at", "id"]
