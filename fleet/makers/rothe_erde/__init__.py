"""Rothe Erde. The catalogue rows and greasing intervals are from the earlier edition, and most else from the later."""

from fleet.makers.declaration import Maker
from fleet.makers.upkeep import ByDuty, Every, Ours

EARLIER_EDITION = "Rothe Erde, Slewing Bearings (earlier edition)"
LATER_EDITION = "thyssenkrupp rothe erde, Slewing Bearings (later edition)"

MAKER = Maker(
    name="Rothe Erde",
    catalogue_edition=EARLIER_EDITION,
    maintenance_edition=LATER_EDITION,
    list_position=1,
    intervals={
        "raceway_lubrication": ByDuty(
            light=Every(hours=100, months=Ours(3), source=EARLIER_EDITION),
            normal=Every(hours=100, months=Ours(3), source=EARLIER_EDITION),
            severe=Every(hours=Ours(50), months=Ours(3)),
        ),
        "with_rollers": ByDuty(
            light=Every(hours=50, months=Ours(3), source=EARLIER_EDITION),
            normal=Every(hours=50, months=Ours(3), source=EARLIER_EDITION),
            severe=Every(hours=Ours(25), months=Ours(3)),
        ),
        "gear_lubrication": Every(days=7, source=EARLIER_EDITION),
        "wear_measurement": Every(months=12),
        "seal_check": Every(months=6),
    },
)
