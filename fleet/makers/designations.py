"""The terms in which a maker declares how its designations are read."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from decimal import Decimal


@dataclass(frozen=True)
class Parsed:
    stem: str  # the part that gives design and size, as the maker writes it
    ending: tuple[str, ...]
    design: str
    gear: str
    element_mm: Decimal
    raceway_mm: Decimal


def first_match(patterns: Iterable[re.Pattern[str]], text: str) -> re.Match[str] | None:
    return next(filter(None, (pattern.fullmatch(text) for pattern in patterns)), None)


# Tried in order: groups with separators, where leading zeros may be missing, then digits run together.
_DOTTED = (
    re.compile(r"([A-Z] ?\d\d|\d{2,3}) (\d{1,3}) (\d{1,5})(?: (.*))?", re.ASCII),
    # Only whole endings may run on: 855810 is 0855.810 without its zero, not a raceway of 8558 mm.
    re.compile(r"([A-Z] ?\d\d|\d{3}) ?(\d\d) ?(\d{4})(?=(?:\d{3}|\d{5}|\d{9})?(?!\d)) ?(.*)", re.ASCII),
)


@dataclass(frozen=True)
class DottedDesignations:
    """Reads the common form 061.25.0855: two characters for the design, one for the gear, then the two diameters."""

    designs: Mapping[str, str]
    gears: Mapping[str, str] = field(default_factory=lambda: {"0": "none", "1": "external", "2": "internal"})

    def __call__(self, text: str) -> Parsed | None:
        match = first_match(_DOTTED, text)
        if match is None:
            return None
        code, element, raceway, ending = match.groups()
        code = code.replace(" ", "").zfill(3)
        design, gear = self.designs.get(code[:2]), self.gears.get(code[2])
        if not design or not gear:
            return None
        stem = f"{code}.{int(element):02}.{int(raceway):04}"
        return Parsed(stem, tuple((ending or "").split()), design, gear, Decimal(element), Decimal(raceway))
