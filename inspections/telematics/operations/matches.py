"""Which machine each row belongs to, and an admin's word on that."""

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from fleet.models import Machine, Role, User
from fleet.operations.access import require
from fleet.operations.machines import update_machine
from inspections.models.telematics import FeedRow, MeterFeed
from inspections.telematics.rules.matching import Identity, Match, are_rivals, id_key, match_rows
from slewlog.errors import invalid


def machines_in_use() -> QuerySet[Machine]:
    return Machine.objects.filter(archived_at=None)


def current_matches(feed: MeterFeed) -> dict[int, Match]:
    """Match the listed rows of this feed and of all that are switched on, since ids may collide across feeds."""
    return match_rows(_identities(feed), machines_in_use().exclude(telematics_id="").values_list("pk", "telematics_id"))


@transaction.atomic
def confirm_match(user: User, row: FeedRow, machine: Machine) -> None:
    """Give the machine an id that only this row has, and take the row's ids from any other machine."""
    require(user, Role.ADMIN)
    rows = _identities(row.feed)
    own = rows.pop(row.pk, None) or Identity(row.feed_id, row.pin, row.serial, row.equipment_id)
    shared = {key for other in rows.values() if other.keys & own.keys and are_rivals(own, other) for key in other.keys}
    unique = [text for text in row.ids if id_key(text) not in shared]
    if not unique:
        raise invalid("machine", _("This row has no PIN, serial number or id of its own. Ask the provider for one."))
    for other in _holding({id_key(text) for text in unique}):
        if other != machine:
            update_machine(user, other, telematics_id="")
    update_machine(user, machine, telematics_id=unique[0])


@transaction.atomic
def undo_match(user: User, row: FeedRow) -> None:
    """The readings that the row has given stay, and a planner voids any that are wrong."""
    require(user, Role.ADMIN)
    for machine in _holding(set(map(id_key, row.ids))):
        update_machine(user, machine, telematics_id="")


def suggestions(rows: list[FeedRow]) -> dict[int, Machine]:
    """Give each row the one unmatched machine whose serial number or tag it carries, for a person to confirm."""
    free = machines_in_use().filter(telematics_id="", has_meter=True)
    names = {(pk, id_key(name)) for pk, *both in free.values_list("pk", "serial", "tag") for name in both if name}
    found = match_rows({row.pk: Identity(row.feed_id, row.pin, row.serial, row.equipment_id) for row in rows}, names)
    single = {pk: match.machines[0] for pk, match in found.items() if len(set(match.machines)) == 1}
    machines = Machine.objects.select_related("site").in_bulk(single.values())
    return {pk: machines[machine] for pk, machine in single.items()}


def _identities(feed: MeterFeed) -> dict[int, Identity]:
    rows = FeedRow.objects.filter(feed__enabled=True) | FeedRow.objects.filter(feed=feed)
    values = rows.filter(listed=True).order_by("pk").values_list("pk", "feed_id", "pin", "serial", "equipment_id")
    return {row[0]: Identity(*row[1:]) for row in values}


def _holding(keys: set[str]) -> list[Machine]:
    return [one for one in machines_in_use().exclude(telematics_id="") if id_key(one.telematics_id) in keys]
