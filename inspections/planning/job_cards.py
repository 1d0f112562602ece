"""The job cards of several machines, for the tasks that were ticked."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from django.utils import timezone

from fleet.models import Machine
from inspections.models import Task
from inspections.upkeep.job_card import job_card


def job_cards(machines: Sequence[Machine], tasks: Sequence[Task], units: str) -> list[dict[str, Any]]:
    """A machine that has none of these tasks gets the card of whatever is due on it."""
    cards, ticked = [], {task.pk for task in tasks}
    for machine in machines:
        names = list(dict.fromkeys(task.task for task in tasks if task.bearing.machine_id == machine.pk))
        with timezone.override(machine.site.zone):
            card = job_card(machine, units, names)
        if names:
            card["visits"] = [
                replace(visit, jobs=[job for job in visit.jobs if job.task and job.task.pk in ticked])
                for visit in card["visits"]
            ]
        cards.append(card)
    return cards
