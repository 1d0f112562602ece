"""What is known about one type of bearing. `None` or empty means not published, never zero."""

from dataclasses import dataclass, fields
from decimal import Decimal
from typing import Any, get_args

DESIGNS = (
    "four_point_ball",
    "double_row_four_point",
    "double_row_ball",
    "flange_ball",
    "cross_roller",
    "three_row_roller",
    "roller_ball",
)
ROLLER_DESIGNS = frozenset({"cross_roller", "three_row_roller", "roller_ball"})
GEARS = ("none", "external", "internal")


@dataclass(frozen=True)
class Spec:
    maker: str = ""
    designation: str = ""
    series: str = ""
    alias: str = ""
    design: str = ""
    gear: str = ""
    raceway_diameter_mm: Decimal | None = None
    element_diameter_mm: Decimal | None = None
    outer_diameter_mm: Decimal | None = None
    inner_diameter_mm: Decimal | None = None
    height_mm: Decimal | None = None
    weight_kg: Decimal | None = None
    outer_bolt_circle_mm: Decimal | None = None
    outer_bolt_count: int | None = None
    outer_hole_mm: Decimal | None = None
    outer_thread: str = ""
    inner_bolt_circle_mm: Decimal | None = None
    inner_bolt_count: int | None = None
    inner_hole_mm: Decimal | None = None
    inner_thread: str = ""
    bolt_size: str = ""
    grease_nipples: int | None = None
    gear_pitch_diameter_mm: Decimal | None = None
    gear_module_mm: Decimal | None = None
    gear_teeth: int | None = None
    gear_profile_shift_mm: Decimal | None = None
    tooth_width_mm: Decimal | None = None
    gear_treatment: str = ""
    tooth_force_normal_kn: Decimal | None = None
    tooth_force_max_kn: Decimal | None = None
    axial_clearance_max_mm: Decimal | None = None
    static_rating_kn: Decimal | None = None
    dynamic_rating_kn: Decimal | None = None
    note: str = ""
    short_delivery: bool = False  # Liebherr's stock rollers, built differently from the rest of their series


COLUMN_TYPES: dict[str, Any] = {field.name: (get_args(field.type) or [field.type])[0] for field in fields(Spec)}
# What a user may type in for a bearing that is not in the catalogue.
TYPED_COLUMNS = tuple(
    name for name in COLUMN_TYPES if name not in ("maker", "designation", "series", "alias", "short_delivery")
)


def from_cells(cells: dict[str, Any]) -> Spec:
    """Build a spec from text or JSON values, leaving out the empty ones."""
    return Spec(**{name: COLUMN_TYPES[name](str(cell)) for name, cell in cells.items() if cell not in ("", None)})
