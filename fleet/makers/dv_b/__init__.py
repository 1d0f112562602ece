"""DV-B."""

from fleet.makers.declaration import Maker
from fleet.makers.upkeep import ByDuty, Every, Ours

EDITION = "DV-B, Slewing Bearings, catalogue 88-4"

MAKER = Maker(
    name="DV-B",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=3,
    intervals={
        "raceway_lubrication": ByDuty(
            light=Every(hours=300, months=6),
            normal=Every(hours=100, months=Ours(6)),
            severe=Every(hours=50, months=Ours(6)),
        ),
        "first_bolt_check": Every(hours=100, months=Ours(4)),
        "bolt_check": Every(hours=500, months=6),
        "wear_measurement": Every(hours=1000, months=Ours(12)),
        "watch": Every(hours=200, months=Ours(3)),
        "plan_replacement": Every(hours=50, months=Ours(1)),
        "seal_check": Every(months=6),
        "grease_change": Every(months=36),
    },
)
