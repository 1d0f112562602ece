"""The maker's figures for each task on a bearing, as plain data for pages, job cards and the API."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing
from inspections.models.figures import BoltFigures
from inspections.upkeep import labels
from inspections.upkeep.figures import bolting
from inspections.upkeep.figures import tasks as upkeep
from inspections.upkeep.figures.in_force import Limits, limits_in_force
from inspections.upkeep.figures.sections import BoltRing, Figures, Section

_BOLT_TASKS = ("bolt_check", "bolt_replacement")
_BUILDERS: dict[str, Callable[[Bearing, str], list[Section]]] = {
    "raceway_lubrication": upkeep.raceway_greasing,
    "grease_change": upkeep.raceway_greasing,
    "seal_check": upkeep.seals,
    "storage": upkeep.storage,
}
_WITH_LIMITS: dict[str, Callable[[Bearing, Limits, str], list[Section]]] = {
    "wear_measurement": upkeep.wear,
    "gear_lubrication": upkeep.gear_greasing,
    "gear_check": upkeep.gear,
    "commissioning": upkeep.commissioning,
}
_TITLES = {"gear_check": _("Check gear"), "commissioning": _("Commissioning"), "storage": _("Storing a spare")}
ALL_TASKS = (*labels.TASKS, *(task for task in _TITLES if task not in labels.TASKS))


def task_figures(bearing: Bearing, task: str, units: str) -> Figures:
    """A task without figures has no sections."""
    return figures_of_bearings([bearing], units, [task])[bearing.pk][task]


def figures_of_bearings(
    bearings: Sequence[Bearing], units: str, tasks: Iterable[str] = ALL_TASKS
) -> dict[int, dict[str, Figures]]:
    """By bearing id and task. The number of queries does not grow with the bearings."""
    tasks = list(tasks)
    entered = _entered_bolts(bearings if set(tasks) & set(_BOLT_TASKS) else [])
    limits = limits_in_force(bearings if set(tasks) & set(_WITH_LIMITS) else [])
    return {
        one.pk: {task: _figures(one, task, entered.get(one.pk, {}), limits[one.pk], units) for task in tasks}
        for one in bearings
    }


def bolt_rings(bearing: Bearing) -> list[BoltRing]:
    """Count and size on each ring, as fitted."""
    return bolting.bolt_rings(bearing.spec, _entered_bolts([bearing]).get(bearing.pk, {}))


def _entered_bolts(bearings: Sequence[Bearing]) -> dict[int, bolting.Entered]:
    records = defaultdict(list)
    for record in BoltFigures.objects.not_voided().filter(bearing__in=bearings).select_related("recorded_by"):
        records[record.bearing_id].append(record)
    return {pk: bolting.entered_by_ring(newest_first) for pk, newest_first in records.items()}


def _figures(bearing: Bearing, task: str, entered: bolting.Entered, limits: Limits, units: str) -> Figures:
    rings = bolting.bolt_rings(bearing.spec, entered) if task in _BOLT_TASKS else []
    if rings:
        sections = bolting.bolt_sections(bearing, entered, units)
    elif task == "gear_lubrication" and bearing.spec.gear == "none":
        sections = []
    elif task in _WITH_LIMITS:
        sections = _WITH_LIMITS[task](bearing, limits, units)
    else:
        sections = _BUILDERS[task](bearing, units) if task in _BUILDERS else []
    title = str(labels.TASKS.get(task) or _TITLES.get(task) or task)
    return {"task": task, "title": title, "sections": sections, "rings": rings, "sequences": bolting.sequences(rings)}
