from datetime import date
from uuid import UUID, uuid5

from dateutil.relativedelta import relativedelta
from django.db import transaction
from django.utils.translation import gettext as _

from fleet.models import Role, Site, User
from fleet.operations.access import require
from fleet.operations.checks import EARLIEST, tidy
from fleet.operations.identify import identify
from fleet.operations.records import append_record
from inspections.models.spares import Preservation, Spare
from inspections.planning.rules.storage import preservation
from slewlog.errors import invalid


@transaction.atomic
def store_spare(
    user: User,
    site: Site,
    *,
    maker: str,
    designation: str,
    preserved_on: date,
    lasts_until: date | None = None,
    serial: str = "",
    location: str = "",
    heated: bool = False,
    id: UUID | None = None,
) -> tuple[Spare, bool]:
    """`preserved_on` is the day of delivery, or of the last renewal."""
    require(user, Role.PLANNER, site.pk)
    spec, _origin = identify(maker, designation)
    details = {"serial": tidy(serial), "location": tidy(location), "heated": heated}
    spare, created = append_record(
        user, Spare(site=site, maker=spec.maker, designation=spec.designation, **details), id
    )
    preserve_spare(user, spare, preserved_on=preserved_on, lasts_until=lasts_until, id=uuid5(spare.pk, "delivery"))
    return spare, created


def preserve_spare(
    user: User, spare: Spare, *, preserved_on: date, lasts_until: date | None = None, id: UUID | None = None
) -> tuple[Preservation, bool]:
    """Without `lasts_until`, it lasts as long as the maker's standard preservation."""
    require(user, Role.TECHNICIAN, spare.site_id)
    if not EARLIEST.date() <= preserved_on <= spare.site.today():
        raise invalid("preserved_on", _("Give a day between 1950 and today."))
    source = ""
    if lasts_until is None:
        standard = preservation(spare.maker, heated=spare.heated)
        if standard is None:
            raise invalid("lasts_until", _("No period is known for this maker. Give the date from its papers."))
        lasts_until, source = preserved_on + relativedelta(months=standard.months, days=standard.days), standard.source
    if not preserved_on < lasts_until <= preserved_on + relativedelta(years=10):
        raise invalid("lasts_until", _("Give a day within ten years after it was preserved."))
    return append_record(
        user, Preservation(spare=spare, done_on=preserved_on, lasts_until=lasts_until, source=source), id
    )
