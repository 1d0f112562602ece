"""`{% load figures %}{% task_figures bearing task %}`"""

from typing import Any

from django import template

from fleet.models import Bearing
from inspections.upkeep import figures
from inspections.upkeep.figures.bolt_sequence import bolt_sequence
from slewlog.units import METRIC

register = template.Library()


@register.inclusion_tag("inspections/upkeep/parts/figures.html", takes_context=True)
def task_figures(context: template.Context, bearing: Bearing, task: Any) -> dict[str, Any]:
    """`task` is a task's code or its row."""
    shown = figures.task_figures(bearing, getattr(task, "task", task), context.get("units") or METRIC)
    return {"figures": shown, "link_stylesheet": True}


@register.filter
def in_fours(order: list[int]) -> list[list[int]]:
    return [order[start : start + 4] for start in range(0, len(order), 4)]


register.filter("bolt_sequence", bolt_sequence)
