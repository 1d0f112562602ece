"""A planner enters a bearing's loads, or a type's data sheet. Each returns the record, and whether it is new."""

import json
from typing import Any
from uuid import UUID

from fleet.catalogue.spec import Spec
from fleet.models import Bearing, Role, Site, User
from fleet.operations.access import require
from fleet.operations.records import append_record
from selection.models.loads import DataSheet, LoadProfile
from selection.operations.validation import validate_capacity, validate_loading
from selection.rules.loads import Capacity, Loading
from selection.rules.stored import to_json


def set_loads(user: User, bearing: Bearing, loading: Loading, *, id: UUID | None = None) -> tuple[LoadProfile, bool]:
    require(user, Role.PLANNER, bearing.machine.site_id)
    validate_loading(loading)
    return append_record(user, LoadProfile(bearing=bearing, data=_as_stored(loading)), id)


def enter_data_sheet(
    user: User, site: Site, spec: Spec, capacity: Capacity, *, id: UUID | None = None
) -> tuple[DataSheet, bool]:
    """It holds for every bearing of this type at the site, and replaces the sheet before it as a whole."""
    require(user, Role.PLANNER, site.pk)
    data = _as_stored(validate_capacity(capacity))
    return append_record(user, DataSheet(site=site, maker=spec.maker, designation=spec.designation, data=data), id)


def _as_stored(value: Loading | Capacity) -> Any:
    """Turns tuples into lists, so that a record sent twice equals its stored twin."""
    return json.loads(json.dumps(to_json(value)))
