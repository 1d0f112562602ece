"""A synthetic maker."""

from decimal import Decimal

from fleet.makers.declaration import Maker
from fleet.makers.designations import DottedDesignations
from fleet.makers.selection import Selection
from fleet.makers.upkeep import Every, Wear, WearFormula

_BALLS = WearFormula("tilting_clearance", frozenset({"four_point_ball"}), Decimal("0.04"), Decimal("0.37"), "Wear")

MAKER = Maker(
    package=__name__,
    name="Acme",
    catalogue_edition="Acme catalogue",
    maintenance_edition="Acme manual",
    other_spellings=("Acme Rings Ltd",),
    read_designation=DottedDesignations({"A1": "four_point_ball"}),
    wear=Wear(formulas=(_BALLS,)),
    intervals={"first_bolt_check": Every(days=21)},
    advice=("no_welding",),
    selection=Selection(prints_ratings=True, radial_share=0.6),
)
