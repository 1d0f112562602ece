"""The geometry of a limit curve."""

from itertools import pairwise
from math import atan2

from selection.rules.loads import Curve

_EDGE = 1e-9


def ray_ratio(curve: Curve, axial: float, moment: float) -> float | None:
    """How many times the load fits along its ray from the origin before it meets the curve.

    None if the ray misses the entered points: a curve is never extrapolated.
    """
    for (x0, y0), (x1, y1) in pairwise(curve):
        across = axial * (y1 - y0) - moment * (x1 - x0)
        if across and -_EDGE <= (moment * x0 - axial * y0) / across <= 1 + _EDGE:
            return (x0 * y1 - x1 * y0) / across
    return None


def doubles_back_at(curve: Curve) -> int | None:
    """The index of the first point that loses axial force, or that a ray meets no later than the one before."""
    for index, (before, after) in enumerate(pairwise(curve), 1):
        if after[0] < before[0] or atan2(*after) <= atan2(*before):
            return index
    return None
