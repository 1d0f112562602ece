"""Compares two rings' geometry on one measure, without loads or either maker's rating. It is never a `pass`."""

from dataclasses import dataclass, replace
from functools import cache
from statistics import geometric_mean

from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from fleet.makers import lenders
from selection.rules.estimates import Fit, fitted
from selection.rules.rating import design_factor

STRONGER, SAME, WEAKER = "stronger", "same", "weaker"
SAME_WITHIN = 0.05  # ours
_STATIC, _COMMON = "static_rating_kn", "four_point_ball"
# The fitted maker has no rows of these designs, so they grow with size as their nearest kin does.
_KIN = {"flange_ball": "four_point_ball", "cross_roller": "three_row_roller"}


@dataclass(frozen=True)
class Comparison:
    strength: str
    ratio: float  # the candidate's measure over the installed ring's


def compare(installed: Spec, candidate: Spec) -> Comparison | None:
    """Gives None if either ring's design, raceway or ball or roller is not known."""
    old, new = _moment_carried(installed), _moment_carried(candidate)
    if not old or not new:
        return None
    ratio = new / old
    return Comparison(WEAKER if ratio < 1 - SAME_WITHIN else STRONGER if ratio > 1 + SAME_WITHIN else SAME, ratio)


def _moment_carried(spec: Spec) -> float | None:
    """The measure is C · D / (4 f1): the tilting moment alone that the rating method allows on the fitted rating."""
    fit = _fit_of(spec.design)
    if not (fit and spec.raceway_diameter_mm and spec.element_diameter_mm):
        return None
    raceway = float(spec.raceway_diameter_mm)
    return fit.at(raceway, float(spec.element_diameter_mm)) * raceway / 1000 / (4 * design_factor(spec))


@cache
def _fit_of(design: str) -> Fit | None:
    fit = fitted(_KIN.get(design, design), _STATIC)
    # Makers rate alike rings differently, so the level is taken against the same makers' four-point rings.
    return replace(fit, a=fit.a * _level(design) / _level(_COMMON)) if fit and design in _KIN else fit


def _level(design: str) -> float:
    """How the other makers' printed ratings for a design stand to the fit, on average."""
    fit = fitted(_KIN.get(design, design), _STATIC)
    assert fit
    return geometric_mean(
        float(spec.static_rating_kn)
        / fit.at(float(spec.raceway_diameter_mm or 0), float(spec.element_diameter_mm or 0))
        for spec in all_specs()
        if spec.design == design and spec.static_rating_kn and spec.maker != lenders.RATINGS.name
    )
