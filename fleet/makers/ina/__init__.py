"""INA, a brand of Schaeffler."""

import re
from decimal import Decimal

from fleet.makers.declaration import Maker
from fleet.makers.designations import Parsed, first_match
from fleet.makers.selection import Selection
from fleet.makers.upkeep import Bolting, ByDuty, Every, Gear, Ours, Wear, WearFormula

EDITION = "Schaeffler, INA Slewing rings, catalogue 404, October 2006"
_DESIGNS = {"VL": "flange_ball", "VS": "four_point_ball", "V": "four_point_ball", "XS": "cross_roller"}
_GEARS = {"A": "external", "I": "internal", "U": "none"}
_DESIGNATIONS = (
    re.compile(r"(VL|VS|V|XS)([AIU]) ?(\d\d) (\d{3,4})(?!\d) ?(.*)", re.ASCII),
    re.compile(r"(VL|VS|V|XS)([AIU]) ?(\d\d)(\d{4})(?!\d) ?(.*)", re.ASCII),
)
_BALLS = WearFormula(
    "tilting_clearance",
    frozenset({"four_point_ball", "flange_ball"}),
    Decimal("0.035"),
    Decimal("0.6"),
    "Formula for the increase, 0.035 × ball Ø + 0.6 mm",
)
_ROLLERS = WearFormula(
    "tilting_clearance",
    frozenset({"cross_roller"}),
    Decimal("0.017"),
    Decimal("-0.024"),
    "Formula for the increase, 0.017 × roller Ø − 0.024 mm",
)


def _read_designation(text: str) -> Parsed | None:
    match = first_match(_DESIGNATIONS, text)
    if match is None:
        return None
    kind, gear, element, raceway, ending = match.groups()
    stem = f"{kind}{gear} {element} {int(raceway):04}"
    return Parsed(stem, tuple(ending.split()), _DESIGNS[kind], _GEARS[gear], Decimal(element), Decimal(raceway))


MAKER = Maker(
    package=__name__,
    name="INA",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=6,
    other_spellings=("Schaeffler", "Schaeffler INA", "INA Schaeffler", "Schaeffler Technologies", "INA FAG"),
    read_designation=_read_designation,
    reads_unlisted_designations=False,
    wear=Wear(formulas=(_BALLS, _ROLLERS)),
    intervals={
        # It gives 50 to 200 hours outdoors, and has the gear greased twice as often.
        "raceway_lubrication": ByDuty(
            light=Every(hours=200, months=Ours(3)),
            normal=Every(hours=Ours(100), months=Ours(3)),
            severe=Every(hours=50, months=Ours(3)),
        ),
        "gear_lubrication": ByDuty(
            light=Every(hours=100, days=Ours(45)),
            normal=Every(hours=Ours(50), days=Ours(45)),
            severe=Every(hours=25, days=Ours(45)),
        ),
        "bolt_check": Every(hours=500, months=6),
        "wear_measurement": Every(hours=500, months=6),
        "grease_change": Every(months=36),
    },
    bolting=Bolting(friction="0.12 in the thread, 0.08 under the head"),
    gear=Gear(least_backlash=Decimal("0.03"), most_backlash=Decimal("0.04")),
    # It allows a radial load up to the radial rating. The rows lack that, so our default share applies.
    selection=Selection(prints_ratings=True),
)
