"""Limit curves and load points, with the ray along which each load is judged."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from selection.rules.curves import ray_ratio
from selection.rules.loads import Curve
from slewlog.svg import GRID, INK, SOFT, element, line, picture, round_ticks, shortened, text
from slewlog.units import METRIC, unit

WIDTH, LEFT, RIGHT, TOP, BOTTOM = 620, 72, 596, 30, 330
LEGEND_TOP, LEGEND_ROW, MOST_NAMED = 392, 20, 12
# The dashes tell the curves apart on a black-and-white print.
STROKES = (("#0b4f94", "none"), ("#5b3ba5", "9 4"), ("#465464", "2 4"))

Point = tuple[object, float, float]


@dataclass(frozen=True)
class _Frame:
    axial_kn: float
    moment_knm: float

    def at(self, axial: float, moment: float) -> tuple[float, float]:
        return LEFT + (RIGHT - LEFT) * axial / self.axial_kn, BOTTOM - (BOTTOM - TOP) * moment / self.moment_knm


def limit_diagram(curves: Mapping[str, Curve], loads: Sequence[Point], units: str = METRIC) -> SafeString:
    curves = {label: curve for label, curve in curves.items() if curve}
    points = [point for curve in curves.values() for point in curve] + [load[1:] for load in loads]
    frame = _Frame(*(1.08 * (max((point[axis] for point in points), default=0) or 100) for axis in (0, 1)))
    parts = list(_axes(frame, units))
    for _label, axial, moment in loads:
        reach = max([1.0, *(ray_ratio(curve, axial, moment) or 0 for curve in curves.values())])
        parts.append(line([frame.at(0, 0), frame.at(axial * reach, moment * reach)], "#8896a6", stroke_dasharray="4 3"))
    places = ((LEFT + index % 2 * 270, LEGEND_TOP + index // 2 * LEGEND_ROW) for index in range(999))
    y = LEGEND_TOP - LEGEND_ROW
    for (label, curve), (colour, dashes) in zip(curves.items(), cycle(STROKES)):
        x, y = next(places)
        drawn = [frame.at(*point) for point in curve]
        parts += [line(path, colour, 2.5, stroke_dasharray=dashes) for path in (drawn, [(x - 12, y), (x + 12, y)])]
        parts += [element("circle", cx=across, cy=down, r=3, fill=colour) for across, down in drawn]
        parts.append(text(x + 18, y + 4, shortened(str(label), 34), "start"))
    for number, (name, axial, moment) in enumerate(loads, 1):
        parts += _marker(*frame.at(axial, moment), number)
        if number <= MOST_NAMED:
            x, y = next(places)
            parts += [*_marker(x, y, number), text(x + 18, y + 4, shortened(str(name), 34), "start")]
    return picture(WIDTH, y + 14, _("Limit diagram: tilting moment over axial force"), parts, "limit-diagram")


def _marker(x: float, y: float, number: int) -> list[str]:
    return [
        element("circle", cx=x, cy=y, r=8.5, fill=INK, stroke="#fff"),
        text(x, y + 4, number, fill="#fff", font_size=11, font_weight="bold"),
    ]


def _axes(frame: _Frame, units: str) -> Iterator[str]:
    force, moment = unit("force", units), unit("moment", units)
    for tick in round_ticks(0, frame.axial_kn / float(force.size), 7):
        x = frame.at(tick * float(force.size), 0)[0]
        yield line([(x, TOP), (x, BOTTOM)], GRID)
        yield text(x, BOTTOM + 20, force.number(tick * float(force.size)))
    for tick in round_ticks(0, frame.moment_knm / float(moment.size), 7):
        y = frame.at(0, tick * float(moment.size))[1]
        yield line([(LEFT, y), (RIGHT, y)], GRID)
        yield text(LEFT - 11, y + 4, moment.number(tick * float(moment.size)), "end")
    yield line([(LEFT, TOP), (LEFT, BOTTOM), (RIGHT, BOTTOM)], SOFT, 1.5)
    yield text(8, 16, _("Tilting moment (%s)") % moment.symbol, "start", fill=INK)
    yield text(RIGHT, BOTTOM + 40, _("Axial force (%s)") % force.symbol, "end", fill=INK)
