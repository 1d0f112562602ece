"""Confirming changes, recording a rebuild, lifting a stop for loose bolts, and "trend only".

Each returns the ruling, and whether it is new.
"""

from collections.abc import Collection, Iterable, Mapping
from uuid import UUID

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from fleet.catalogue.wear_limits import METHODS
from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.locks import lock
from fleet.operations.records import append_record
from inspections.condition.operations.assess import assess_bearing
from inspections.condition.operations.paperwork import open_changes
from inspections.condition.operations.stored_records import StoredRecords
from inspections.findings.rules.gears import GEAR_CHECKS
from inspections.models.rulings import Ruling
from slewlog.errors import invalid

ROLES = {
    Ruling.Kind.CONFIRMATION: Role.MANAGER,
    Ruling.Kind.REBUILD: Role.MANAGER,
    Ruling.Kind.STOP_LIFTED: Role.PLANNER,
    Ruling.Kind.TREND_ONLY: Role.PLANNER,
}


@transaction.atomic
def give_ruling(
    user: User, bearing: Bearing, *, kind: str, note: str, subjects: Iterable[str] = (), id: UUID | None = None
) -> tuple[Ruling, bool]:
    """Without `subjects`, a confirmation or a lifting covers all that stands in the way now.

    A page names them, so that nobody answers for something that arrived after they looked.
    """
    if kind not in Ruling.Kind.values:
        raise invalid("kind", _("Choose one of: %s.") % ", ".join(Ruling.Kind.values))
    require(user, ROLES[Ruling.Kind(kind)], bearing.machine.site_id)
    if not note.strip():
        raise invalid("note", _("Say why, and what you checked."))
    lock(bearing.machine)
    named = sorted(set(subjects))
    if sent_before := Ruling.objects.filter(pk=id).first() if id else None:
        named = named or sent_before.subjects
    else:
        named = _checked_subjects(bearing, kind, named)
    return append_record(user, Ruling(bearing=bearing, kind=kind, subjects=named, note=note.strip()), id)


@transaction.atomic
def confirm_changes(user: User, changes: Mapping[Bearing, Collection[str]], *, note: str) -> list[Ruling]:
    """One confirmation for many bearings, each with the keys of its changes. All are stored, or none."""
    lock(*(bearing.machine for bearing in changes))
    kind = Ruling.Kind.CONFIRMATION
    return [give_ruling(user, bearing, kind=kind, note=note, subjects=keys)[0] for bearing, keys in changes.items()]


def _checked_subjects(bearing: Bearing, kind: str, named: list[str]) -> list[str]:
    if kind == Ruling.Kind.TREND_ONLY:
        choices = (*METHODS, *GEAR_CHECKS)
        if not named or not set(named) <= set(choices):
            raise invalid("subjects", _("Choose from: %s.") % ", ".join(choices))
        return named
    assessment = assess_bearing(bearing, timezone.now())
    if kind == Ruling.Kind.REBUILD:
        if not (assessment.past.earlier or assessment.past.disputed):
            raise invalid(
                "bearing", _("No other fitting of this serial number is known, so there is none to set aside.")
            )
        return []
    if kind == Ruling.Kind.STOP_LIFTED:
        possible = waiting = {
            key for cause in assessment.causes if cause.code == "bolts_stop" for key in cause.facts["checks"]
        }
        nothing = _("Loose bolts do not stop %s.") % bearing
    else:
        waiting = {key for cause in assessment.causes for key in cause.facts.get("confirm", ())}
        records = StoredRecords.around([bearing], bearing.machine.site.zone)
        # A decision may also be confirmed before it hides anything.
        possible = waiting | {
            key
            for method, history in assessment.histories.items()
            for change in open_changes(records, bearing, history, assessment.verdicts[method])
            for key in change.key.split()
        }
        nothing = _("Nothing waits for confirmation on %s.") % bearing
    if not set(named) <= possible:
        raise invalid("subjects", _("The records of %s have changed. Look at them again.") % bearing)
    if not named and not waiting:
        raise invalid("bearing", nothing)
    return named or sorted(waiting)
