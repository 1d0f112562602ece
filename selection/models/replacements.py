from django.db import models

from fleet.models import Bearing
from inspections.models.base import BearingRecord


class Replacement(BearingRecord):
    """`bearing` was taken out, and `successor` took its position."""

    successor = models.OneToOneField(Bearing, models.PROTECT, related_name="replaced")
