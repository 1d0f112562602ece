from django.utils.translation import gettext as _

from fleet.makers import maker_named
from fleet.makers.upkeep import Advice
from fleet.models import Bearing
from inspections.upkeep.figures.sections import Row, row


def data_row(bearing: Bearing, label: str, value: object) -> Row:
    """A value from the bearing's own data, with where that came from."""
    listed = bearing.origin == "catalogue"
    if not value:
        return row(label, _("not published") if listed else _("not entered"))
    return row(label, value, maker_named(bearing.maker).catalogue_edition if listed else _("Entered with the bearing"))


def advice_source(maker_name: str, advice: Advice) -> str:
    """Cites the maker's book if the maker prints this advice, and otherwise marks it as our default."""
    maker = maker_named(maker_name)
    return maker.maintenance_edition if advice in maker.advice else _("Slewlog default")
