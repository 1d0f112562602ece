"""SKF."""

import re
from decimal import Decimal

from fleet.makers.declaration import Maker
from fleet.makers.designations import DottedDesignations, Parsed
from fleet.makers.selection import Selection
from fleet.makers.upkeep import Bolting, Every, TorqueTable, Wear

EDITION = "SKF, Slewing bearings, PUB BU/P2 06115/3 EN, September 2019"
_DOTTED = DottedDesignations({"06": "four_point_ball", "16": "cross_roller"})
_FLANGE = re.compile(r"2([123]) (\d{3,4})(?: (.*))?", re.ASCII)
_FLANGE_GEARS = {"1": "external", "2": "internal", "3": "none"}
_FLANGE_BALL_MM = Decimal(20)


def _read_designation(text: str) -> Parsed | None:
    """People leave the RKS off, or take it for the maker's name. Without it, only the long form is distinct enough."""
    if not text.startswith("RKS"):
        return _DOTTED(text)
    text = text.removeprefix("RKS").strip()
    if flange := _FLANGE.fullmatch(text):
        gear, raceway, ending = flange.groups()
        stem, endings = f"2{gear} {int(raceway):04}", tuple((ending or "").split())
        return Parsed(stem, endings, "flange_ball", _FLANGE_GEARS[gear], _FLANGE_BALL_MM, Decimal(raceway))
    return _DOTTED(text)


def _bolt_notes(table: TorqueTable) -> list[str]:
    return ["SKF has a bolt that has lost 20 % of its preload replaced, together with its neighbours."]


MAKER = Maker(
    package=__name__,
    name="SKF",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=5,
    other_spellings=("RKS", "SKF RKS", "SKF Slewing Bearings", "SKF France"),
    read_designation=_read_designation,
    reads_unlisted_designations=False,
    wear=Wear(table_is_guideline=True),
    intervals={
        "first_bolt_check": Every(days=84),  # it asks for weeks 3 to 12
        "bolt_check": Every(hours=2000, months=12),
        "wear_measurement": Every(hours=2000, months=12),
        "seal_check": Every(months=6),
    },
    bolting=Bolting(notes=_bolt_notes),
    selection=Selection(prints_ratings=True, radial_share=0.6),
)
