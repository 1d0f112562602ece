"""Liebherr."""

from fleet.makers.declaration import Maker
from fleet.makers.upkeep import ByDuty, Every, Ours

EDITION = "Liebherr, Product Catalogue Slewing Bearings, May 2017"

MAKER = Maker(
    name="Liebherr",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=2,
    intervals={
        "raceway_lubrication": ByDuty(
            light=Every(hours=250, months=Ours(3)),
            normal=Every(hours=200, months=Ours(3)),
            severe=Every(hours=100, months=Ours(3)),
        ),
        "gear_lubrication": ByDuty(
            light=Every(days=30),
            normal=Every(days=Ours(7)),
            severe=Every(days=1),
        ),
    },
)
