"""Liebherr."""

import re
from decimal import Decimal

from fleet.makers.declaration import Maker
from fleet.makers.designations import Parsed, first_match
from fleet.makers.instructions import Engagement, Instructions
from fleet.makers.selection import (
    ClampForce,
    IdleAndLoadFriction,
    Selection,
    SpeedLimits,
)
from fleet.makers.upkeep import Bolting, ByDuty, Every, Flatness, Gear, Greasing, Ours, ShelfLife, TorqueTable, Wear

EDITION = "Liebherr, Product Catalogue Slewing Bearings, May 2017"
DAT_DRIVES = {  # size: TFEM and TMax in ft·lbf
    200: (3687, 7375),
    225: (5900, 11800),
    250: (8113, 16226),
    300: (13276, 26552),
    350: (22126, 44254),
    400: (32453, 64905),
    450: (44254, 88507),
    500: (60480, 118010),
    600: (104734, 209468),
    700: (154888, 309776),
    800: (228644, 457289),
    1000: (449913, 899826),
}
_KSI = 6.894757  # in N/mm²
_SPEED_LIMIT = 13.1 * 0.3048  # printed in ft/s
_DESIGNS = {
    "KUDV": "four_point_ball",
    "KUDW": "double_row_four_point",
    "KUDZ": "double_row_ball",
    "RODD": "three_row_roller",
    "RKDZ": "roller_ball",
}
_GEARS = {"A": "external", "J": "internal", "O": "none"}
_DESIGNATIONS = (
    re.compile(r"(KUD|ROD|RKD) ?(\d{1,5}) (\d{1,3}) ?([VWZD]) ?([AJO0]) ?(.*)", re.ASCII),
    re.compile(r"(KUD|ROD|RKD) ?(\d{3,5})(\d{3}) ?([VWZD]) ?([AJO0]) ?(.*)", re.ASCII),
)


def _read_designation(text: str) -> Parsed | None:
    match = first_match(_DESIGNATIONS, text)
    if match is None:
        return None
    kind, raceway, element, rows, gear_code, ending = match.groups()
    if kind + rows not in _DESIGNS:
        return None
    gear_code = gear_code.replace("0", "O")
    stem = f"{kind}{int(raceway):05}-{int(element):03}{rows}{gear_code}"
    design, gear = _DESIGNS[kind + rows], _GEARS[gear_code]
    return Parsed(stem, tuple(ending.split()), design, gear, Decimal(element), Decimal(raceway))


def _bolt_notes(table: TorqueTable) -> list[str]:
    if not table.has_torques:
        return []
    notes = ["Liebherr's torques are maximum values."]
    if table.diameter_mm >= 42:
        notes.append("At this size Liebherr requires the preload to be proved by measuring the elongation.")
    return notes


MAKER = Maker(
    package=__name__,
    name="Liebherr",
    catalogue_edition=EDITION,
    maintenance_edition=EDITION,
    list_position=2,
    other_spellings=("Liebherr Components", "Liebherr Components Biberach"),
    read_designation=_read_designation,
    wear=Wear(excludes_preloaded=True),
    intervals={
        "raceway_lubrication": ByDuty(
            light=Every(hours=250, months=Ours(3)),
            normal=Every(hours=200, months=Ours(3)),
            severe=Every(hours=100, months=Ours(3)),
        ),
        "gear_lubrication": ByDuty(
            light=Every(days=30),
            normal=Every(days=Ours(7)),
            severe=Every(days=1),
        ),
    },
    advice=("grease_collar", "gear_film", "replace_damaged_seals"),
    bolting=Bolting(notes=_bolt_notes),
    greasing=Greasing(raceway_greases_suit_gear=True),
    gear=Gear(least_backlash=Decimal("0.03")),  # it prints the least backlash as 0.03 to 0.04
    flatness=Flatness(
        columns={
            "four_point_ball": "four_point",
            "double_row_four_point": "four_point",
            "cross_roller": "roller",
            "three_row_roller": "roller",
        }
    ),
    shelf_life=ShelfLife("heated", days=42),
    instructions=Instructions(
        clamp_diameters=lambda spec: 5,
        engagement=(
            Engagement("S235", (1.0, 1.25, None), (1.25, None, None)),
            Engagement("S355, C45N", (0.9, 1.0, 1.2), (1.0, 1.2, 1.4)),
            Engagement("42CrMo4+QT, C45V", (0.8, 0.9, 1.0), (0.9, 1.0, 1.1)),
        ),
        raceway_grease="KPF 2 N-25 or KPFHC 1 N-60. The factory fill is a lithium grease, KP2K-30 to DIN 51825.",
        gear_grease="OGPF 2 S-30, with EP additives.",
        while_waiting="Regrease before and after a break of about 3 months. Grease the gear well before first use.",
    ),
    selection=Selection(
        method="ratings",
        prints_ratings=True,
        static_factor="k_rep",
        speed_limits=SpeedLimits(balls=_SPEED_LIMIT, rollers=_SPEED_LIMIT),
        temperatures_c=(-30, 80),
        friction=IdleAndLoadFriction(
            {
                "four_point_ball": (0.003, 1.25, 125.395),
                "double_row_four_point": (0.003, 1.25, 134.303),
                "double_row_ball": (0.002, 1.25, 119.228),
                "three_row_roller": (0.0015, 1.17, 104.838),
                "roller_ball": (0.0015, 1.17, 104.838),
            },
            remarks=("liebherr_k_doubtful",),
        ),
        pressure_limits={"s235": 71 * _KSI, "s355": 110.2 * _KSI, "42crmo4": 155.2 * _KSI, "gjs400": 87 * _KSI},
        clamp_force=ClampForce("1.1 · {FM}", lambda preload, pull, count: 1.1 * preload),
    ),
)
