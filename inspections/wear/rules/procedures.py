"""A machine manual's wear test. Each of its quantities is judged as one more method, by verdict.py."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

_PREFIX = "quantity:"
_STEP_MM = Decimal("0.00001")
# Of the limit. A slipped decimal point on a worn ring spreads the readings further, and a gauge's scatter does not.
WIDEST_SPREAD = Decimal("0.5")


@dataclass(frozen=True)
class Quantity:
    name: str
    kind: str  # absolute or increase
    limit_mm: Decimal
    repeats: int = 1  # the readings to average at each point
    assumed_mm: Decimal | None = None  # for an increase: the reading when new, where no baseline is believed
    is_tilt: bool = False  # it is the play that bearing makers call tilting clearance, so their limit compares

    @property
    def method(self) -> str:
        return method_of_quantity(self.name)

    @property
    def widest_spread_mm(self) -> Decimal:
        return WIDEST_SPREAD * self.limit_mm

    def disagree(self, readings: Sequence[Decimal]) -> bool:
        """Whether one point's readings are so far apart that their mean could hide a mistake."""
        return max(readings) - min(readings) > self.widest_spread_mm

    def as_json(self) -> dict[str, Any]:
        return {
            name: f"{value.normalize():f}" if isinstance(value, Decimal) else value
            for name, value in vars(self).items()
        }

    @classmethod
    def from_json(cls, fields: Mapping[str, Any]) -> "Quantity":
        lengths = {name: Decimal(fields[name]) for name in ("limit_mm", "assumed_mm") if fields.get(name) is not None}
        return cls(**{**fields, **lengths})


def method_of_quantity(name: str) -> str:
    """What stands for a quantity wherever a method is stored or looked up."""
    return _PREFIX + name


def quantity_name(method: str) -> str:
    """It is empty for the bearing makers' two methods."""
    return method.removeprefix(_PREFIX) if method.startswith(_PREFIX) else ""


def method_key(method: str) -> str:
    """Quantities match whatever their case and spacing, so that retyping a name loses no history."""
    return "".join(method.casefold().split())


def mean_of(values: Sequence[Decimal]) -> Decimal:
    """The mean, to the step in which lengths are stored."""
    return (sum(values, Decimal(0)) / len(values)).quantize(_STEP_MM, ROUND_HALF_UP)


def fits_machine(make: str, models: str, machine_make: str, machine_model: str) -> bool:
    """Whether a procedure is for this machine. Case and separators do not matter; semicolons part several models."""
    wanted = name_key(machine_model)
    return bool(wanted) and name_key(make) == name_key(machine_make) and wanted in map(name_key, models.split(";"))


def name_key(name: str) -> str:
    """A plus sign is kept, because an SJ46 AJ+ is not an SJ46 AJ."""
    return "".join(character for character in name.casefold() if character.isalnum() or character == "+")
