"""Holds the audit log against the chains, where verdicts read it: earlier registrations and former sites.

The log is not chained. But each registration has a link, so undoing the logged changes must give those links' digests.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from copy import copy
from datetime import timedelta
from itertools import islice, pairwise, product
from typing import Any

from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.utils.translation import gettext as _

from fleet import labels
from fleet.catalogue.spec import COLUMN_TYPES
from fleet.models import Bearing, Machine
from fleet.models.ledger import AuditEntry, Link
from fleet.operations.ledger import REGISTERED, content_digest

Log = dict[tuple[str, str], list[AuditEntry]]  # by kind and id, newest first
SAME_MOMENT = timedelta(hours=1)  # an entry and its link are written one after the other
MOST_READINGS = 50


def read_log(machine_ids: Sequence[int], bearing_ids: Sequence[int]) -> Log:
    log: Log = defaultdict(list)
    for kind, ids in (("machine", machine_ids), ("bearing", bearing_ids)):
        for entry in AuditEntry.objects.filter(kind=kind, subject_id__in=map(str, ids)).order_by("-id"):
            log[kind, entry.subject_id].append(entry)
    return log


def log_fault(
    machine: Machine, site_id: int, bearings: Sequence[Bearing], links: Sequence[Link], log: Log, archived: bool = False
) -> str:
    """Say where the log and the machine disagree. `site_id` and `archived` are read at the same moment as the log."""
    for bearing in bearings:
        subject = ("bearing", str(bearing.pk))
        registrations = [link for link in links if link.action == REGISTERED and (link.kind, link.subject) == subject]
        try:
            agrees = _explains_registrations(log[subject], bearing, registrations)
        except (ValidationError, FieldDoesNotExist, AttributeError, TypeError, ValueError):
            agrees = False  # Slewlog writes no such entry
        if not agrees:
            return _("The audit log of bearing %s does not match its registrations in the chain.") % bearing.pk
    if links and not _explains_site(log["machine", str(machine.pk)], site_id):
        return _("The audit log does not show how the machine came to this site.")
    if links and not _explains_archiving(log["machine", str(machine.pk)], archived):
        return _("The audit log does not show who archived or restored the machine.")
    return ""


def _begins_once(entries: Sequence[AuditEntry]) -> bool:
    return [entry for entry in entries if entry.action == "added"] == list(entries[-1:]) != []


def _explains_site(entries: Sequence[AuditEntry], site_id: int) -> bool:
    if not _begins_once(entries) or entries[0].site_id != site_id:
        return False
    return all(
        (later.site_id != earlier.site_id) == (isinstance(later.changes, dict) and "site" in later.changes)
        for later, earlier in pairwise(entries)
    )


def _explains_archiving(entries: Sequence[AuditEntry], archived: bool) -> bool:
    latest = next((entry.action for entry in entries if entry.action in ("archived", "restored")), "")
    return archived == (latest == "archived")


def _explains_registrations(entries: Sequence[AuditEntry], bearing: Bearing, links: Sequence[Link]) -> bool:
    if not _begins_once(entries) or abs(entries[-1].at - links[0].at) > SAME_MOMENT:
        return False
    unexplained, state, data = list(links), copy(bearing), [bearing.data]
    for entry in entries:
        # Saving without a change adds a link and no entry, so one state may have several links.
        waiting = len(unexplained)
        while unexplained and _has_digest(state, data, unexplained[-1].content):
            unexplained.pop()
        if len(unexplained) == waiting:
            return False
        if entry.action == "added":
            break
        changes = {name: change for name, change in entry.changes.items() if name != "reason"}
        in_or_out = "retired" if state.retired_on else "reinstated"
        if entry.action != (in_or_out if changes.keys() == {"retired_on", "retired_reason"} else "changed"):
            return False
        for name, (before, _after) in changes.items():
            column: Any = Bearing._meta.get_field(name)
            if name == "data":
                data = list(islice(_readings_of(before), MOST_READINGS))
            else:
                setattr(state, name, None if column.null and before == "" else column.to_python(before))
    return not unexplained


def _has_digest(state: Bearing, data: Sequence[dict[str, str]], digest: str) -> bool:
    """The log leaves out the origin and the design, which follow from the catalogue of its day, so each is tried."""
    for cells, origin, design in product(data, (state.origin, *labels.ORIGINS), (state.design, "", *labels.DESIGNS)):
        state.data, state.origin, state.design = cells, origin, design
        if content_digest(state, REGISTERED) == digest:
            return True
    return False


def _readings_of(text: str, after: str = "") -> Iterator[dict[str, str]]:
    """Yield each way to read the log's `column value, column value`. A note may itself hold commas."""
    name, _space, rest = text.partition(" ")
    if not text:
        yield {}
    elif name in COLUMN_TYPES and name > after:
        pieces = rest.split(", ")
        for end in range(1, len(pieces) + 1 if COLUMN_TYPES[name] is str else 2):
            for others in _readings_of(", ".join(pieces[end:]), name):
                yield {name: ", ".join(pieces[:end]), **others}
