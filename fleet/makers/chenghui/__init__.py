"""Shanghai Chenghui Bearing."""

from fleet.makers.declaration import Maker
from fleet.makers.upkeep import ByDuty, Every, Ours

EDITION = "Shanghai Chenghui Bearing, Slewing Bearing"
BOLT_REPLACEMENT = Every(hours=14_000, months=84)

MAKER = Maker(
    name="Chenghui",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=4,
    intervals={
        "raceway_lubrication": ByDuty(
            light=Every(hours=150, months=Ours(6)),
            normal=Every(hours=150, months=Ours(6)),
            severe=Every(hours=50, months=Ours(6)),
        ),
        "first_bolt_check": Every(hours=100, months=4),
        "bolt_check": Every(hours=500, months=12),
        "bolt_replacement": BOLT_REPLACEMENT,
    },
)
