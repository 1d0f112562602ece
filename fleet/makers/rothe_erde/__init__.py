"""Rothe Erde. The catalogue rows and greasing intervals are from the earlier edition, and most else from the later."""

import re
from decimal import Decimal

from fleet.catalogue.spec import Spec
from fleet.makers.declaration import Maker
from fleet.makers.designations import DottedDesignations
from fleet.makers.instructions import Engagement, Instructions
from fleet.makers.selection import (
    CONTACT_ANGLE_WEIGHTS,
    ClampForce,
    CoefficientFriction,
    Selection,
)
from fleet.makers.upkeep import Bolting, ByDuty, Every, Flatness, Gear, Ours, ShelfLife, TorqueTable, Wear

EARLIER_EDITION = "Rothe Erde, Slewing Bearings (earlier edition)"
LATER_EDITION = "thyssenkrupp rothe erde, Slewing Bearings (later edition)"
TEMPERATURES_C = (-20, 60)
CLAMP_FORCE = ClampForce("{FM} / 0.9", lambda preload, pull, count: preload / 0.9)
FRICTION = CoefficientFriction(
    {
        "flange_ball": 0.008,
        "double_row_ball": 0.004,
        "four_point_ball": 0.006,
        "double_row_four_point": 0.006,  # not listed, so it gets the single row's figure
        "roller_ball": 0.003,
        "cross_roller": 0.004,
        "three_row_roller": 0.003,
    },
    special_prefixes=("280.", "281.", "282."),  # type 110
    special_mu=0.006,
    remarks=("friction_scatter",),
)
_STANDARD_FLANGE = re.compile(r"2[35]\d\.")
_PRECISION_FLANGE = re.compile(r"2[358]\d\.\d\d\.\d\d75\b")
_PRECISION_FOUR_POINT = re.compile(r"06\d\W?\d\d\W?\d{4}\W?575")


def _has_limited_clearance(spec: Spec) -> bool:
    return bool(_PRECISION_FLANGE.match(spec.designation) or _PRECISION_FOUR_POINT.match(spec.designation))


def _flatness_multiple(spec: Spec) -> int | None:
    """The standard flange types 13 and 21 get twice the table's figure, and the table excludes the precision forms."""
    if spec.design != "flange_ball":
        return 1
    if _PRECISION_FLANGE.match(spec.designation):
        return None
    return 2 if _STANDARD_FLANGE.match(spec.designation) else 1


def _bolt_notes(table: TorqueTable) -> list[str]:
    if "tensioner" in table.tools:
        return ["The tensioner's force is 90 % of yield, for threads with DIN 2510 tolerances."]
    return []


MAKER = Maker(
    package=__name__,
    name="Rothe Erde",
    catalogue_edition=EARLIER_EDITION,
    maintenance_edition=LATER_EDITION,
    list_position=1,
    other_spellings=("thyssenkrupp rothe erde", "thyssenkrupp", "RE", "thyssenkrupp rothe erde Germany"),
    read_designation=DottedDesignations(
        {
            "01": "double_row_ball",
            "06": "four_point_ball",
            "12": "roller_ball",
            "16": "cross_roller",
            "19": "three_row_roller",
            "23": "flange_ball",
            "25": "flange_ball",
            "28": "flange_ball",
        }
    ),
    designs_with_nominal_sizes=frozenset({"flange_ball"}),
    wear=Wear(halved_for_rides=True, proviso="Rothe Erde assumes uniform wear and an ordinary application."),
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
    advice=(
        "tighten_crosswise",
        "tighten_in_rounds",
        "no_welding",
        "grease_collar",
        "gear_film",
        "replace_damaged_seals",
        "hardness_gap",
    ),
    bolting=Bolting(editions={"earlier": EARLIER_EDITION}, notes=_bolt_notes),
    gear=Gear(least_backlash=Decimal("0.03"), most_backlash=Decimal("0.04"), flank_wear=Decimal("0.1")),
    flatness=Flatness(
        columns={
            "four_point_ball": "four_point",
            "double_row_four_point": "four_point",
            "flange_ball": "four_point",
            "double_row_ball": "double_row",
            "cross_roller": "roller",
            "three_row_roller": "roller",
            "roller_ball": "roller",
        },
        table_multiple=_flatness_multiple,
    ),
    shelf_life=ShelfLife("roofed", months=6),
    heated_shelf_life=ShelfLife("heated", months=12),  # enclosed, above 12 °C
    instructions=Instructions(
        clamp_diameters=lambda spec: 3 if spec.design == "flange_ball" else 5,
        engagement=(
            Engagement("St 37", (1.0, 1.25, None), (1.25, None, None)),
            Engagement("St 50, C 45 N, 46 Cr 2 N, 46 Cr 4 N", (0.9, 1.0, 1.2), (1.0, 1.2, 1.4)),
            Engagement("C 45 V, 46 Cr 4 V, 42 CrMo 4 V", (0.8, 0.9, 1.0), (0.9, 1.0, 1.1)),
        ),
        engagement_source=EARLIER_EDITION,  # the later one agrees, but leaves out class 8.8 up to M30
        raceway_grease="KP 2 K: lithium soap and mineral oil, NLGI 2, with EP additives.",
        sampling=(
            ("When and where", "With each wear measurement, in the main load zone. Keep dirt out, and label it."),
            (
                "With a sampling port",
                "Unscrew the M16 plug. Cut the tube at 45°, a little longer than the port, and push it in to the "
                "raceway with the cut facing against the rotation. Draw grease, cap the tube and refit the plug.",
            ),
            (
                "Without one",
                "Clean the seal beside a nipple. Grease there with the ring at rest, and keep the first 3 cm³ that "
                "come out.",
            ),
        ),
        while_waiting="Grease raceway and gear once fitted. Then regrease while slewing, at least every 3 months.",
    ),
    selection=Selection(
        ratings_can_be_estimated=True,
        load_weights=CONTACT_ANGLE_WEIGHTS,
        designs_for_any_radial_load=frozenset({*CONTACT_ANGLE_WEIGHTS, "three_row_roller"}),
        life_by_curve="revolutions",
        is_static_only=lambda spec: spec.alias.startswith(("Typ 13", "Typ 21")),
        is_centred=_has_limited_clearance,
        temperatures_c=TEMPERATURES_C,
        friction=FRICTION,
        pressure_limits={"s235": 260, "c45n": 420, "42crmo4": 700, "gg25": 800},
        clamp_force=CLAMP_FORCE,
    ),
)
