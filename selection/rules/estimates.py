"""Load ratings for makers that print none: a · D^b · d^c, fitted to Liebherr's rows of the same design.

Makers rate alike rings very differently, so no estimate is higher than a printed rating for such a ring.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, lru_cache
from math import exp, log
from statistics import covariance, fmean

from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from fleet.makers import lenders, maker_named

# Ours. SKF rates its RKS.060.20 four-point bearings up to 19 % below the fit.
MARGIN = 0.8
NEARBY = Decimal("0.05")  # ours: a printed rating caps the estimate for raceways within this share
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
def fitted(design: str, rating: str) -> Fit | None:
    rows = samples(design, rating)
    return fit(rows) if rows else None


def _can_be_estimated(spec: Spec) -> bool:
    allowed = maker_named(spec.maker).selection.ratings_can_be_estimated
    return bool(allowed and spec.raceway_diameter_mm and spec.element_diameter_mm)


def fit_for(spec: Spec, rating: str) -> Fit | None:
    """Gives None where there is nothing sound to fit to: cross-roller and flange designs, and most makers."""
    return fitted(spec.design, rating) if _can_be_estimated(spec) else None


def lowest_rated_alike(spec: Spec, rating: str) -> Spec | None:
    """Gives the row with the lowest printed rating among those of this design and element, and nearly this raceway."""
    if not _can_be_estimated(spec):
        return None
    return _lowest_rated(spec.design, spec.element_diameter_mm, spec.raceway_diameter_mm, rating)


@lru_cache(maxsize=2000)
def _lowest_rated(design: str, element_mm: Decimal, raceway_mm: Decimal, rating: str) -> Spec | None:
    alike = (
        row
        for row in _rated_rows(design, rating)
        if row.element_diameter_mm == element_mm
        and abs((row.raceway_diameter_mm or 0) - raceway_mm) <= NEARBY * raceway_mm
    )
    return min(alike, key=lambda row: getattr(row, rating), default=None)


@cache
def _rated_rows(design: str, rating: str) -> list[Spec]:
    return [row for row in all_specs() if row.design == design and getattr(row, rating)]


def leave_one_out_errors(design: str, rating: str) -> list[float]:
    """Each size's relative error when the fit is made without it, and without its gear variants."""
    rows = samples(design, rating)
    return [
        fit([other for other in rows if other[:2] != row[:2]]).at(*row[:2]) / row[2] - 1 for row in dict.fromkeys(rows)
    ]
