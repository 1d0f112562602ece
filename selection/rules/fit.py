"""Whether one bearing can take another's place. Fitting is not carrying. Findings are named by catalogue column."""

import re
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named

DROP_IN, NEAR = "drop_in", "near"
RINGS = ("outer", "inner")
# Ours: no maker gives these tolerances.
BOLT_CIRCLE_MM, HEIGHT_MM, ENVELOPE_MM = Decimal("0.5"), Decimal(1), Decimal(2)
_INCH_ROUNDING_MM = Decimal("0.013")  # a profile shift typed to a thousandth of an inch
# The clearance holes of ISO 273 that the makers use, for a ring whose bolt size is not printed.
_HOLES = {
    "M12": (13.5, 14),
    "M14": (15.5, 16),
    "M16": (17, 17.5, 18),
    "M20": (22,),
    "M22": (24,),
    "M24": (26,),
    "M27": (30,),
    "M30": (33,),
    "M33": (36,),
    "M36": (39,),
    "M42": (45,),
    "M48": (52,),
}
_SIZE_BY_HOLE = {float(hole): size for size, holes in _HOLES.items() for hole in holes}
_TOOTHING = ("gear_module_mm", "gear_teeth", "gear_profile_shift_mm")
_STRENGTH = ("element_diameter_mm", "static_rating_kn", "dynamic_rating_kn")
_TOOTH_FORCES = ("tooth_force_normal_kn", "tooth_force_max_kn")
# Every catalogue prints these. While a custom bearing lacks one, nothing is called a drop-in for it.
_ESSENTIAL = ("gear", "height_mm", "gear_module_mm")


@dataclass(frozen=True)
class Fit:
    kind: str
    differences: tuple[str, ...]  # what keeps it from being a drop-in
    to_confirm: tuple[str, ...]  # unknown on one side or both
    warnings: tuple[str, ...]  # another design, or a lower figure
    other_fixing: tuple[str, ...]  # rings that take the same bolt, but are tapped on only one of the two


def bolt_size(spec: Spec, ring: str) -> str:
    """Bolt data belongs to a ring: a flange bearing can have M12 threads in one and 18 mm holes in the other."""
    hole = getattr(spec, f"{ring}_hole_mm")
    named = (getattr(spec, f"{ring}_thread") or spec.bolt_size).upper()
    if metric := re.match(r"\s*M?\s*(\d\d?)\s*(?:$|[X×])", named):
        return f"M{metric[1]}"
    return " ".join(named.split()) or (_SIZE_BY_HOLE.get(round(float(hole), 1), "") if hole else "")


def fixing(spec: Spec, ring: str) -> str:
    return "tapped" if getattr(spec, f"{ring}_thread") else "through" if getattr(spec, f"{ring}_hole_mm") else ""


def figure(spec: Spec, name: str) -> Any:
    """Reads a column, or a ring's `_bolt_size` or `_fixing`. Gives None if it is not known."""
    ring, _, part = name.partition("_")
    by_ring = {"bolt_size": bolt_size, "fixing": fixing}.get(part)
    value = by_ring(spec, ring) if by_ring else getattr(spec, name)
    return None if value == "" else value


def can_be_matched(spec: Spec) -> bool:
    return any(figure(spec, f"{ring}_bolt_circle_mm") and figure(spec, f"{ring}_bolt_count") for ring in RINGS)


def missing_figures(spec: Spec) -> tuple[str, ...]:
    """Lists the figures that the fit is judged on but that this bearing lacks."""
    return tuple(name for name in (*_bolt_pattern(), *_shape(spec, spec)) if figure(spec, name) is None)


def fit(installed: Spec, candidate: Spec, *, preloaded: bool = False) -> Fit | None:
    """Returns None unless the bolt patterns agree, in at least one circle that both sides give.

    `preloaded` is what was registered of the installed ring.
    """
    if not any(_agrees(installed, candidate, f"{ring}_bolt_circle_mm") for ring in RINGS):
        return None
    pattern = {name: _agrees(installed, candidate, name) for name in _bolt_pattern()}
    if False in pattern.values() or not can_be_matched(installed):
        return None
    shape = {name: _agrees(installed, candidate, name) for name in _shape(installed, candidate)}
    if preloaded or _is_centred(installed):
        shape |= _centring(installed, candidate)
    forces = _TOOTH_FORCES if _both_geared(installed, candidate) else ()
    strength = {name: _agrees(installed, candidate, name) for name in ("design", *_STRENGTH, *forces)}
    fixings = {f"{ring}_fixing": _agrees(installed, candidate, f"{ring}_fixing") for ring in RINGS}
    differences = _named(shape, False)
    unknown = _named(pattern | fixings | shape | strength, None)
    kind = NEAR if differences or set(unknown) & set(_ESSENTIAL) else DROP_IN
    return Fit(kind, differences, unknown, _named(strength, False), _named(fixings, False))


def _is_centred(spec: Spec) -> bool:
    return maker_named(spec.maker).selection.is_centred(spec)


def _centring(installed: Spec, candidate: Spec) -> dict[str, bool | None]:
    """A centred ring sits in machined seats, so its plain diameters must be met, and so must its tight clearance."""
    centred = _is_centred(candidate)
    old, new = installed.axial_clearance_max_mm, candidate.axial_clearance_max_mm
    clearance = centred and (None if old is None or new is None else new <= old)
    findings: dict[str, bool | None] = {"centring": centred, "axial_clearance_max_mm": clearance}
    for name, toothed in (("outer_diameter_mm", "external"), ("inner_diameter_mm", "internal")):
        seat, offered = getattr(installed, name), getattr(candidate, name)
        if installed.gear != toothed and seat and offered:
            findings[name] = abs(offered - seat) <= _INCH_ROUNDING_MM
    return findings


def _named(findings: dict[str, bool | None], wanted: bool | None) -> tuple[str, ...]:
    return tuple(name for name, finding in findings.items() if finding is wanted)


def _bolt_pattern() -> list[str]:
    return [f"{ring}_{part}" for ring in RINGS for part in ("bolt_circle_mm", "bolt_count", "bolt_size")]


def _both_geared(spec: Spec, other: Spec) -> bool:
    return "none" not in (spec.gear, other.gear)


def _shape(spec: Spec, other: Spec) -> tuple[str, ...]:
    toothing = _TOOTHING if _both_geared(spec, other) else ()
    return ("gear", *toothing, "height_mm", "outer_diameter_mm", "inner_diameter_mm")


def _agrees(installed: Spec, candidate: Spec, name: str) -> bool | None:
    """Whether the candidate's figure will do. None if either is not known."""
    old, new = figure(installed, name), figure(candidate, name)
    if old is None or new is None:
        return None
    match name:
        case "outer_bolt_circle_mm" | "inner_bolt_circle_mm":
            return bool(abs(new - old) <= BOLT_CIRCLE_MM)
        case "height_mm":
            return bool(abs(new - old) <= HEIGHT_MM)
        case "outer_diameter_mm":
            return bool(new - old <= ENVELOPE_MM)
        case "inner_diameter_mm":  # a smaller bore takes more room
            return bool(old - new <= ENVELOPE_MM)
        case "gear_profile_shift_mm":
            if "internal" in (installed.gear, candidate.gear):  # the makers' signs differ there
                old, new = abs(old), abs(new)
            return bool(abs(new - old) <= _INCH_ROUNDING_MM)
    return bool(new >= old if name in (*_STRENGTH, *_TOOTH_FORCES) else new == old)
