"""The maker's figures for each task on a bearing, as plain data for pages, job cards and the API."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from inspect import signature

from django.utils.translation import gettext_lazy as _

from fleet.models import Bearing
from inspections.models.figures import BoltFigures
from inspections.upkeep import labels
from inspections.upkeep.figures import bolting
from inspections.upkeep.figures import tasks as upkeep
from inspections.upkeep.figures.in_force import Limits, limits_in_force
from inspections.upkeep.figures.sections import BoltRing, Figures, Section
from inspections.upkeep.rules.task_kinds import TASK_KINDS

# Work that has figures but no place on the schedule: its title, and its function in tasks.py.
_UNSCHEDULED = {
    "gear_check": (_("Check gear"), "gear"),
    "commissioning": (_("Commissioning"), "commissioning"),
    "storage": (_("Storing a spare"), "storage"),
}
_TITLES = {task: title for task, (title, _function) in _UNSCHEDULED.items()} | labels.TASKS
_FIGURES = {task: function for task, (_title, function) in _UNSCHEDULED.items()} | {
    code: kind.figures for code, kind in TASK_KINDS.items()
}
_BOLT_TASKS = {task for task, name in _FIGURES.items() if name == "bolts"}
_BUILDERS: dict[str, Callable[..., list[Section]]] = {
    task: getattr(upkeep, name) for task, name in _FIGURES.items() if name and task not in _BOLT_TASKS
}
_WITH_LIMITS = {task for task, builder in _BUILDERS.items() if "limits" in signature(builder).parameters}
ALL_TASKS = (*labels.TASKS, *(task for task in _UNSCHEDULED if task not in labels.TASKS))


def task_figures(bearing: Bearing, task: str, units: str) -> Figures:
    """A task without figures has no sections."""
    return figures_of_bearings([bearing], units, [task])[bearing.pk][task]


def figures_of_bearings(
    bearings: Sequence[Bearing], units: str, tasks: Iterable[str] = ALL_TASKS
) -> dict[int, dict[str, Figures]]:
    """The figures by bearing id and task. The number of queries does not grow with the bearings."""
    tasks = list(tasks)
    entered = _entered_bolts(bearings if set(tasks) & _BOLT_TASKS else [])
    limits = limits_in_force(bearings if set(tasks) & _WITH_LIMITS else [])
    return {
        bearing.pk: {
            task: _figures(bearing, task, entered.get(bearing.pk, {}), limits[bearing.pk], units) for task in tasks
        }
        for bearing in bearings
    }


def bolt_rings(bearing: Bearing) -> list[BoltRing]:
    """The number and size of the bolts on each ring, as fitted."""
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
    elif task in TASK_KINDS and TASK_KINDS[task].geared_only and bearing.spec.gear == "none":
        sections = []
    elif task in _WITH_LIMITS:
        sections = _BUILDERS[task](bearing, limits, units)
    else:
        sections = _BUILDERS[task](bearing, units) if task in _BUILDERS else []
    title = str(_TITLES.get(task, task))
    return {"task": task, "title": title, "sections": sections, "rings": rings, "sequences": bolting.sequences(rings)}
