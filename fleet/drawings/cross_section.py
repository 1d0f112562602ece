"""A bearing's half section as inline SVG, for pages and PDFs alike. Only known figures get a dimension line."""

from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from fleet import labels
from fleet.catalogue.spec import Spec
from fleet.describe import spec_value
from fleet.drawings.section_shapes import Element, Fixing, Section, section
from slewlog import svg
from slewlog.svg import INK, SOFT, Point

WIDTH = 640
_AXIS, _MIDDLE = 14, 350
_MAX_WIDTH, _MAX_HEIGHT = 370, 250
_ROW = 25
_THIN = 0.7  # the width of dimension and centre lines
_STEEL = "#dbe4ee"
_ABOVE = ("inner_diameter_mm", "inner_bolt_circle_mm", "raceway_diameter_mm")
_BELOW = ("outer_bolt_circle_mm", "outer_diameter_mm")


@dataclass(frozen=True)
class _Sheet:
    """Places the section's millimetres on the drawing."""

    cut: Section
    scale: float
    top: float

    @property
    def bottom(self) -> float:
        return self.top + self.cut.height * self.scale

    def at(self, u: float, y: float) -> Point:
        return _MIDDLE + (u - sum(self.cut.span) / 2) * self.cut.outwards * self.scale, self.top + y * self.scale

    def u_of(self, diameter: Decimal) -> float:
        """Give a diameter's distance from the raceway: the `u` of section_shapes.py."""
        return (float(diameter) / 2 - self.cut.raceway_radius) * self.cut.outwards


def cross_section(spec: Spec, units: str) -> SafeString:
    """Draw the bearing, or return an empty string if too little is known about it."""
    cut = section(spec)
    if cut is None:
        return SafeString("")
    scale = min(_MAX_WIDTH / (cut.span[1] - cut.span[0]), _MAX_HEIGHT / cut.height)
    unplaced = _Sheet(cut, scale, 0)
    pitch = ("gear_pitch_diameter_mm",) if cut.teeth else ()
    above, below = _on_section(spec, unplaced, _ABOVE), _on_section(spec, unplaced, _BELOW + pitch)
    sheet = _Sheet(cut, scale, len(above) * _ROW + 18)
    parts = list(_body(sheet))
    for row, column in enumerate(above, 1):
        parts += _diameter(spec, units, sheet, column, sheet.top - row * _ROW + 6)
    for row, column in enumerate(below, 1):
        parts += _diameter(spec, units, sheet, column, sheet.bottom + row * _ROW + 6)
    if spec.height_mm:
        parts += _height(sheet, spec_value(spec, "height_mm", units))
    y = sheet.bottom + len(below) * _ROW + 14
    parts.append(_centre_line((_AXIS, 2), (_AXIS, y)))
    for caption in _captions(spec, units):
        y += 18
        parts.append(svg.text(_AXIS - 6, y, caption, "start"))
    return svg.picture(WIDTH, round(y + 8), _("Schematic half section of %s") % spec.designation, parts)


def _on_section(spec: Spec, sheet: _Sheet, columns: tuple[str, ...]) -> list[str]:
    """List the diameters that fall on the section, smallest first, so that their lines do not cross."""
    start, end = sheet.cut.span
    known = [name for name in columns if getattr(spec, name)]
    inside = [name for name in known if start - 0.01 <= sheet.u_of(getattr(spec, name)) <= end + 0.01]
    return sorted(inside, key=lambda name: getattr(spec, name))


def _body(sheet: _Sheet) -> Iterator[str]:
    cut = sheet.cut
    if teeth := cut.teeth:
        # By convention teeth are not hatched.
        yield _box(sheet.at(teeth.root, teeth.top), sheet.at(teeth.tip, teeth.bottom), "#fff")
    for ring, slope, fill in zip(cut.rings, (1, -1), ("#f7f9fb", "#edf1f5"), strict=True):
        yield svg.hatched([sheet.at(*corner) for corner in ring], slope, fill)
    if cut.split:
        yield svg.line([sheet.at(*end) for end in cut.split], INK, 1.2)
    for fixing in cut.fixings:
        yield from _fixing(sheet, fixing)
    for element in cut.elements:
        yield from _element(sheet, element)
    for seal in cut.seals:
        yield svg.line([sheet.at(*end) for end in seal], INK, 4)


def _fixing(sheet: _Sheet, fixing: Fixing) -> Iterator[str]:
    if not fixing.width:
        return
    half = fixing.width / 2
    bore = half * 0.8 if fixing.threaded else half
    yield _box(sheet.at(fixing.u - bore, fixing.top), sheet.at(fixing.u + bore, fixing.bottom), "#fff")
    if fixing.threaded:
        for u in (fixing.u - half, fixing.u + half):
            yield svg.line([sheet.at(u, fixing.top), sheet.at(u, fixing.bottom)], INK, _THIN)


def _element(sheet: _Sheet, element: Element) -> Iterator[str]:
    (x, y), half = sheet.at(element.u, element.y), element.size * sheet.scale / 2
    if element.kind == "ball":
        yield svg.element("circle", cx=x, cy=y, r=half, fill=_STEEL, stroke=INK, stroke_width=1.5)
    elif element.kind == "cross_roller":
        corner, end = half * 2**0.5, half * 0.85
        yield svg.polygon([(x - corner, y), (x, y - corner), (x + corner, y), (x, y + corner)], _STEEL)
        yield _centre_line((x - end, y - end), (x + end, y + end))
        yield _centre_line((x - end, y + end), (x + end, y - end))
    else:
        yield _box((x - half, y - half), (x + half, y + half), _STEEL)
        dx, dy = (half + 4, 0.0) if element.kind == "roller" else (0.0, half + 4)
        yield _centre_line((x - dx, y - dy), (x + dx, y + dy))


def _diameter(spec: Spec, units: str, sheet: _Sheet, column: str, y: float) -> Iterator[str]:
    u = sheet.u_of(getattr(spec, column))
    x = sheet.at(u, 0)[0]
    above = y < sheet.top
    end = (x, y - 4 if above else y + 4)
    if column in ("inner_diameter_mm", "outer_diameter_mm"):
        yield svg.line([(x, sheet.bottom if u > 0 else sheet.top), end], SOFT, _THIN)
    else:
        yield _centre_line((x, sheet.bottom + 5 if above else sheet.top - 5), end)
    # The zigzag says that the axis is further away than drawn.
    zigzag = [(_AXIS + along, y + up) for along, up in ((0, 0), (8, 0), (11, -4), (15, 4), (18, 0))]
    yield svg.line([*zigzag, (x, y)], SOFT, _THIN)
    yield _arrowhead((x, y), 1, 0)
    name = {
        "inner_bolt_circle_mm": _("Bolts Ø"),
        "outer_bolt_circle_mm": _("Bolts Ø"),
    }.get(column, labels.COLUMNS[column][0])
    yield svg.text(_AXIS + 20, y - 5, f"{name} {spec_value(spec, column, units)}", "start", fill=INK)


def _height(sheet: _Sheet, value: str) -> Iterator[str]:
    edge = max(sheet.at(u, 0)[0] for u in sheet.cut.span)
    x = edge + 20
    for y, direction in ((sheet.top, -1), (sheet.bottom, 1)):
        yield svg.line([(sheet.at(0, 0)[0], y), (x + 4, y)], SOFT, _THIN)
        yield _arrowhead((x, y), 0, direction)
    yield svg.line([(x, sheet.top), (x, sheet.bottom)], SOFT, _THIN)
    yield svg.text(x + 6, (sheet.top + sheet.bottom) / 2 + 5, value, "start", fill=INK)


def _captions(spec: Spec, units: str) -> Iterator[str]:
    fixings = []
    for ring, name in (("inner", _("Inner ring")), ("outer", _("Outer ring"))):
        hole, count = spec_value(spec, f"{ring}_hole_mm", units), getattr(spec, f"{ring}_bolt_count")
        size = getattr(spec, f"{ring}_thread") or (hole and f"Ø {hole}") or spec.bolt_size
        if count and size:
            fixings.append(f"{name} {count} × {size}")
    figures = [
        f"{labels.COLUMNS[column][0]} {value}"
        for column in ("element_diameter_mm", "gear_teeth", "gear_module_mm")
        if (value := spec_value(spec, column, units))
    ]
    yield from (" · ".join(group) for group in (fixings, figures) if group)
    yield _("Schematic half section. Shapes without a dimension are typical, not the maker's.")


def _centre_line(start: Point, end: Point) -> str:
    return svg.line([start, end], SOFT, _THIN, stroke_dasharray="12 3 2 3")


def _box(corner: Point, opposite: Point, fill: str) -> str:
    return svg.polygon([corner, (opposite[0], corner[1]), opposite, (corner[0], opposite[1])], fill)


def _arrowhead(tip: Point, dx: int, dy: int) -> str:
    x, y = tip[0] - 9 * dx, tip[1] - 9 * dy
    return svg.polygon([tip, (x + 2.5 * dy, y + 2.5 * dx), (x - 2.5 * dy, y - 2.5 * dx)], INK, 0)
