from decimal import Decimal
from uuid import UUID

from django.utils.translation import gettext as _

from fleet.models import Bearing, Role, User
from fleet.operations.access import require
from fleet.operations.checks import checked_number, tidy
from fleet.operations.records import append_record
from inspections.models.figures import BoltFigures
from inspections.upkeep.rules.bolts import MOST_BOLTS, RINGS, ring_of, standard_size
from slewlog.errors import invalid

FEWEST_BOLTS, LARGEST_TORQUE_NM, LARGEST_PRELOAD_KN = 3, 100_000, 10_000


def enter_bolt_figures(
    user: User,
    bearing: Bearing,
    *,
    ring: str,
    source: str,
    bolt_class: str = "",
    tool: str = "",
    size: str = "",
    count: int | None = None,
    torque_nm: Decimal | None = None,
    preload_kn: Decimal | None = None,
    id: UUID | None = None,
) -> tuple[BoltFigures, bool]:
    """Class, tool and size choose among the maker's figures. A torque or preload replaces them."""
    require(user, Role.PLANNER, bearing.machine.site_id)
    size = standard_size(size)
    if count is not None:
        checked_number("count", count, FEWEST_BOLTS, MOST_BOLTS, 0)
    if torque_nm is not None:
        torque_nm = checked_number("torque_nm", torque_nm, 1, LARGEST_TORQUE_NM, 2)
    if preload_kn is not None:
        preload_kn = checked_number("preload_kn", preload_kn, 1, LARGEST_PRELOAD_KN, 2)
    if not any((bolt_class, tool, size, count, torque_nm, preload_kn)):
        raise invalid("bolt_class", _("Give at least one of class, tool, size, count, torque and preload."))
    if torque_nm and tool == "tensioner":
        raise invalid("torque_nm", _("A tensioner is set by preload. Leave the torque empty, or choose a torque tool."))
    sizes = {ring_of(bearing.spec, name).size for name in RINGS}
    if ring == "both" and len(sizes) > 1 and (torque_nm or preload_kn) and not size:
        raise invalid("ring", _("These rings may take different bolts. Enter each ring by itself, or give the size."))
    figures = BoltFigures(
        bearing=bearing,
        ring=ring,
        bolt_class=bolt_class,
        tool=tool,
        size=size,
        count=count,
        torque_nm=torque_nm,
        preload_kn=preload_kn,
        source=tidy(source),
    )
    return append_record(user, figures, id)
