"""Everything is stored in metric units; these convert at the edges."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

METRIC = "metric"
IMPERIAL = "imperial"


@dataclass(frozen=True)
class Unit:
    symbol: str
    size: Decimal  # in the stored unit
    places: int  # the most that are shown
    min_places: int = 0

    def to_stored(self, value: Decimal) -> Decimal:
        return value * self.size

    def from_stored(self, value: Decimal | float) -> Decimal:
        return Decimal(str(value)) / self.size

    def number(self, stored: Decimal | float) -> str:
        value = self.from_stored(stored).quantize(Decimal(1).scaleb(-self.places), ROUND_HALF_UP) + 0
        whole, _, fraction = f"{value:,f}".partition(".")
        # A narrow space groups thousands without looking like a decimal comma.
        whole = whole.replace(",", "\u202f" if abs(value) >= 10_000 else "")
        fraction = fraction.rstrip("0").ljust(self.min_places, "0")
        return f"{whole}.{fraction}" if fraction else whole

    def show(self, stored: Decimal | float) -> str:
        return f"{self.number(stored)}\u00a0{self.symbol}"


_ONE = Decimal(1)
_INCH = Decimal("25.4")
_POUND_FORCE = Decimal("4.4482216152605")
_FOOT_POUND = _POUND_FORCE * Decimal("0.3048")
_HOURS = Unit("h", _ONE, 1)

QUANTITIES: dict[str, tuple[Unit, Unit]] = {
    "wear": (Unit("mm", _ONE, 3, 2), Unit("in", _INCH, 4, 4)),
    "length": (Unit("mm", _ONE, 2), Unit("in", _INCH, 3)),
    "mass": (Unit("kg", _ONE, 1), Unit("lb", Decimal("0.45359237"), 0)),
    "force": (Unit("kN", _ONE, 2), Unit("kip", _POUND_FORCE, 2)),
    "moment": (Unit("kNm", _ONE, 2), Unit("kip·ft", _FOOT_POUND, 2)),
    "torque": (Unit("Nm", _ONE, 0), Unit("ft·lbf", _FOOT_POUND, 0)),
    "volume": (Unit("cm³", _ONE, 0), Unit("in³", Decimal("16.387064"), 1)),
    "span": (Unit("m", _ONE, 3), Unit("ft", Decimal("0.3048"), 3)),
    "speed": (Unit("m/s", _ONE, 3), Unit("ft/s", Decimal("0.3048"), 3)),
    "pressure": (Unit("N/mm²", _ONE, 0), Unit("ksi", _POUND_FORCE * 1000 / _INCH**2, 1)),
    "power": (Unit("kW", _ONE, 2), Unit("hp", _FOOT_POUND * Decimal("0.55"), 2)),
    "inertia": (Unit("kg·m²", _ONE, 0), Unit("lb·ft²", Decimal("0.45359237") * Decimal("0.3048") ** 2, 0)),
    "hours": (_HOURS, _HOURS),
}


def to_celsius(degrees: Decimal, system: str) -> Decimal:
    return (degrees - 32) * 5 / 9 if system == IMPERIAL else degrees


def from_celsius(degrees: Decimal, system: str) -> Decimal:
    return degrees * 9 / 5 + 32 if system == IMPERIAL else degrees


def unit(quantity: str, system: str) -> Unit:
    return QUANTITIES[quantity][system == IMPERIAL]
