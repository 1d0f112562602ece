from fleet.models import Role
from fleet.operations.access import require
from fleet.operations.records import append_record
from tests.made_up.coatings.models import Coating


def record_coating(user, bearing, *, id=None, **fields):
    require(user, Role.TECHNICIAN, bearing.machine.site_id)
    return append_record(user, Coating(bearing=bearing, **fields), id)
