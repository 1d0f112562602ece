from fleet.models import ledger  # noqa: F401
from fleet.models.bearings import Bearing
from fleet.models.machines import Machine, MeterReading
from fleet.models.people import ApiToken, Role, User
from fleet.models.record_kinds import RecordKind
from fleet.models.records import Record, RecordQuerySet
from fleet.models.scope import Scoped, ScopedQuerySet
from fleet.models.sites import Site

__all__ = [
    "ApiToken",
    "Bearing",
    "Machine",
    "MeterReading",
    "Record",
    "RecordKind",
    "RecordQuerySet",
    "Role",
    "Scoped",
    "ScopedQuerySet",
    "Site",
    "User",
]
