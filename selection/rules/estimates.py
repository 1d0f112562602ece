"""Load ratings for makers that print none: a · D^b · d^c, fitted to Liebherr's rows of the same design."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from math import exp, log
from statistics import covariance, fmean

from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from fleet.makers import lenders, maker_named

# Ours. SKF rates its RKS.060.20 four-point bearings up to 19 % below the fit.
MARGIN = 0.8
RATINGS = ("static_rating_kn", "dynamic_rating_kn")

Sample = tuple[float, float, float]  # raceway mm, element mm, rating kN


@dataclass(frozen=True)
class Fit:
    a: float
    b: float
    c: float
    raceways: tuple[float, float]
    elements: tuple[float, float]

    def at(self, raceway_mm: float, element_mm: float) -> float:
        return self.a * raceway_mm**self.b * element_mm**self.c

    def covers(self, raceway_mm: float, element_mm: float) -> bool:
        return self.raceways[0] <= raceway_mm <= self.raceways[1] and self.elements[0] <= element_mm <= self.elements[1]


def samples(design: str, rating: str) -> list[Sample]:
    """The short-delivery rollers are built differently, and are left out."""
    lender = lenders.RATINGS.name
    return [
        (float(spec.raceway_diameter_mm or 0), float(spec.element_diameter_mm or 0), float(getattr(spec, rating)))
        for spec in all_specs()
        if spec.maker == lender and spec.design == design and getattr(spec, rating) and not spec.short_delivery
    ]


def fit(rows: Sequence[Sample]) -> Fit:
    """Fits a, b and c by least squares on the logarithms."""
    raceways, elements, _ = zip(*rows, strict=True)
    x, y, z = ([log(value) for value in column] for column in zip(*rows, strict=True))
    xx, xy, yy, xz, yz = (covariance(*pair) for pair in ((x, x), (x, y), (y, y), (x, z), (y, z)))
    b, c = (xz * yy - yz * xy) / (xx * yy - xy**2), (yz * xx - xz * xy) / (xx * yy - xy**2)
    a = exp(fmean(z) - b * fmean(x) - c * fmean(y))
    return Fit(a, b, c, (min(raceways), max(raceways)), (min(elements), max(elements)))


@cache
def _fitted(design: str, rating: str) -> Fit | None:
    rows = samples(design, rating)
    return fit(rows) if rows else None


def fit_for(spec: Spec, rating: str) -> Fit | None:
    """Gives None where there is nothing sound to fit to: cross-roller and flange designs, and most makers."""
    allowed = maker_named(spec.maker).selection.ratings_can_be_estimated
    if not allowed or not (spec.raceway_diameter_mm and spec.element_diameter_mm):
        return None
    return _fitted(spec.design, rating)


def leave_one_out_errors(design: str, rating: str) -> list[float]:
    """Each size's relative error when the fit is made without it, and without its gear variants."""
    rows = samples(design, rating)
    return [
        fit([other for other in rows if other[:2] != row[:2]]).at(*row[:2]) / row[2] - 1 for row in dict.fromkeys(rows)
    ]
