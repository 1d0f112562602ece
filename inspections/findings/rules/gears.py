"""Backlash and tooth wear, as multiples of the module."""

from dataclasses import dataclass
from decimal import Decimal

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named


@dataclass(frozen=True)
class Range:
    """`None` leaves a side open. An empty source is our default."""

    low_mm: Decimal | None
    high_mm: Decimal | None
    source: str

    def holds(self, value_mm: Decimal) -> bool:
        return (self.low_mm is None or value_mm >= self.low_mm) and (self.high_mm is None or value_mm <= self.high_mm)


GEAR_WEAR_PER_MODULE = Decimal("0.1")  # our default
USUAL_BACKLASH_PER_MODULE = Decimal("0.1")  # more than this needs an upper limit to be judged by
GEAR_CHECKS = ("backlash", "gear_wear")


def backlash_range(spec: Spec) -> Range | None:
    """Backlash is measured at the marked teeth, where the gear runs out furthest."""
    module, maker = spec.gear_module_mm, maker_named(spec.maker)
    low, high = maker.gear.least_backlash, maker.gear.most_backlash
    if module is None or not (low or high):
        return None
    return Range(low and low * module, high and high * module, maker.maintenance_edition)


def gear_wear_limit(spec: Spec) -> Range | None:
    """The limit is for one flank. It is our default unless the maker gives a figure."""
    if spec.gear_module_mm is None:
        return None
    maker = maker_named(spec.maker)
    source = maker.maintenance_edition if maker.gear.flank_wear else ""
    return Range(None, (maker.gear.flank_wear or GEAR_WEAR_PER_MODULE) * spec.gear_module_mm, source)


def gear_range(spec: Spec, kind: str, entered: Range | None = None) -> Range | None:
    """An entered limit replaces the maker's upper one."""
    makers = backlash_range(spec) if kind == "backlash" else gear_wear_limit(spec)
    if entered is None or entered.high_mm is None:
        return makers
    low = makers.low_mm if makers else None
    return Range(low if low is not None and low < entered.high_mm else None, entered.high_mm, entered.source)


def judge_gear(spec: Spec, allowed: Range | None, value_mm: Decimal) -> str:
    """Gives `over` above the upper limit, `unjudged` if such a limit is needed but missing, or else `within`."""
    if allowed and allowed.high_mm is not None:
        return "over" if value_mm > allowed.high_mm else "within"
    usual = allowed and spec.gear_module_mm and value_mm <= USUAL_BACKLASH_PER_MODULE * spec.gear_module_mm
    return "within" if usual else "unjudged"
