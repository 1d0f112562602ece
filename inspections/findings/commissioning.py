"""The steps of putting a bearing into service, each ticked off by its record."""

from datetime import date
from typing import Any, NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _

from fleet.models import Bearing
from inspections.models.checks import CHECK_KINDS
from inspections.upkeep import labels
from inspections.upkeep.rules.intervals import GEAR_LUBRICATION, RACEWAY_LUBRICATION
from inspections.wear.rules.verdict import BASELINE_DAYS


class Step(NamedTuple):
    name: Any
    result: str  # pass, fail, unknown, or empty while it is still to do
    record: Any
    address: str  # where it is recorded


def is_new(bearing: Bearing, today: date) -> bool:
    return not bearing.retired_on and (today - bearing.not_before).days <= BASELINE_DAYS


def commissioning_steps(bearing: Bearing, *, fitted_new: bool = True) -> list[Step]:
    geared = bearing.spec.gear != "none"
    checks = list(bearing.conditioncheck_records.not_voided())
    steps = []
    for kind in ("flatness", "hardness_gap", "backlash")[: 3 if geared else 2]:
        latest = next((check for check in checks if check.kind == kind), None)
        address = reverse("condition-check-new", args=[bearing.pk, kind])
        steps.append(Step(CHECK_KINDS[kind], latest.result if latest else "", latest, address))
    for task in (RACEWAY_LUBRICATION, GEAR_LUBRICATION)[: 2 if geared else 1]:
        first = bearing.service_records.not_voided().filter(task=task).last()
        address = f"{reverse('service-new', args=[bearing.pk])}?task={task}"
        steps.append(Step(labels.TASKS[task], "pass" if first else "", first, address))
    if not fitted_new:
        return steps  # its baseline would not be believed
    baseline = bearing.measurement_records.not_voided().filter(baseline=True).last()
    address = f"{reverse('measure', args=[bearing.pk])}?baseline=on"
    return [*steps, Step(_("Baseline measurement"), "pass" if baseline else "", baseline, address)]
