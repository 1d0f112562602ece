from django.db import models
from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing
from fleet.models.record_kinds import RecordKind
from inspections.models.base import BearingRecord


class Replacement(BearingRecord):
    """`bearing` was taken out, and `successor` took its position."""

    record_kind = RecordKind("replacement", _("replacement"), has_void_page=False, in_record_list=False)

    successor = models.OneToOneField(Bearing, models.PROTECT, related_name="replaced")
