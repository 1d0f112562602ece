"""A bearing's friction under load, by each maker's formula."""

from collections.abc import Sequence
from math import exp
from typing import NamedTuple

from fleet.catalogue.makers import CHENGHUI, LIEBHERR, ROTHE_ERDE
from fleet.catalogue.spec import ROLLER_DESIGNS, Spec
from selection.rules.judging import figures
from selection.rules.loads import Load
from selection.rules.side_working import printed, those
from selection.rules.working import Factor, Figure, Step, moment

Loads = Sequence[tuple[str, Load]]
# Rothe Erde lists no double-row four-point bearing: it gets the single row's figure.
_ROTHE_ERDE_MU = {
    "flange_ball": 0.008,
    "double_row_ball": 0.004,
    "four_point_ball": 0.006,
    "double_row_four_point": 0.006,
    "roller_ball": 0.003,
    "cross_roller": 0.004,
    "three_row_roller": 0.003,
}
_TYPE_110, _TYPE_110_MU = ("280.", "281.", "282."), 0.006
_LIEBHERR = {  # μ, k, and WR in lbf/ft
    "four_point_ball": (0.003, 1.25, 125.395),
    "double_row_four_point": (0.003, 1.25, 134.303),
    "double_row_ball": (0.002, 1.25, 119.228),
    "three_row_roller": (0.0015, 1.17, 104.838),
    "roller_ball": (0.0015, 1.17, 104.838),
}
_KN_PER_M = 4.4482216152605 / 304.8  # in one lbf/ft
_FASTEST_RPM = 1000  # far past any bearing's limit; keeps Liebherr's exponential finite
_CHENGHUI_BALL = (13.11, 3, 11.34)
_CHENGHUI = {"four_point_ball": _CHENGHUI_BALL, "double_row_ball": _CHENGHUI_BALL, "cross_roller": (15.3, 3.75, 8.19)}


class Friction(NamedTuple):
    knm: float
    maker: str
    steps: tuple[Step, ...]
    factors: tuple[Factor, ...] = ()
    remarks: tuple[str, ...] = ()


def friction(spec: Spec, diameter: Figure, loads: Loads, rpm: float) -> Friction | None:
    """For the load that is hardest to turn."""
    if spec.design not in _ROTHE_ERDE_MU:
        return None
    if spec.maker == CHENGHUI and spec.design in _CHENGHUI:
        return _chenghui(spec, diameter, loads)
    general = _rothe_erde(spec, diameter, loads)
    if spec.maker == LIEBHERR and spec.design in _LIEBHERR:
        own = _liebherr(spec, diameter, loads, min(rpm, _FASTEST_RPM))
        larger = max(own.knm, general.knm)
        both = Step("Mr", "max({ML}, {MR})", {"ML": moment(own.knm), "MR": moment(general.knm)}, moment(larger))
        steps = (*own.steps, *general.steps, both)
        return Friction(larger, LIEBHERR, steps, own.factors + general.factors, ("liebherr_k_doubtful",))
    return general


def is_type_110(spec: Spec) -> bool:
    return spec.maker == ROTHE_ERDE and spec.designation.startswith(_TYPE_110)


def _hardest(loads: Loads, on_moment: float, on_axial: float, on_radial: float) -> tuple[float, str, Load]:
    sums = (
        (on_moment * load.moment_knm + on_axial * load.axial_kn + on_radial * load.radial_kn, name, load)
        for name, load in loads
    )
    return max(sums, key=lambda candidate: candidate[0])


def _rothe_erde(spec: Spec, diameter: Figure, loads: Loads) -> Friction:
    mu = _TYPE_110_MU if is_type_110(spec) else _ROTHE_ERDE_MU[spec.design]
    if spec.design in ROLLER_DESIGNS:
        on_moment, on_radial, formula = 4.1, 2.05, "{μ} / 2 · (4.1 · {Mk} + {Fa} · {D} + 2.05 · {Fr} · {D})"
    else:
        on_moment, on_radial = 4.4, 2.2 * 1.73
        formula = "{μ} / 2 · (4.4 · {Mk} + {Fa} · {D} + 2.2 · {Fr} · {D} · 1.73)"
    total, name, load = _hardest(loads, on_moment, diameter.value, on_radial * diameter.value)
    knm = mu / 2 * total
    symbol = "MR" if spec.maker == LIEBHERR and spec.design in _LIEBHERR else "Mr"
    step = Step(symbol, formula, {**figures(load), "μ": Figure(mu), "D": diameter}, moment(knm), name)
    remarks = those(friction_borrowed=spec.maker != ROTHE_ERDE, friction_scatter=True)
    return Friction(knm, ROTHE_ERDE, (step,), (printed("μ", mu, ROTHE_ERDE),), remarks)


def _chenghui(spec: Spec, diameter: Figure, loads: Loads) -> Friction:
    on_moment, on_axial, on_radial = _CHENGHUI[spec.design]
    total, name, load = _hardest(loads, on_moment, on_axial * diameter.value, on_radial * diameter.value)
    formula = f"({on_moment} · {{Mk}} / {{D}} + {on_axial} · {{Fa}} + {on_radial} · {{Fr}}) · {{D}} / 1000"
    step = Step("Mr", formula, {**figures(load), "D": diameter}, moment(total / 1000), name)
    return Friction(total / 1000, CHENGHUI, (step,), remarks=("idle_friction_left_out",))


def _liebherr(spec: Spec, diameter: Figure, loads: Loads, rpm: float) -> Friction:
    """For an ideal supporting structure, where fA is 1."""
    mu, k, specific = _LIEBHERR[spec.design]
    per_metre = specific * _KN_PER_M
    idle = per_metre * diameter.value**2
    total, name, load = _hardest(loads, 1, diameter.value / k, 1.73 * diameter.value / 2)
    knm = idle + k * mu * 0.95 * exp(0.15 * rpm) * total
    per_length = {"W": Figure(per_metre, "force"), "L": Figure(1, "span"), "D": diameter}
    values = {"ME": moment(idle), "k": Figure(k), "μL": Figure(mu), "n": Figure(rpm), "D": diameter, **figures(load)}
    formula = "{ME} + {k} · {μL} · 0.95 · e^(0.15 · {n}) · ({Mk} + 1.73 · {Fr} · {D} / 2 + {Fa} · {D} / {k})"
    steps = (Step("ME", "{W} / {L} · ({D})²", per_length, moment(idle)), Step("ML", formula, values, moment(knm), name))
    factors = (printed("W", per_metre, LIEBHERR, "force"), printed("k", k, LIEBHERR), printed("μL", mu, LIEBHERR))
    return Friction(knm, LIEBHERR, steps, factors)
