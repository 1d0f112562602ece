"""DV-B."""

from decimal import Decimal

from fleet.catalogue.spec import ROLLER_DESIGNS
from fleet.makers.declaration import Maker
from fleet.makers.designations import DottedDesignations
from fleet.makers.instructions import Instructions
from fleet.makers.selection import (
    Selection,
)
from fleet.makers.upkeep import Bolting, ByDuty, Every, Flatness, Gear, Ours, ShelfLife, TorqueTable, Wear

EDITION = "DV-B, Slewing Bearings, catalogue 88-4"


def _flatness_mm(design: str, raceway_mm: Decimal) -> Decimal:
    """With D in metres, it is 0.1 D for balls, twice that for flange bearings, and 0.05 D + 0.05 for rollers."""
    metres = raceway_mm / 1000
    if design in ROLLER_DESIGNS:
        return (metres + 1) * Decimal("0.05")
    return metres * Decimal("0.2" if design == "flange_ball" else "0.1")


def _bolt_notes(table: TorqueTable) -> list[str]:
    if "torque" in table.tools and table.spec.designation.endswith(".810"):
        return ["These torques give 75 % of yield, but DV-B's bolt curves for this bearing assume 90 %."]
    return []


MAKER = Maker(
    package=__name__,
    name="DV-B",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=3,
    read_designation=DottedDesignations(
        {
            "K1": "four_point_ball",
            "K2": "double_row_four_point",
            "L1": "flange_ball",
            "X1": "cross_roller",
            "R3": "three_row_roller",
        }
    ),
    wear=Wear(halved_for_rides=True),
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
    advice=(
        "tighten_unloaded",
        "tighten_in_rounds",
        "grease_collar",
        "replace_damaged_seals",
        "no_water_jets",
        "hardness_gap",
    ),
    bolting=Bolting(notes=_bolt_notes, plain_ring_first=True),
    gear=Gear(least_backlash=Decimal("0.03"), most_backlash=Decimal("0.04")),
    flatness=Flatness(formula=_flatness_mm),
    shelf_life=ShelfLife("closed", months=12),
    instructions=Instructions(
        clamp_diameters=lambda spec: 5,
        deflection_per_flatness=Decimal("2.5"),
        raceway_grease="Multi-purpose lithium grease to DIN 51502.",
        while_waiting="Grease it fully once it is fitted, and before and after a long stop. No interval is published.",
    ),
    selection=Selection(
        ratings_can_be_estimated=True,
        life_by_curve="dynamic_load",
        # Its 14 mm cross rollers are always centred and preloaded.
        is_centred=lambda spec: spec.design == "cross_roller" and spec.element_diameter_mm == 14,
        pressure_limits={"s235": 260, "s355": 420, "c45n": 420, "42crmo4": 700},
    ),
)
