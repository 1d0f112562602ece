"""Routine greasing as one round for each site, so that it does not bury the inspections."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from django.db.models import QuerySet

from fleet.models import Site, User
from inspections.models import Task
from inspections.planning.plan_list import MOST_AT_ONCE, URGENCIES, Tally
from inspections.planning.work_plan import assignee_id
from inspections.upkeep.rules.intervals import GREASING_TASKS


@dataclass
class Round:
    site: Site
    counts: Counter[str] = field(default_factory=Counter)  # of its tasks, by status
    first_day: date = date.max
    # These are known only for a round that fits at once.
    machines: list[str] = field(default_factory=list)
    assignees: list[User | None] = field(default_factory=list)

    @property
    def status(self) -> str:
        return min(self.counts, key=URGENCIES.index)

    @property
    def size(self) -> int:
        return self.counts.total()

    @property
    def fits_at_once(self) -> bool:
        return self.size <= MOST_AT_ONCE

    @property
    def next_day(self) -> date | None:
        """The day of its first task, unless that has passed or cannot be told."""
        return self.first_day if self.site.today() <= self.first_day < date.max else None


def rounds_of(tallies: Iterable[Tally], tasks: QuerySet[Task], sites: Iterable[Site]) -> list[Round]:
    """Gather the greasing in `tallies`, which count these tasks. The most urgent round comes first."""
    rounds = {site.pk: Round(site) for site in sites}
    for tally in tallies:
        if tally.task in GREASING_TASKS and tally.counts:
            one = rounds[tally.site_id]
            one.counts += tally.counts
            one.first_day = min(one.first_day, tally.first_day)
    rounds = {pk: one for pk, one in rounds.items() if one.counts}
    _name_machines_and_people({pk: one for pk, one in rounds.items() if one.fits_at_once}, tasks)
    return sorted(rounds.values(), key=lambda one: (URGENCIES.index(one.status), one.first_day, one.site.name))


def _name_machines_and_people(rounds: dict[int, Round], tasks: QuerySet[Task]) -> None:
    if not rounds:
        return
    greasing = tasks.filter(site_id__in=list(rounds), task__in=GREASING_TASKS).order_by("bearing__machine__tag")
    rows = list(greasing.values_list("site_id", "bearing__machine__tag", assignee_id()))
    people: dict[Any, User] = User.objects.in_bulk({holder for *_place, holder in rows if holder})
    for site_id, tag, holder in rows:
        one = rounds[site_id]
        if tag not in one.machines:
            one.machines.append(tag)
        if people.get(holder) not in one.assignees:
            one.assignees.append(people.get(holder))
