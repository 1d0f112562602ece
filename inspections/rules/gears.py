"""Backlash and tooth wear, as multiples of the module."""

from dataclasses import dataclass
from decimal import Decimal

from fleet.catalogue.makers import CHENGHUI, DV_B, LIEBHERR, MAINTENANCE_EDITION, ROTHE_ERDE
from fleet.catalogue.spec import Spec


@dataclass(frozen=True)
class Range:
    """`None` leaves a side open. An empty source is our default."""

    low_mm: Decimal | None
    high_mm: Decimal | None
    source: str

    def holds(self, value_mm: Decimal) -> bool:
        return (self.low_mm is None or value_mm >= self.low_mm) and (self.high_mm is None or value_mm <= self.high_mm)


# Liebherr and Chenghui give only a least backlash; Liebherr prints it as 0.03 to 0.04.
_BACKLASH = {
    ROTHE_ERDE: (Decimal("0.03"), Decimal("0.04")),
    DV_B: (Decimal("0.03"), Decimal("0.04")),
    LIEBHERR: (Decimal("0.03"), None),
    CHENGHUI: (Decimal("0.05"), None),
}
GEAR_WEAR_PER_MODULE = Decimal("0.1")


def backlash_range(spec: Spec) -> Range | None:
    """At the marked teeth, where the gear runs out furthest."""
    module = spec.gear_module_mm
    if module is None or spec.maker not in _BACKLASH:
        return None
    low, high = _BACKLASH[spec.maker]
    return Range(low * module, high and high * module, MAINTENANCE_EDITION[spec.maker])


def gear_wear_limit(spec: Spec) -> Range | None:
    """Per flank. Only Rothe Erde gives a figure; for the others it is our default."""
    if spec.gear_module_mm is None:
        return None
    source = MAINTENANCE_EDITION[ROTHE_ERDE] if spec.maker == ROTHE_ERDE else ""
    return Range(None, GEAR_WEAR_PER_MODULE * spec.gear_module_mm, source)
