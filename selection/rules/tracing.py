"""Reading limit curves off the picture of a load diagram. Places are in the picture's pixels, from its top left."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from math import asin, atan2, degrees, dist, floor, log10
from typing import Any, NamedTuple

from selection.rules.crane import GRAVITY
from selection.rules.loads import Curve

Place = tuple[float, float]
_LBF_KN, _FOOT_M = 0.0044482216152605, 0.3048
KN_PER = {"kN": 1, "10^4 N": 10, "daN": 0.01, "N": 0.001, "MN": 1000, "t": GRAVITY, "kip": 1000 * _LBF_KN}
KN_PER["lbf"] = _LBF_KN
KNM_PER = {"kNm": 1, "10^4 Nm": 10, "daNm": 0.01, "Nm": 0.001, "MNm": 1000, "tm": GRAVITY}
KNM_PER |= {"kip-ft": 1000 * _LBF_KN * _FOOT_M, "ft-lbf": _LBF_KN * _FOOT_M}

# These bounds are ours. A share is of an axis's length, from zero to its farther mark.
NEAREST_MARKS_PX = 40
FLATTEST_DEGREES, SQUARE_DEGREES = 60, 88.5
SLACK_SHARE = 0.015  # how far a finger may miss
FARTHEST_SHARE = 2.5
CORNER_SHARES = (0.65, 1.5)


class Mark(NamedTuple):
    x: float
    y: float
    value: float


@dataclass(frozen=True)
class Axis:
    unit: str
    marks: tuple[Mark, ...]

    @property
    def far(self) -> Mark:
        return max(self.marks, key=lambda mark: mark.value)


@dataclass(frozen=True)
class Tracing:
    """It is stored: add fields with defaults, and never rename one."""

    picture: str  # its id
    axial: Axis
    moment: Axis
    curves: Mapping[str, tuple[Place, ...]] = field(default_factory=dict)  # by their names in Capacity
    corner: Place | None = None  # where the grid lines through the two farther marks cross


class BadMarks(Exception):
    """`part` is a field of the tracing or a curve's name, and `number` counts its taps from 1."""

    def __init__(self, code: str, part: str, number: int = 0) -> None:
        self.code, self.part, self.number = code, part, number


def tracing_from(data: Mapping[str, Any]) -> Tracing:
    axial, moment = (
        Axis(data[name]["unit"], tuple(Mark(*mark) for mark in data[name]["marks"])) for name in ("axial", "moment")
    )
    curves = {name: tuple((x, y) for x, y in taps) for name, taps in data["curves"].items()}
    corner = data.get("corner")
    return Tracing(data["picture"], axial, moment, curves, (corner[0], corner[1]) if corner else None)


@dataclass(frozen=True)
class Grid:
    """Maps places to shares of the two axes and back. It undoes turning, mirroring, shear and perspective."""

    origin: Place
    along_axial: Place
    along_moment: Place
    stretch: tuple[float, float] = (1, 1)  # by perspective, of each axis at the origin

    def shares(self, place: Place) -> tuple[float, float]:
        offset, area = _towards(self.origin, place), _cross(self.along_axial, self.along_moment)
        axial = _cross(offset, self.along_moment) / area / self.stretch[0]
        moment = _cross(self.along_axial, offset) / area / self.stretch[1]
        # A place beyond the horizon comes out as very far away.
        depth = max(1 - (self.stretch[0] - 1) * axial - (self.stretch[1] - 1) * moment, 1e-6)
        return axial / depth, moment / depth

    def place(self, axial: float, moment: float) -> Place:
        depth = 1 + (self.stretch[0] - 1) * axial + (self.stretch[1] - 1) * moment
        axial, moment = axial * self.stretch[0] / depth, moment * self.stretch[1] / depth
        x, y = (self.origin[i] + axial * self.along_axial[i] + moment * self.along_moment[i] for i in (0, 1))
        return x, y


def grid_of(tracing: Tracing) -> Grid:
    """The axes must be linear and cross at zero. Each axis's nearer mark is a check on that."""
    axes = {"axial": tracing.axial, "moment": tracing.moment}
    for name, axis in axes.items():
        _check_axis(name, axis)
    origin, angle = _crossing(tracing.axial, tracing.moment)
    for name, axis in axes.items():
        if dist(origin, axis.far[:2]) < NEAREST_MARKS_PX:
            raise BadMarks("values_swapped", name)
    grid = Grid(origin, _towards(origin, tracing.axial.far[:2]), _towards(origin, tracing.moment.far[:2]))
    if tracing.corner:
        across, up = grid.shares(tracing.corner)
        if not all(CORNER_SHARES[0] <= share <= CORNER_SHARES[1] for share in (across, up)):
            raise BadMarks("corner_misplaced", "corner")
        grid = Grid(origin, grid.along_axial, grid.along_moment, (across / (across + up - 1), up / (across + up - 1)))
    elif angle < SQUARE_DEGREES:
        raise BadMarks("corner_needed", "corner")
    for index, (name, axis) in enumerate(axes.items()):
        if any(abs(grid.shares(mark[:2])[index] - mark.value / axis.far.value) > SLACK_SHARE for mark in axis.marks):
            raise BadMarks("scale_disagrees", name)
    return grid


def traced_curves(tracing: Tracing, width: int, height: int) -> dict[str, Curve]:
    """Gives each curve in kN and kNm, whatever the order of its taps. Raises BadMarks."""
    places = {"axial": tracing.axial.marks, "moment": tracing.moment.marks, **tracing.curves}
    for name, marks in (places | {"corner": [tracing.corner] if tracing.corner else []}).items():
        for number, mark in enumerate(marks, 1):
            if not (0 <= mark[0] <= width and 0 <= mark[1] <= height):
                raise BadMarks("off_the_picture", name, number)
    grid = grid_of(tracing)
    if not any(tracing.curves.values()):
        raise BadMarks("no_curve", "curves")
    force = tracing.axial.far.value * KN_PER[tracing.axial.unit]
    moment = tracing.moment.far.value * KNM_PER[tracing.moment.unit]
    return {
        name: tuple((_rounded(across, force), _rounded(up, moment)) for across, up in _curve_shares(grid, name, taps))
        for name, taps in tracing.curves.items()
        if taps
    }


def _check_axis(name: str, axis: Axis) -> None:
    if len(axis.marks) != 2:
        raise BadMarks("two_marks_needed", name)
    first, second = axis.marks
    if first.value == second.value or not all(mark.value == 0 or 1e-6 <= mark.value <= 1e13 for mark in axis.marks):
        raise BadMarks("bad_values", name)
    if dist(first[:2], second[:2]) < NEAREST_MARKS_PX:
        raise BadMarks("marks_too_close", name)


def _crossing(axial: Axis, moment: Axis) -> tuple[Place, float]:
    """Gives the place where the axes cross, and the smaller angle between them in degrees."""
    start, other = axial.marks[0][:2], moment.marks[0][:2]
    along, up = _towards(start, axial.marks[1][:2]), _towards(other, moment.marks[1][:2])
    angle = degrees(asin(min(abs(_cross(along, up)) / dist((0, 0), along) / dist((0, 0), up), 1)))
    if angle < FLATTEST_DEGREES:
        raise BadMarks("axes_not_square", "moment")
    reach = _cross(_towards(start, other), up) / _cross(along, up)
    return (start[0] + reach * along[0], start[1] + reach * along[1]), angle


def _curve_shares(grid: Grid, name: str, taps: tuple[Place, ...]) -> list[tuple[float, float]]:
    numbers: dict[tuple[float, float], int] = {}
    for number, tap in enumerate(taps, 1):
        shares = grid.shares(tap)
        if min(shares) < -SLACK_SHARE or max(shares) < SLACK_SHARE:
            raise BadMarks("outside_the_axes", name, number)
        if max(shares) > FARTHEST_SHARE:
            raise BadMarks("far_beyond_the_marks", name, number)
        # A curve is never extended, so a tap that nearly meets an axis is put on it. A double tap counts once.
        across, up = (share if share > SLACK_SHARE else 0.0 for share in shares)
        if all(dist((across, up), earlier) > SLACK_SHARE / 2 for earlier in numbers):
            numbers[across, up] = number
    if len(numbers) < 2:
        raise BadMarks("two_taps_needed", name)
    # A finger wavers down an upright part of a curve. Taking the smaller force errs on the safe side.
    points, least = [], FARTHEST_SHARE
    for across, up in sorted(numbers, key=lambda point: atan2(*point), reverse=True):
        if across > least + SLACK_SHARE:
            raise BadMarks("doubles_back", name, numbers[across, up])
        least = min(least, across)
        points.append((least, up))
    return points[::-1]


def _rounded(share: float, full: float) -> float:
    """Keeps four figures of the axis's length, which is finer than a pixel."""
    return float(round(share * full, 3 - floor(log10(full))))


def _towards(start: Place, end: Place) -> Place:
    return end[0] - start[0], end[1] - start[1]


def _cross(first: Place, second: Place) -> float:
    return first[0] * second[1] - first[1] * second[0]
