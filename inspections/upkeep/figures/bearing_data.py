from django.utils.translation import gettext as _

from fleet.catalogue.makers import CATALOGUE_EDITION
from fleet.models import Bearing
from inspections.upkeep.figures.sections import Row, row


def data_row(bearing: Bearing, label: str, value: object) -> Row:
    """A value from the bearing's own data, with where that came from."""
    listed = bearing.origin == "catalogue"
    if not value:
        return row(label, _("not published") if listed else _("not entered"))
    return row(label, value, CATALOGUE_EDITION[bearing.maker] if listed else _("Entered with the bearing"))
