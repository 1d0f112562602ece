"""Running a check, and keeping it."""

import hashlib
import json
from dataclasses import asdict, replace
from datetime import timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID, uuid4

from django.db import transaction
from django.http import Http404
from django.utils.translation import gettext as _

from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.identify import identify
from fleet.operations.locks import lock
from fleet.operations.meters import load_timeline
from fleet.operations.records import id_taken, mark_void, store
from fleet.rules.days import start_of
from inspections.models import BearingStatus
from selection.models.checks import SavedCheck, Use
from selection.models.loads import NO_TOOTH_FORCES, ToothForces, sheet_in_force
from selection.operations.validation import (
    capacity_doubts,
    tooth_force_doubts,
    unit_doubts,
    validate_capacity,
    validate_loading,
)
from selection.rules.check import NOTHING_ENTERED, check, life_in_use
from selection.rules.crane import Crane
from selection.rules.loads import Capacity, Loading
from selection.rules.stored import to_json
from selection.rules.working import Result
from slewlog.errors import invalid

MAX_NOTE = 2000


def spec_to_check(bearing: Bearing | None, maker: str = "", designation: str = "") -> Spec:
    """Gives the type that was named, or else the bearing's own."""
    if bearing and (maker, designation) in (("", ""), (bearing.maker, bearing.designation)):
        return bearing.spec
    spec, origin = identify(maker, designation)
    if origin == "custom":
        raise invalid("designation", _("This is not in the catalogue, and its size cannot be read from it."))
    return spec


def run_check(
    user: User,
    loading: Loading,
    *,
    bearing: Bearing | None = None,
    maker: str = "",
    designation: str = "",
    capacity: Capacity | None = None,
    crane: Crane | None = None,
) -> SavedCheck:
    """The result as of now, not stored. With no `capacity`, the data sheet of the bearing's site is used."""
    require(user, Role.TECHNICIAN, bearing.machine.site_id if bearing else None)
    spec = spec_to_check(bearing, maker, designation)
    installed = bearing if not designation else None
    sheet = sheet_in_force(bearing.machine.site_id, spec) if bearing and capacity is None else None
    used = capacity or (sheet.capacity if sheet else NOTHING_ENTERED)
    teeth = sheet.tooth_forces if sheet else NO_TOOTH_FORCES
    result = _naming_entered(teeth, used.source, check(teeth.put_into(spec), loading, used))
    return SavedCheck(
        recorded_by=user,
        bearing=bearing,
        installed=installed is not None,
        maker=spec.maker,
        designation=spec.designation,
        place=f"{bearing.machine.site} · {bearing}" if bearing else "",
        verdict=result.verdict,
        spec_data={name: str(cell) for name, cell in asdict(spec).items() if cell is not None and cell is not False},
        loading_data=to_json(loading),
        crane_data=asdict(crane) if crane else None,
        capacity_data=to_json(used),
        own_capacity=capacity is not None,
        result_data=to_json(result),
        use_data=asdict(_use(result.life_revolutions, loading, bearing, installed)),
        wear=_wear(installed) if installed else None,
        warnings=[
            *unit_doubts(loading, spec, user.units),
            *(_("Entered capacity: %s") % doubt for doubt in capacity_doubts(used, spec, user.units)),
            *tooth_force_doubts(teeth, spec, user.units),
        ],
    )


def _naming_entered(teeth: ToothForces, source: str, result: Result) -> Result:
    """The rules read tooth forces off the spec, and so would credit entered ones to the catalogue."""
    entered = {"gear_force": teeth.tooth_force_normal_kn, "gear_force_max": teeth.tooth_force_max_kn}
    outcomes = []
    for outcome in result.outcomes:
        factors = tuple(
            replace(factor, source=source, origin="entered")
            if factor.symbol == "Fperm" and entered.get(outcome.check)
            else factor
            for factor in outcome.factors
        )
        outcomes.append(replace(outcome, factors=factors))
    return replace(result, outcomes=tuple(outcomes))


@transaction.atomic
def save_check(
    user: User,
    loading: Loading,
    *,
    bearing: Bearing | None = None,
    maker: str = "",
    designation: str = "",
    capacity: Capacity | None = None,
    rerun_of: SavedCheck | None = None,
    note: str = "",
    id: UUID | None = None,
    asked: Any = None,
    crane: Crane | None = None,
) -> tuple[SavedCheck, bool]:
    """Returns the check, and whether it is new.

    `asked` is the request before stored loads filled its gaps: a repeat stays one when those have changed since.
    """
    require(user, Role.TECHNICIAN, bearing.machine.site_id if bearing else None)
    if rerun_of:
        _require_visible(user, rerun_of)
    if bearing:
        lock(bearing.machine)
    inputs = [to_json(loading), capacity and to_json(capacity)] if asked is None else asked
    if crane and asked is None:
        inputs.append(asdict(crane))
    fingerprint = _digest([bearing, maker, designation, rerun_of, note, inputs])
    if id and SavedCheck.objects.filter(pk=id).exists():
        stored = SavedCheck.objects.for_user(user).filter(pk=id, fingerprint=fingerprint).first()
        if stored is None:
            raise id_taken()
        return stored, False

    if len(note) > MAX_NOTE:
        raise invalid("note", _("This text is too long."))
    validate_loading(loading)
    if capacity is not None:
        capacity = validate_capacity(capacity)
    saved = run_check(
        user, loading, bearing=bearing, maker=maker, designation=designation, capacity=capacity, crane=crane
    )
    saved.id, saved.rerun_of, saved.note, saved.fingerprint = id or uuid4(), rerun_of, note, fingerprint
    store(saved)
    return saved, True


def rerun_check(
    user: User, earlier: SavedCheck, loading: Loading, *, note: str = "", crane: Crane | None = None
) -> SavedCheck:
    """The same type in the same place, on new loads and today's catalogue and data sheet."""
    return save_check(
        user,
        loading,
        bearing=earlier.bearing,
        maker="" if earlier.installed else earlier.maker,
        designation="" if earlier.installed else earlier.designation,
        capacity=earlier.capacity if earlier.own_capacity else None,
        rerun_of=earlier,
        note=note,
        crane=crane,
    )[0]


@transaction.atomic
def void_check(user: User, saved: SavedCheck, *, reason: str) -> SavedCheck:
    """Its author or a planner may void a check. Voiding it again keeps the first reason."""
    _require_visible(user, saved)
    if saved.recorded_by_id != user.pk:
        require(user, Role.PLANNER)
    return mark_void(user, saved, reason)


def _require_visible(user: User, saved: SavedCheck) -> None:
    if not SavedCheck.objects.for_user(user).filter(pk=saved.pk).exists():
        raise Http404


def _digest(content: Any) -> str:
    text = json.dumps(
        content, sort_keys=True, default=lambda value: float(value) if isinstance(value, Decimal) else str(value.pk)
    )
    return hashlib.sha256(text.encode()).hexdigest()


def _use(revolutions: float | None, loading: Loading, bearing: Bearing | None, installed: Bearing | None) -> Use:
    if not loading.hours_per_year and bearing and bearing.machine.hours_per_day:
        loading = replace(loading, hours_per_year=bearing.machine.hours_per_day * 365)
    hours_run = _hours_run(installed) if installed else None
    life = life_in_use(revolutions, loading, hours_run)
    return Use(life.hours, life.years, loading.hours_per_year, hours_run, life.share_used)


def _hours_run(bearing: Bearing) -> float | None:
    """Unknown if the hours at installation contradict the meter, or the meter has not been read since."""
    timeline = load_timeline(bearing.machine)
    start = timeline.total_by_key.get(bearing.installation_key)
    if start is None or (timeline.latest and timeline.latest.key == bearing.installation_key):
        return None
    if bearing.retired_on:
        next_day = start_of(bearing.retired_on + timedelta(days=1), bearing.machine.site.zone)
        return float(timeline.total_for("", next_day - timedelta(microseconds=1)) - start)
    return float(timeline.total - start)


def _wear(bearing: Bearing) -> dict[str, Any]:
    status = BearingStatus.objects.get(bearing=bearing)
    zone = bearing.machine.site.zone
    return {
        "condition": status.condition if status.in_service else None,
        "status": status.wear_status,
        "method": status.method,
        "provisional_reasons": status.reasons,
        "wear_mm": None if status.wear_mm is None else float(status.wear_mm),
        "limit_mm": None if status.limit_mm is None else float(status.limit_mm),
        "share": status.share if status.wear_mm is not None and status.limit_mm else None,
        "basis": status.basis,
        "limit_source": status.limit_source,
        "looser_than_maker": status.looser_than_maker,
        "measured_on": status.measured_at.astimezone(zone).date().isoformat() if status.measured_at else None,
    }
