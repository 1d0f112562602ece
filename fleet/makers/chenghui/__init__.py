"""Shanghai Chenghui Bearing."""

from decimal import Decimal

from fleet.catalogue.spec import Spec
from fleet.makers.declaration import Maker
from fleet.makers.designations import DottedDesignations
from fleet.makers.instructions import Instructions
from fleet.makers.selection import (
    CONTACT_ANGLE_WEIGHTS,
    ClampForce,
    Selection,
    SpeedLimits,
    WeightedFriction,
)
from fleet.makers.upkeep import ByDuty, Every, Flatness, Gear, Greasing, Ours, ShelfLife, Wear

EDITION = "Shanghai Chenghui Bearing, Slewing Bearing"
BOLT_REPLACEMENT = Every(hours=14_000, months=84)
# The low end of its ranges. It calls them n · Dm, but its example shows that they are mm/min at the raceway.
SPEED_LIMITS = SpeedLimits(balls=40_000 / 60_000, rollers=24_000 / 60_000)
_DEFLECTION_MM = {500: 0.25, 750: 0.3, 1000: 0.35, 1250: 0.45, 1500: 0.55, 2000: 0.65, 2500: 0.8, 3000: 1}
_BALL_FRICTION = (13.11, 3, 11.34)


def _minimum_grease_cm3(spec: Spec) -> Decimal | None:
    """The quantity is 0.005 / 3 × raceway diameter × height, both in mm."""
    if not spec.raceway_diameter_mm or not spec.height_mm:
        return None
    return Decimal("0.005") * spec.raceway_diameter_mm * spec.height_mm / 3


MAKER = Maker(
    package=__name__,
    name="Chenghui",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=4,
    other_spellings=("Shanghai Chenghui", "Shanghai Chenghui Bearing"),
    read_designation=DottedDesignations(
        {"01": "four_point_ball", "02": "double_row_ball", "11": "cross_roller", "13": "three_row_roller"},
        gears={"0": "none", "1": "external", "2": "external", "3": "internal", "4": "internal"},
    ),
    wear=Wear(ratio_sections={"tilting_clearance": "Limit of serviceability"}),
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
    advice=(
        "tighten_crosswise",
        "flat_washers",
        "grease_collar",
        "gear_film",
        "replace_damaged_seals",
        "no_water_jets",
        "hardness_gap",
    ),
    greasing=Greasing(forbids_molybdenum=True, minimum_cm3=_minimum_grease_cm3),
    gear=Gear(least_backlash=Decimal("0.05")),
    flatness=Flatness(
        columns={
            "four_point_ball": "four_point",
            "double_row_ball": "double_row",
            "cross_roller": "roller",
            "three_row_roller": "roller",
        }
    ),
    shelf_life=ShelfLife("packed", months=12),
    instructions=Instructions(
        clamp_diameters=lambda spec: 5,
        deflection_mm={diameter: Decimal(str(limit)) for diameter, limit in _DEFLECTION_MM.items()},
        raceway_grease="Lithium grease, NLGI 2, with EP additives and a base oil of at least 150 mm²/s.",
        grease_temperatures_c=(-30, 120),  # the scan has each degree sign as a zero
        while_waiting="Regrease before and after a long stop, and every 6 months during it.",
    ),
    selection=Selection(
        load_weights=CONTACT_ANGLE_WEIGHTS,
        designs_for_any_radial_load=frozenset({*CONTACT_ANGLE_WEIGHTS, "three_row_roller"}),
        speed_limits=SPEED_LIMITS,
        temperatures_c=(-25, 75),
        friction=WeightedFriction(
            {"four_point_ball": _BALL_FRICTION, "double_row_ball": _BALL_FRICTION, "cross_roller": (15.3, 3.75, 8.19)},
            remarks=("idle_friction_left_out",),
        ),
        pressure_limits={"c45n": 400, "42crmo4": 620},
        clamp_force=ClampForce("{FM} + 0.13 · {F} / {N}", lambda preload, pull, count: preload + 0.13 * pull / count),
        # These are printed with its preload rule. Its tightening table has no preloads up to M30.
        preloads_kn={"10.9": {12: 56, 14: 77, 16: 106, 20: 166, 22: 208, 24: 239, 27: 315, 30: 385, 33: 480}},
    ),
)
