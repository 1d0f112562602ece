"""The shapes in a bearing's half section, in mm.

`u` runs from the raceway towards the geared ring (the outer one if there is no gear), so one set of shapes serves
external and internal gears. `y` runs down. Catalogues print no inner profiles: those are typical of each design.
"""

import re
from dataclasses import dataclass
from decimal import Decimal

from fleet.catalogue.spec import Spec
from slewlog.svg import Point

# In element diameters: the height that the raceways need, and how far they reach into the plain and the geared ring.
_ROOM = {
    "four_point_ball": (1.7, 0.55, 0.55),
    "flange_ball": (1.7, 0.55, 0.55),
    "cross_roller": (2.0, 0.75, 0.75),
    "double_row_four_point": (3.0, 0.55, 0.55),
    "double_row_ball": (3.0, 0.55, 0.55),
    "three_row_roller": (4.0, 1.05, 0.75),
    "roller_ball": (4.0, 0.95, 0.75),
}
_TOOTH_DEPTH = 2.25  # in modules


@dataclass(frozen=True)
class Element:
    kind: str  # ball, roller (lying), radial_roller (upright) or cross_roller
    u: float
    y: float
    size: float


@dataclass(frozen=True)
class Fixing:
    u: float
    width: float  # 0 if only the bolt circle is known
    top: float
    bottom: float
    threaded: bool


@dataclass(frozen=True)
class Teeth:
    root: float
    tip: float
    top: float
    bottom: float


@dataclass(frozen=True)
class Section:
    raceway_radius: float
    outwards: int  # 1 if `u` grows with the radius, else -1
    height: float
    span: tuple[float, float]
    rings: tuple[list[Point], list[Point]]  # the plain ring, then the geared one
    elements: list[Element]
    fixings: list[Fixing]
    seals: list[tuple[Point, Point]]
    split: tuple[Point, Point] | None
    teeth: Teeth | None


@dataclass(frozen=True)
class _Side:
    """One ring's figures, as distances from the raceway."""

    edge: float
    bolts: float | None
    hole: float
    threaded: bool

    @property
    def room(self) -> float:
        return self.bolts - self.hole / 2 if self.bolts else self.edge * 0.7


def section(spec: Spec) -> Section | None:
    """Work out the shapes. Return None if the design or size is unknown, or the diameters contradict each other."""
    raceway = spec.raceway_diameter_mm
    if raceway is None and spec.outer_diameter_mm and spec.inner_diameter_mm:
        raceway = (spec.outer_diameter_mm + spec.inner_diameter_mm) / 2
    if spec.design not in _ROOM or not raceway:
        return None
    rows, into_plain, into_geared = _ROOM[spec.design]
    size = float(spec.element_diameter_mm or (spec.height_mm or raceway / 12) / Decimal(rows * 1.5))
    height = float(spec.height_mm or size * (rows + 1))
    has_teeth, outwards = spec.gear in ("external", "internal"), -1 if spec.gear == "internal" else 1
    depth = _TOOTH_DEPTH * float(spec.gear_module_mm or size / 3) if has_teeth else 0
    plain = _side(spec, raceway, -outwards, size * (into_plain + 1.4))
    geared = _side(spec, raceway, outwards, size * (into_geared + 1.4) + depth)
    if min(plain.edge, geared.edge) <= 0:
        return None
    depth = min(depth, geared.edge * 0.45)
    root = geared.edge - depth
    size = min(size, height / rows, plain.room / into_plain, min(geared.room, root) / into_geared)

    step, gap = height * 0.12, size * 0.07
    plain_face, geared_face, elements = _raceways(spec.design, size, height, gap)
    near, far = plain_face[0][0], geared_face[0][0]
    low, plain_bolt_end, geared_bolt_start = height - step, height - step, step
    plain_back: list[Point] = [(-plain.edge, low), (-plain.edge, 0)]
    geared_back: list[Point] = [(root, height), (root, step)]
    if spec.design == "flange_ball":
        flange = height * 0.22
        core = -min(size * 1.1, plain.room * 0.85)
        plain_back, plain_bolt_end = [(core, low), (core, flange), (-plain.edge, flange), (-plain.edge, 0)], flange
        if not has_teeth:
            core, geared_bolt_start = min(size * 1.1, geared.room * 0.85), height - flange
            geared_back = [(root, height), (root, geared_bolt_start), (core, geared_bolt_start), (core, step)]

    fixings = []
    if plain.bolts:
        fixings.append(Fixing(-plain.bolts, plain.hole, 0, plain_bolt_end, plain.threaded))
    if geared.bolts:
        fixings.append(Fixing(geared.bolts, geared.hole, geared_bolt_start, height, geared.threaded))
    face_width = min(float(spec.tooth_width_mm or low), low)
    lip = min(step, size * 0.5)
    in_two_parts = spec.design in ("double_row_ball", "three_row_roller", "roller_ball")
    return Section(
        raceway_radius=float(raceway) / 2,
        outwards=outwards,
        height=height,
        span=(-plain.edge, geared.edge),
        rings=(
            [(near, 0), *plain_face[1:], (near, low), *plain_back],
            [(far, step), *geared_face[1:], (far, height), *geared_back],
        ),
        elements=elements,
        fixings=fixings,
        seals=[((near, step - lip * 0.7), (far + lip, step)), ((far, low + lip * 0.7), (near - lip, low))],
        split=((-plain.edge, height * 0.56), (min(u for u, _ in plain_face), height * 0.56)) if in_two_parts else None,
        teeth=Teeth(root, geared.edge, height - face_width, height) if has_teeth else None,
    )


def _side(spec: Spec, raceway: Decimal, direction: int, usual_width: float) -> _Side:
    ring = "outer" if direction > 0 else "inner"

    def distance(column: str) -> float | None:
        diameter = getattr(spec, f"{ring}_{column}")
        return None if diameter is None else float(diameter - raceway) / 2 * direction

    thread = getattr(spec, f"{ring}_thread")
    hole = _metric_size(thread) or float(getattr(spec, f"{ring}_hole_mm") or _metric_size(spec.bolt_size) * 1.1)
    bolts, edge = distance("bolt_circle_mm"), distance("diameter_mm")
    if edge is None:
        edge = max(usual_width, (bolts or 0) + hole + usual_width * 0.35)
    if bolts is None or not hole / 2 < bolts < edge - hole / 2:
        return _Side(edge, None, 0, False)
    return _Side(edge, bolts, hole, bool(thread))


def _metric_size(thread: str) -> float:
    match = re.match(r"M ?([0-9]{1,3})", thread, re.IGNORECASE)
    return float(match[1]) if match else 0


def _raceways(design: str, size: float, height: float, gap: float) -> tuple[list[Point], list[Point], list[Element]]:
    """The facing edges of the plain and the geared ring from top to bottom, and what rolls between them."""
    middle = height / 2
    if design == "double_row_ball":
        # The geared ring's nose runs between a supporting row and a smaller retaining row.
        upper, lower, reach = middle - size * 0.6, middle + size * 0.7, size * 0.25
        line = [(reach, 0), (reach, upper), (-reach, upper), (-reach, lower), (reach, lower)]
        balls = [Element("ball", 0, upper, size), Element("ball", 0, lower, size * 0.82)]
        return [(u - gap, y) for u, y in line], [(u + gap, y) for u, y in line], balls
    if design in ("three_row_roller", "roller_ball"):
        top, bottom, reach, small = middle - size * 0.35, middle + size * 0.55, size * 0.58, size * 0.72
        back, tip = reach + gap * 2, -size * 0.5
        nose = [(back, 0), (back, top), (tip, top), (tip, bottom), (back, bottom)]
        elements = [Element("roller", 0, top - size / 2, size)]
        if design == "three_row_roller":
            floor = bottom + small
            elements.append(Element("roller", 0, bottom + small / 2, small))
            elements.append(Element("radial_roller", tip - size * 0.24, (top + bottom) / 2, size * 0.48))
        else:
            floor = bottom + gap * 2
            elements.append(Element("ball", tip, bottom + gap, size * 0.8))
        wall = tip - gap * 2
        return [(reach, 0), (reach, top - size), (wall, top - size), (wall, floor), (reach, floor)], nose, elements
    if design == "double_row_four_point":
        elements = [Element("ball", 0, middle + side * max(size * 0.58, height * 0.17), size) for side in (-1, 1)]
    else:
        elements = [Element("cross_roller" if design == "cross_roller" else "ball", 0, middle, size)]
    return [(-gap, 0)], [(gap, 0)], elements
