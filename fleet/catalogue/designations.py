"""Reading a maker's designation as people copy it off a nameplate."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from fleet.catalogue.makers import CHENGHUI, DV_B, LIEBHERR, ROTHE_ERDE

_GEAR_DIGITS = {"0": "none", "1": "external", "2": "internal"}
_CHENGHUI_GEARS = {"0": "none", "1": "external", "2": "external", "3": "internal", "4": "internal"}
_LIEBHERR_GEARS = {"A": "external", "J": "internal", "O": "none"}
_DESIGNS = {
    ROTHE_ERDE: {
        "01": "double_row_ball",
        "06": "four_point_ball",
        "12": "roller_ball",
        "16": "cross_roller",
        "19": "three_row_roller",
        "23": "flange_ball",
        "25": "flange_ball",
        "28": "flange_ball",
    },
    CHENGHUI: {
        "01": "four_point_ball",
        "02": "double_row_ball",
        "11": "cross_roller",
        "13": "three_row_roller",
    },
    DV_B: {
        "K1": "four_point_ball",
        "K2": "double_row_four_point",
        "L1": "flange_ball",
        "X1": "cross_roller",
        "R3": "three_row_roller",
    },
    LIEBHERR: {
        "KUDV": "four_point_ball",
        "KUDW": "double_row_four_point",
        "KUDZ": "double_row_ball",
        "RODD": "three_row_roller",
        "RKDZ": "roller_ball",
    },
}
# Tried in order: groups with separators, where leading zeros may be missing, then digits run together.
_NUMERIC = (
    re.compile(r"([A-Z] ?\d\d|\d{2,3}) (\d{1,3}) (\d{1,5})(?: (.*))?", re.ASCII),
    # Only whole endings may run on: 855810 is 0855.810 without its zero, not a raceway of 8558 mm.
    re.compile(r"([A-Z] ?\d\d|\d{3}) ?(\d\d) ?(\d{4})(?=(?:\d{3}|\d{5}|\d{9})?(?!\d)) ?(.*)", re.ASCII),
)
_LIEBHERR = (
    re.compile(r"(KUD|ROD|RKD) ?(\d{1,5}) (\d{1,3}) ?([VWZD]) ?([AJO0]) ?(.*)", re.ASCII),
    re.compile(r"(KUD|ROD|RKD) ?(\d{3,5})(\d{3}) ?([VWZD]) ?([AJO0]) ?(.*)", re.ASCII),
)


@dataclass(frozen=True)
class Parsed:
    stem: str  # the part that gives design and size, as the maker writes it
    ending: tuple[str, ...]
    design: str
    gear: str
    element_mm: Decimal
    raceway_mm: Decimal


def words(text: str) -> str:
    """Upper case, with every run of separators as one space."""
    return " ".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFKC", text).upper()))


def parse(maker: str, text: str) -> Parsed | None:
    """The maker must be given: 011.40.2240 is a different bearing at Rothe Erde and at Chenghui."""
    if maker not in _DESIGNS:
        return None
    patterns = _LIEBHERR if maker == LIEBHERR else _NUMERIC
    match = next(filter(None, (pattern.fullmatch(words(text)) for pattern in patterns)), None)
    if match is None:
        return None
    if maker == LIEBHERR:
        kind, raceway, element, rows, gear_code, ending = match.groups()
        gear_code = gear_code.replace("0", "O")
        design, gear = _DESIGNS[maker].get(kind + rows), _LIEBHERR_GEARS.get(gear_code)
        stem = f"{kind}{int(raceway):05}-{int(element):03}{rows}{gear_code}"
    else:
        code, element, raceway, ending = match.groups()
        code = code.replace(" ", "").zfill(3)
        design = _DESIGNS[maker].get(code[:2])
        gear = (_CHENGHUI_GEARS if maker == CHENGHUI else _GEAR_DIGITS).get(code[2])
        stem = f"{code}.{int(element):02}.{int(raceway):04}"
    # Sizes that no slewing ring has mean that the groups were misread.
    if not design or not gear or not 5 <= int(element) <= 150 or not 100 <= int(raceway) <= 20_000:
        return None
    return Parsed(stem, tuple((ending or "").split()), design, gear, Decimal(element), Decimal(raceway))


def ending_fits(typed: tuple[str, ...], full: tuple[str, ...]) -> bool:
    """Whether `typed` is `full` or its first groups, give or take separators and leading zeros."""
    if any("".join(typed) == "".join(full[:count]) for count in range(len(full) + 1)):
        return True
    return [group.lstrip("0") for group in typed] == [group.lstrip("0") for group in full[: len(typed)]]
