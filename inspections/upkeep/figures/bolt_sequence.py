"""A bolt circle with each bolt's number outside it and its turn in the sequence inside."""

from math import cos, pi, sin

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from inspections.upkeep.rules.bolts import crosswise_sequence
from slewlog.svg import GRID, INK, SOFT, element, line, picture, text

TURN_COLOUR = "#0b4f94"
MOST_UPRIGHT = 36
PITCH = 15.5  # between neighbours' labels: the drawing grows with the count, so they never touch
MARGIN = 52
TURNS_JOINED = 8


def bolt_sequence(count: int) -> SafeString:
    order = crosswise_sequence(count)
    upright = count <= MOST_UPRIGHT
    radius = max(140.0, count * PITCH / (2 * pi) + 12)
    centre = radius + MARGIN

    def place(bolt: int, distance: float) -> tuple[float, float]:
        angle = 2 * pi * (bolt - 1) / count
        return centre + distance * sin(angle), centre - distance * cos(angle)

    def label(bolt: int, side: int, content: int, **style: object) -> str:
        """`side` is 1 outside the circle and -1 inside. Crowded labels run along the radius, never upside down."""
        x, y = place(bolt, radius + side * (19 if upright else 10))
        if upright:
            return text(x, y + 4.5, content, "middle", **style)
        degrees = 360 * (bolt - 1) / count
        right = degrees < 180
        turned = f"translate({x:.1f} {y:.1f}) rotate({degrees - 90 if right else degrees + 90:.1f})"
        return text(0, 4.5, content, "start" if right == (side > 0) else "end", transform=turned, **style)

    parts = [element("circle", cx=centre, cy=centre, r=radius, fill="none", stroke=GRID, stroke_width=14)]
    first = [place(bolt, radius - 42) for bolt in order[:TURNS_JOINED]]
    parts.append(line(first, GRID, 1, stroke_dasharray="4 3"))
    parts += [line(first[start : start + 2], TURN_COLOUR, 1) for start in range(0, len(first) - 1, 2)]
    for turn, bolt in enumerate(order, 1):
        x, y = place(bolt, radius)
        parts.append(element("circle", cx=x, cy=y, r=5, fill=INK if bolt == 1 else "#fff", stroke=INK))
        parts.append(label(bolt, 1, bolt, fill=SOFT))
        parts.append(label(bolt, -1, turn, fill=TURN_COLOUR, font_weight="bold"))
    parts.append(element("path", d=f"M{centre - 6:.1f} 15h12l-6 9z", fill=INK))
    parts.append(text(centre, 11, _("Bolt 1"), fill=INK, font_weight="bold"))
    size = "few" if upright else "many" if count <= 72 else "most"
    description = _("Crosswise sequence for %s bolts") % count
    return picture(round(2 * centre), round(2 * centre), description, parts, f"bolt-circle {size}")
