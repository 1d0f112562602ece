"""A report's confirmations, rebuilds and lifted stops, each with what it covers in words."""

from collections.abc import Iterator
from datetime import datetime
from typing import Any

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from fleet.labels import METHODS
from fleet.models import Bearing
from fleet.rules.days import day_at
from inspections.condition.rules.evidence import voided_key
from inspections.models.checks import CHECK_KINDS
from inspections.models.rulings import Ruling
from inspections.upkeep.rules.intervals import BOLT_CHECK


def rulings(bearing: Bearing) -> list[tuple[Ruling, list[str]]]:
    """Lists the bearing's rulings newest first, voided ones too."""
    found = list(Ruling.objects.filter(bearing=bearing).select_related("recorded_by", "voided_by"))
    words: dict[str, Any] = {**METHODS, **CHECK_KINDS}
    for key, name, at in _records(bearing) if found else ():
        words[str(key)] = name % date_format(day_at(at, bearing.machine.site.zone))
        words[voided_key(key)] = _("Voiding: %s") % words[str(key)]

    def in_words(subject: str) -> str:
        if subject.startswith("registration:"):
            return _("A correction of the registration")
        return str(words.get(subject) or _("A decision on an earlier ring in this position"))

    return [(ruling, list(dict.fromkeys(map(in_words, ruling.subjects)))) for ruling in found]


def _records(bearing: Bearing) -> Iterator[tuple[object, str, datetime]]:
    kinds: list[tuple[str, Any, str]] = [
        (_("Limit entered on %s"), bearing.enteredlimit_records, "received_at"),
        (_("Procedure given on %s"), bearing.givenprocedure_records, "received_at"),
        (_("Baseline decision of %s"), bearing.baselinedecision_records, "received_at"),
        (_("Measuring points set on %s"), bearing.measuringplan_records, "received_at"),
        (_("Measurement of %s"), bearing.measurement_records, "measured_at"),
        (_("Bolt check of %s"), bearing.service_records.filter(task=BOLT_CHECK), "done_at"),
        (_("Bolt replacement of %s"), bearing.service_records.filter(task="bolt_replacement"), "done_at"),
        (_("Finding of %s"), bearing.finding_records, "found_at"),
    ]
    for name, records, moment in kinds:
        for key, at in records.values_list("pk", moment):
            yield key, name, at
