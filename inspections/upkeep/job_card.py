"""The job card for one visit to a machine: what to do, the figures for it, and blanks to fill in."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.models import Machine
from inspections.condition.overview import Overview
from inspections.findings.commissioning import commissioning_steps, is_new
from inspections.models import Task
from inspections.upkeep.figures import figures_of_bearings
from inspections.upkeep.figures.sections import Figures
from inspections.upkeep.rules.greases import USES
from inspections.wear.describe import reading_label
from inspections.wear.labels import method_name
from slewlog.units import unit

ALL, COMMISSIONING = "all", "commissioning"
POINTS_PER_LINE = 6
Blanks = list[tuple[str, list[list[str]]]]  # a heading, and lines of labelled boxes


@dataclass(frozen=True)
class Job:
    task: Task | None  # none for work that is not on the schedule
    figures: Figures
    blanks: Blanks


@dataclass(frozen=True)
class Visit:
    overview: Overview
    jobs: list[Job]


def job_card(machine: Machine, units: str, chosen: Collection[str] = ()) -> dict[str, Any]:
    """With no task chosen: whatever is overdue or due soon, or may be because the meter has not been read.

    A new ring's commissioning leads the card until it is done.
    """
    now = timezone.now()
    bearings = list(machine.bearings.filter(retired_on=None))
    figures = figures_of_bearings(bearings, units)
    visits = []
    for bearing in bearings:
        overview, own = Overview(bearing, now, units), figures[bearing.pk]
        scheduled = {task.task: task for task in overview.tasks}
        due = [name for name, task in scheduled.items() if task.status_at(now) != "ok"]
        if chosen and ALL not in chosen:
            names = [name for name in chosen if own[name]["sections"]]
        else:
            names = [*([COMMISSIONING] if _awaits_commissioning(overview) else []), *(scheduled if chosen else due)]
        jobs = [Job(scheduled.get(name), own[name], _blanks(own[name], overview, units)) for name in names]
        visits.append(Visit(overview, jobs))
    return {"machine": machine, "visits": visits, "chosen": chosen, "units": units, "now": now}


def _awaits_commissioning(overview: Overview) -> bool:
    bearing = overview.bearing
    return is_new(bearing, bearing.machine.site.today()) and any(
        step.result in ("", "fail") for step in commissioning_steps(bearing, fitted_new=overview.fitted_new)
    )


def _blanks(figures: Figures, overview: Overview, units: str) -> Blanks:
    task, symbol = figures["task"], unit("wear", units).symbol
    gear = [_("Backlash (%s)") % symbol, _("Wear per flank (%s)") % symbol]
    if figures["rings"]:
        boxes = (_("%s: numbers of loose bolts"), _("%s: numbers of replaced bolts"))
        lines = [[box % ring["label"] for box in boxes] for ring in figures["rings"]]
        return [("", [*lines, [_("Class on the bolt heads"), _("Tool"), _("Torque or preload applied")]])]
    if task in USES:
        return [("", [[_("Grease used"), _("Amount"), *(gear if USES[task] == "gear" else [])]])]
    if task == "wear_measurement":
        return _reading_blanks(overview, symbol)
    if task == COMMISSIONING:
        return [("", [[_("Flatness (%s)") % symbol, _("Hardness gap's position"), gear[0]]])]
    return [("", [gear if task == "gear_check" else [_("Condition found"), _("Work done")]])]


def _reading_blanks(overview: Overview, symbol: str) -> Blanks:
    blanks: Blanks = []
    version = overview.assessment.procedure
    if version:
        tests = [(quantity.method, version.points, quantity.repeats) for quantity in version.quantities]
    else:
        verdicts = [method.verdict for method in overview.methods_in_use if not method.verdict.dropped]
        tests = [
            (verdict.method, verdict.plan or "1234", 1)
            for verdict in verdicts or (method.verdict for method in overview.methods if not method.verdict.dropped)
        ]
    for method, plan, repeats in tests:
        if repeats == 1:
            points = [_("Point %s") % point for point in plan]
            lines = [points[start : start + POINTS_PER_LINE] for start in range(0, len(points), POINTS_PER_LINE)]
        else:
            lines = [[reading_label(point, number) for number in range(1, repeats + 1)] for point in plan]
        blanks.append((f"{method_name(method)} ({symbol})", lines))
    return [*blanks, ("", [[_("Gauge"), _("Load set-up"), _("Bolts checked first?")]])]
