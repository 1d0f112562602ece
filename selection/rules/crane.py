"""A crane's load cases from its weights, as in Rothe Erde's and Chenghui's examples. In kN and m.

Fa = Q + A + O + G and Mk = Q·l + A·a + W·r − O·o − G·g, with O and G behind the slewing axis.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from selection.rules.loads import LoadCase

TEST_LOAD = 1.25
GRAVITY = 9.80665
WEIGHT_UNITS = ("force", "tonnes", "mass")


@dataclass(frozen=True)
class Reach:
    load_kn: float  # Q
    load_radius_m: float  # l
    boom_radius_m: float  # a


@dataclass(frozen=True)
class Crane:
    """It is stored: add fields with defaults, and never rename one."""

    largest: Reach
    smallest: Reach | None = None
    boom_kn: float = 0  # A
    structure_kn: float = 0  # O
    structure_radius_m: float = 0  # o
    counterweight_kn: float = 0  # G
    counterweight_radius_m: float = 0  # g
    wind_kn: float = 0  # W
    wind_height_m: float = 0  # r
    weights_in: str = "force"  # how the weights were typed, so that they are shown the same way again


def crane_from(data: Mapping[str, Any] | None) -> Crane | None:
    if not data:
        return None
    reaches: dict[str, Any] = {end: Reach(**data[end]) for end in ("largest", "smallest") if data.get(end)}
    return Crane(**{**data, **reaches})


def load_cases(crane: Crane) -> list[LoadCase]:
    """Named by code. The wind cases are `extreme`, since Rothe Erde judges life without wind.

    The makers' examples give the wind a moment but no radial force.
    """
    own_weight = crane.boom_kn + crane.structure_kn + crane.counterweight_kn
    behind = crane.structure_kn * crane.structure_radius_m + crane.counterweight_kn * crane.counterweight_radius_m
    wind = crane.wind_kn * crane.wind_height_m

    def case(name: str, kind: str, reach: Reach, load_factor: float, wind_knm: float = 0) -> LoadCase:
        load = load_factor * reach.load_kn
        moment = load * reach.load_radius_m + crane.boom_kn * reach.boom_radius_m - behind
        # The ring carries a backward moment like a forward one, and the wind may blow either way.
        return LoadCase(load + own_weight, 0, round(abs(moment) + wind_knm, 6), kind, name)

    cases = []
    for end, reach in (("largest", crane.largest), ("smallest", crane.smallest)):
        if reach is None:
            continue
        if wind:
            cases.append(case(f"wind_{end}", "extreme", reach, 1, wind))
        cases += [case(f"test_{end}", "test", reach, TEST_LOAD), case(f"working_{end}", "working", reach, 1)]
    if own_weight:
        cases.append(case("backward", "extreme", crane.smallest or crane.largest, 0, wind))
    return cases
