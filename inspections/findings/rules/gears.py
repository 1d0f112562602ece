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
USUAL_BACKLASH_PER_MODULE = Decimal("0.1")  # more than this needs an upper limit to be judged by
GEAR_CHECKS = ("backlash", "gear_wear")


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


def gear_range(spec: Spec, kind: str, entered: Range | None = None) -> Range | None:
    """An entered limit replaces the maker's upper one."""
    makers = backlash_range(spec) if kind == "backlash" else gear_wear_limit(spec)
    if entered is None or entered.high_mm is None:
        return makers
    low = makers.low_mm if makers else None
    return Range(low if low is not None and low < entered.high_mm else None, entered.high_mm, entered.source)


def judge_gear(spec: Spec, allowed: Range | None, value_mm: Decimal) -> str:
    """`over` its upper limit, `unjudged` for want of one, or else `within`."""
    if allowed and allowed.high_mm is not None:
        return "over" if value_mm > allowed.high_mm else "within"
    usual = allowed and spec.gear_module_mm and value_mm <= USUAL_BACKLASH_PER_MODULE * spec.gear_module_mm
    return "within" if usual else "unjudged"
