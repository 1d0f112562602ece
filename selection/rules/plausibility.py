"""Loads that look a thousand times off for a bearing. The bounds are ours, and only ever raise a question."""

from typing import NamedTuple

from fleet.catalogue.spec import Spec
from selection.rules.loads import Loading

# Four-point bearings carry about this many kN per mm of raceway diameter and mm of ball.
KN_PER_MM2 = 0.145
RACEWAYS_PER_ELEMENT = 40
# The largest load over the static capacity, with the moment as 4 Mk/D.
USUAL_SHARE = {"force": (0.0005, 10), "moment": (0.001, 10)}
# In kN and kNm, when nothing is known of the bearing.
USUAL_ANYWHERE = {"force": (1, 100_000), "moment": (0.5, 300_000)}


class Misfit(NamedTuple):
    quantity: str
    too_large: bool
    value: float


def misfits(loading: Loading, spec: Spec | None) -> list[Misfit]:
    largest = {
        "force": max((max(load.axial_kn, load.radial_kn) for load in loading.all_loads), default=0),
        "moment": max((load.moment_knm for load in loading.all_loads), default=0),
    }
    return [
        Misfit(quantity, largest[quantity] > most, largest[quantity])
        for quantity, (least, most) in _usual(spec).items()
        if largest[quantity] and not least <= largest[quantity] <= most
    ]


def _usual(spec: Spec | None) -> dict[str, tuple[float, float]]:
    diameter_mm = float(spec.raceway_diameter_mm or spec.outer_diameter_mm or 0) if spec else 0
    if not spec or not diameter_mm:
        return dict(USUAL_ANYWHERE)
    element_mm = float(spec.element_diameter_mm or diameter_mm / RACEWAYS_PER_ELEMENT)
    rating = float(spec.static_rating_kn or KN_PER_MM2 * diameter_mm * element_mm)
    carried = {"force": rating, "moment": rating * diameter_mm / 4000}
    return {name: (least * carried[name], most * carried[name]) for name, (least, most) in USUAL_SHARE.items()}
