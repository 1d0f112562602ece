"""Wear around the ring, seen from above: the further from the centre, the more of its limit a point has used."""

from math import cos, pi, sin

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from inspections.wear.rules.verdict import Verdict, band_shares
from slewlog.svg import BAND_FILLS, GRID, INK, SOFT, element, line, picture, shortened, text
from slewlog.units import unit

WIDTH, HEIGHT = 340, 320
HUB, LIMIT_RADIUS, RIM = 22.0, 96.0, 106.0
MOST_WITH_VALUES = 12


def wear_ring(verdict: Verdict, units: str) -> SafeString:
    """Points are spaced evenly, clockwise from the top, in the order of the plan."""
    points = verdict.points
    if not any(point.wear_mm is not None for point in points):
        return SafeString()
    largest = max(float(point.wear_mm or 0) for point in points) or 1.0

    def place(index: int, radius: float) -> tuple[float, float]:
        angle = 2 * pi * index / len(points)
        return WIDTH / 2 + radius * sin(angle), HEIGHT / 2 - radius * cos(angle)

    def radius_of(share: float) -> float:
        return min(HUB + max(share, 0) * (LIMIT_RADIUS - HUB), RIM)

    def disc(radius: float, fill: str, stroke: str = "none") -> str:
        return element("circle", cx=WIDTH / 2, cy=HEIGHT / 2, r=radius, fill=fill, stroke=stroke, stroke_width=1.3)

    parts = [disc(RIM, BAND_FILLS["limit_reached"] if verdict.limit_mm else "#fff", SOFT)]
    if verdict.limit_mm:
        watch, plan = (radius_of(float(share)) for share in band_shares(verdict.limit))
        parts += [
            disc(LIMIT_RADIUS, BAND_FILLS["plan_replacement"], "#b3141c"),
            disc(plan, BAND_FILLS["watch"]),
            disc(watch, "#fff"),
        ]
    parts += [disc(HUB, "#f2f5f8", GRID), text(WIDTH / 2, HEIGHT / 2 + 4, "0", font_size=11)]

    outline = []
    for index, point in enumerate(points):
        parts.append(line([place(index, HUB), place(index, RIM + 4)], GRID))
        weight = "bold" if point is verdict.governing else "normal"
        x, y = place(index, RIM + (30 if len(points) <= MOST_WITH_VALUES else 16))
        if len(points) <= MOST_WITH_VALUES:
            value = "?" if point.wear_mm is None else unit("wear", units).number(point.wear_mm)
            parts.append(text(x, y - 3, shortened(point.point, 9), font_size=12))
            parts.append(text(x, y + 12, value, fill=INK, font_weight=weight))
        else:
            parts.append(text(x, y + 4, shortened(point.point, 3), font_size=10, font_weight=weight))
        if point.wear_mm is not None:
            share = float(point.share) if point.share is not None else float(point.wear_mm) / largest
            outline.append(place(index, radius_of(share)))
    parts.append(line([*outline, outline[0]], INK, 2, fill="#102a43", fill_opacity="0.12"))
    parts += [element("circle", cx=x, cy=y, r=3.5, fill=INK) for x, y in outline]
    return picture(WIDTH, HEIGHT, _("Highest wear at each point around the ring"), parts, "ring")
