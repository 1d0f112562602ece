"""What a bearing's registration said before it was corrected, and where a machine stood before it moved.

Both are read from the audit log, which has held them since the first release.
"""

import re
from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from fleet.catalogue.rows import catalogue_row
from fleet.models import Bearing
from fleet.models.ledger import AuditEntry
from fleet.operations.checks import EARLIEST
from slewlog.prepared import prepared

# What a verdict can depend on.
_JUDGED_BY = (
    *("position", "maker", "designation", "data", "serial", "amusement_ride", "preloaded"),
    *("installed_on", "hours_at_installation", "fitted_new"),
)
_LIMIT_COLUMNS = re.compile(r"(?:^|, )(design|raceway_diameter_mm|element_diameter_mm) ([^,]+)")


@dataclass
class Registration:
    at: datetime = EARLIEST  # when the bearing was first registered
    superseded: dict[int, Bearing] = field(default_factory=dict)  # unsaved, by the id of the entry that corrected it
    retired_from: str = ""  # the position that it left, whatever that has been renamed to since


@prepared
def _entries_of_bearings(ids: Sequence[str]) -> QuerySet[Any, Any]:
    rows = AuditEntry.objects.filter(kind="bearing", subject_id__in=ids)
    return rows.values_list("pk", "subject_id", "at", "action", "changes")


@prepared
def _entries_of_machines(ids: Sequence[str]) -> QuerySet[Any, Any]:
    return AuditEntry.objects.filter(kind="machine", subject_id__in=ids).values_list("site_id", "at")


def registrations(bearings: Sequence[Bearing]) -> dict[int, Registration]:
    """Return the history of each bearing's registration, by bearing id. It takes one query."""
    found: dict[int, Registration] = defaultdict(Registration)
    state = {bearing.pk: bearing for bearing in bearings}
    for entry_id, subject, at, action, changes in _entries_of_bearings([str(pk) for pk in state]):  # newest first
        pk = int(subject)
        if action == "added":
            found[pk].at = at
        elif action == "retired":
            found[pk].retired_from = found[pk].retired_from or state[pk].position
        elif undone := {name: before for name, (before, _after) in changes.items() if name in _JUDGED_BY}:
            state[pk] = found[pk].superseded[entry_id] = _as_before(state[pk], undone)
    return found


def former_sites(machine_id: int, site_id: int) -> dict[int, datetime]:
    """The other sites that the machine has been at, each with the moment at which it last left."""
    left: dict[int, datetime] = {}
    later_site, later_at = site_id, None
    for earlier_site, at in _entries_of_machines([str(machine_id)]):  # newest first
        if later_at and earlier_site not in (later_site, site_id):
            left.setdefault(earlier_site, later_at)
        later_site, later_at = earlier_site, at
    return left


def _as_before(bearing: Bearing, logged: dict[str, Any]) -> Bearing:
    before = copy(bearing)
    for name, text in logged.items():
        column: Any = Bearing._meta.get_field(name)
        if name == "data":
            before.data = dict(_LIMIT_COLUMNS.findall(text))
        else:
            setattr(before, name, None if column.null and text == "" else column.to_python(text))
    if logged.keys() & {"maker", "designation", "data"}:
        listed = not before.data and catalogue_row(before.maker, before.designation)
        before.origin = "catalogue" if listed else "custom"
    return before
