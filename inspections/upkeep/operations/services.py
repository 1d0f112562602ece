from collections.abc import Iterable, Mapping
from datetime import datetime
from decimal import Decimal
from itertools import chain
from uuid import UUID, uuid4

from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import check_fields, checked_hours, checked_number, tidy
from fleet.operations.identify import MAX_COUNT
from fleet.operations.ledger import seal
from fleet.operations.locks import changed, lock
from fleet.operations.records import already_stored
from inspections.findings.operations.findings import raise_finding
from inspections.models import Service
from inspections.upkeep import labels
from inspections.upkeep.describe import bolts_text
from inspections.upkeep.figures import bolt_rings
from inspections.upkeep.operations.work import check_work_time, insert_work
from inspections.upkeep.rules import intervals
from inspections.upkeep.rules.task_kinds import DETAIL_FIELDS, TASK_KINDS
from slewlog.errors import invalid

MAX_GREASE_CM3 = 500_000
# The fields that a service of each task can hold besides its time, hours and note.
DETAILS = {task: TASK_KINDS[task].detail_fields for task in labels.SERVICES}
Bolts = Mapping[str, Iterable[int]]


@transaction.atomic
def record_service(
    user: User,
    bearing: Bearing,
    *,
    task: str,
    done_at: datetime,
    hours: Decimal | None = None,
    grease: str = "",
    grease_cm3: Decimal | None = None,
    passed: bool | None = None,
    loose_bolts: Bolts | None = None,
    replaced_bolts: Bolts | None = None,
    note: str = "",
    done_by: str = "",
    id: UUID | None = None,
) -> tuple[Service, bool]:
    """Returns the service, and whether it is new. Bolts are given by ring: {"outer": [3, 17]}."""
    machine = bearing.machine
    require(user, Role.TECHNICIAN, machine.site_id)
    service = Service(
        id=id or uuid4(),
        bearing=bearing,
        task=task,
        done_at=done_at,
        hours=hours,
        grease=grease,
        grease_cm3=grease_cm3,
        passed=passed,
        loose_bolts=loose_bolts or {},
        replaced_bolts=replaced_bolts or {},
        note=note,
        done_by=tidy(done_by),
        recorded_by=user,
    )
    check_service(service)
    lock(machine)
    if id and (stored := already_stored(service)):
        return stored, False
    check_work_time(bearing, "done_at", done_at)
    seal(machine.pk, insert_work(service, done_at))
    raise_findings(service)  # first, so that the service and its finding make one alert
    changed(machine, cause=service)
    return service, True


def check_service(service: Service) -> None:
    """Refuses a service that cannot be right, and tidies and rounds its fields."""
    if service.task == intervals.WEAR_MEASUREMENT:
        raise invalid("task", _("Only a measurement closes this task. Record its readings."))
    if service.hours is not None:
        service.hours = checked_hours("hours", service.hours)
    if service.grease_cm3 is not None:
        service.grease_cm3 = checked_number("grease_cm3", service.grease_cm3, 0, MAX_GREASE_CM3, 1)
    service.grease = tidy(service.grease)
    for field in DETAIL_FIELDS["bolts"]:
        setattr(service, field, _checked_bolts(field, getattr(service, field), service.bearing))
    check_fields(service)
    for detail in chain(*DETAIL_FIELDS.values()):
        if detail not in DETAILS[service.task] and getattr(service, detail) not in (None, "", {}):
            raise invalid(detail, _("This does not belong to the task %s.") % labels.TASKS[service.task])


def raise_findings(service: Service) -> None:
    """Opens the findings that a newly stored service calls for: a damaged seal, or a bolt that is loose again."""
    if service.passed is False:
        raise_finding(service, "seal", service.done_at, service.note)
    if (again := _loose_at_another_time(service)) and not _is_overtaken(service):
        raise_finding(service, "bolt_loose_again", service.done_at, bolts_text(again))


def _checked_bolts(field: str, bolts: Bolts, bearing: Bearing) -> dict[str, list[int]]:
    checked = {}
    for ring, numbers in bolts.items():
        if ring not in labels.RINGS:
            raise invalid(field, _("The ring is outer or inner."))
        count = next((fitted["count"] for fitted in bolt_rings(bearing) if fitted["ring"] == ring), None) or MAX_COUNT
        checked[ring] = sorted(set(numbers))
        if any(not 1 <= number <= count for number in checked[ring]):
            words = {"ring": labels.RINGS[ring], "count": count}
            raise invalid(field, _("%(ring)s: the bolts are numbered 1 to %(count)s.") % words)
    return {ring: numbers for ring, numbers in checked.items() if numbers}


def _is_overtaken(service: Service) -> bool:
    """Whether it is old history: a check after the last loose bolts has found none."""
    standing = service.bearing.service_records.not_voided()
    last_loose_at = standing.exclude(loose_bolts={}).latest("done_at").done_at
    return standing.filter(task=intervals.BOLT_CHECK, done_at__gt=last_loose_at).exists()


def _loose_at_another_time(service: Service) -> dict[str, list[int]]:
    """The loose bolts that another service also found loose. That may be a later one: records arrive in any order."""
    if not service.loose_bolts:
        return {}
    others = service.bearing.service_records.not_voided().exclude(pk=service.pk).exclude(loose_bolts={})
    known = {
        (ring, number)
        for loose in others.values_list("loose_bolts", flat=True)
        for ring, numbers in loose.items()
        for number in numbers
    }
    again = {ring: [n for n in numbers if (ring, n) in known] for ring, numbers in service.loose_bolts.items()}
    return {ring: numbers for ring, numbers in again.items() if numbers}
