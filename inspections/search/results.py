"""What the search box finds at the user's sites, including all that is retired or archived."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from fleet.models import Bearing, Machine, User
from fleet.search import BEARING_COLUMNS, MACHINE_COLUMNS, SPARE_COLUMNS, matching
from inspections.models.spares import Spare, in_store

MOST_SHOWN = 200


@dataclass(frozen=True)
class Found:
    rows: list[Any]  # the first MOST_SHOWN
    count: int

    @property
    def left_out(self) -> int:
        return self.count - len(self.rows)


def bearings_matching(user: User, text: str) -> QuerySet[Bearing]:
    """Those in service come first, because a recall is about them."""
    rows = matching(Bearing.objects.for_user(user), text, BEARING_COLUMNS)
    return rows.select_related("machine__site", "status").order_by("-status__in_service", "machine__tag", "pk")


def search(user: User, text: str) -> dict[str, Found]:
    machines = matching(Machine.objects.for_user(user), text, MACHINE_COLUMNS).select_related("site")
    spares = matching(in_store(Spare.objects.for_user(user)), text, SPARE_COLUMNS)
    spares = spares.select_related("recorded_by", "fitting")
    every = {"machines": machines, "bearings": bearings_matching(user, text), "spares": spares}
    return {name: _first_of(rows if text.strip() else rows.none()) for name, rows in every.items()}


def _first_of(rows: QuerySet[Any]) -> Found:
    # The ids alone are sorted and counted, in a single pass over the table.
    ids = list(rows.values_list("pk", flat=True))
    return Found(list(rows.filter(pk__in=ids[:MOST_SHOWN])), len(ids))
