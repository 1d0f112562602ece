"""The terms in which a maker declares how its bearings are selected. The arithmetic is in selection/rules."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from fleet.catalogue.spec import Spec

Material = Literal["s235", "s355", "c45n", "42crmo4", "gg25", "gjs400"]  # of the support


class LoadWeights(NamedTuple):
    """How a load is plotted against a limit curve: Fa' = scale · Fa + radial · Fr, and Mk' = scale · Mk."""

    scale: float
    radial: float
    name: str = ""


_FOUR_POINT = (LoadWeights(1, 5.046, " (60°)"), LoadWeights(1.225, 2.676, " (45°)"))
# Several makers print these same weights.
CONTACT_ANGLE_WEIGHTS = {
    "four_point_ball": _FOUR_POINT,
    "flange_ball": _FOUR_POINT,
    "cross_roller": (LoadWeights(1, 2.05),),
}


class SpeedLimits(NamedTuple):
    """In m/s at the raceway."""

    balls: float
    rollers: float


class ClampForce(NamedTuple):
    """The largest force under a bolt's head."""

    formula: str  # as shown, in FM (the preload), F (the pull on the ring) and N (the number of bolts)
    kilonewtons: Callable[[float, float, int], float]  # takes FM, F and N


@dataclass(frozen=True)
class CoefficientFriction:
    """Rothe Erde's form: one coefficient μ for each design, and another for a special series."""

    by_design: Mapping[str, float]
    special_prefixes: tuple[str, ...] = ()
    special_mu: float = 0
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class WeightedFriction:
    """Chenghui's form: each design has weights for the moment, the axial force and the radial force."""

    by_design: Mapping[str, tuple[float, float, float]]
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True)
class IdleAndLoadFriction:
    """Liebherr's form: each design has μ, k, and the idle friction WR in lbf/ft."""

    by_design: Mapping[str, tuple[float, float, float]]
    remarks: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Selection:
    """The factors for each application are in load-factors.csv. lenders.py says who fills a gap here."""

    method: Literal["curves", "ratings"] = "curves"
    prints_ratings: bool = False  # for a maker that selects by curves, they can only give `indicative`
    ratings_can_be_estimated: bool = False
    static_factor: Literal["f_stat", "k_rep"] = "f_stat"
    load_weights: Mapping[str, tuple[LoadWeights, ...]] = field(default_factory=dict)  # by design
    radial_share: float = 0.10  # the largest Fr/Fa for which its curves hold; the default is ours
    designs_for_any_radial_load: frozenset[str] = frozenset()
    life_by_curve: Literal["revolutions", "dynamic_load"] | None = None
    is_static_only: Callable[[Spec], bool] = lambda spec: False  # such a type has no load factor and no life curve
    is_centred: Callable[[Spec], bool] = lambda spec: False  # it has centring diameters, and little or no clearance
    speed_limits: SpeedLimits | None = None
    temperatures_c: tuple[int, int] | None = None
    friction: CoefficientFriction | WeightedFriction | IdleAndLoadFriction | None = None
    pressure_limits: Mapping[str, float] = field(default_factory=dict)  # under a bolt head, in N/mm² by material
    clamp_force: ClampForce | None = None
    preloads_kn: Mapping[str, Mapping[int, int]] = field(default_factory=dict)  # beyond bolts.csv, by class and size
