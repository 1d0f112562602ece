"""A planner enters a bearing's loads, or a type's data sheet. Each returns the record, and whether it is new."""

import json
from collections.abc import Container, Iterable, Sequence
from dataclasses import asdict, replace
from typing import Any
from uuid import UUID

from django.utils.translation import gettext as _

from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Role, Site, User
from fleet.operations.access import require
from fleet.operations.records import append_record
from selection.models.loads import NO_TOOTH_FORCES, DataSheet, LoadProfile, ToothForces, sheet_in_force
from selection.models.pictures import DiagramPicture
from selection.operations.pictures import read_curves
from selection.operations.validation import in_order, validate_capacity, validate_loading, validate_tooth_forces
from selection.rules.crane import Crane
from selection.rules.loads import Capacity, Loading
from selection.rules.tracing import Tracing
from slewlog.errors import invalid


def set_loads(
    user: User, bearing: Bearing, loading: Loading, *, id: UUID | None = None, crane: Crane | None = None
) -> tuple[LoadProfile, bool]:
    """`crane` is what its cases were built from. It is only kept with them."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    validate_loading(loading)
    profile = LoadProfile(bearing=bearing, data=_as_stored(loading), crane_data=crane and _as_stored(crane))
    return append_record(user, profile, id)


def enter_data_sheet(
    user: User,
    site: Site,
    spec: Spec,
    capacity: Capacity,
    *,
    id: UUID | None = None,
    tooth_forces: ToothForces = NO_TOOTH_FORCES,
    tracings: Sequence[Tracing] = (),
) -> tuple[DataSheet, bool]:
    """It holds for every bearing of this type at the site, and replaces the sheet before it as a whole.

    The curves that `tracings` mark are worked out here, and put into the capacity.
    """
    require(user, Role.PLANNER, site.pk)
    validate_tooth_forces(tooth_forces, spec)
    capacity = _with_traced_curves(capacity, tracings, site, spec)
    sheet = DataSheet(
        site=site,
        maker=spec.maker,
        designation=spec.designation,
        data=_as_stored(validate_capacity(capacity, may_be_empty=tooth_forces != NO_TOOTH_FORCES)),
        tracing_data=[_as_stored(tracing) for tracing in tracings] or None,
        **vars(tooth_forces),
    )
    return append_record(user, sheet, id)


def tracings_left(tracings: Iterable[Tracing], replaced: Container[str]) -> list[Tracing]:
    """Takes out the curves that now come from elsewhere, and any tracing that then has none."""
    trimmed = (
        replace(tracing, curves={name: taps for name, taps in tracing.curves.items() if name not in replaced})
        for tracing in tracings
    )
    return [tracing for tracing in trimmed if tracing.curves]


def _with_traced_curves(capacity: Capacity, tracings: Sequence[Tracing], site: Site, spec: Spec) -> Capacity:
    traced: dict[str, Any] = {}
    for tracing in tracings:
        for name, curve in read_curves(tracing, _picture_for(tracing, site, spec)).items():
            if name in traced or in_order(getattr(capacity, name)) not in ((), curve):
                raise invalid(name, _("This curve is given twice. Give its points, or its marks on one picture."))
            traced[name] = curve
    return replace(capacity, **traced)


def _picture_for(tracing: Tracing, site: Site, spec: Spec) -> DiagramPicture:
    """A picture that the type's sheet already has stays usable, even if its machine has left the site."""
    pictures = DiagramPicture.objects.filter(pk=tracing.picture)
    sheet = sheet_in_force(site.pk, spec)
    if not (sheet and any(earlier.picture == tracing.picture for earlier in sheet.tracings)):
        pictures = pictures.not_voided().filter(bearing__machine__site=site)
    if picture := pictures.first():
        return picture
    raise invalid("tracings", _("This site has no such picture, or it was voided."))


def _as_stored(value: Loading | Capacity | Crane | Tracing) -> Any:
    """Turns tuples into lists, so that a record sent twice equals its stored twin."""
    return json.loads(json.dumps(asdict(value)))
