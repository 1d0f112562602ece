"""A bearing's friction under load, by each maker's formula."""

from collections.abc import Sequence
from math import exp
from typing import NamedTuple

from fleet.catalogue.spec import ROLLER_DESIGNS, Spec
from fleet.makers import lenders, maker_named
from fleet.makers.selection import CoefficientFriction, IdleAndLoadFriction, WeightedFriction
from selection.rules.judging import figures
from selection.rules.loads import Load
from selection.rules.side_working import printed, those
from selection.rules.working import Factor, Figure, Step, moment

Loads = Sequence[tuple[str, Load]]
_KN_PER_M = 4.4482216152605 / 304.8  # in one lbf/ft
_FASTEST_RPM = 1000  # far past any bearing's limit; keeps Liebherr's exponential finite


class Friction(NamedTuple):
    knm: float
    maker: str
    steps: tuple[Step, ...]
    factors: tuple[Factor, ...] = ()
    remarks: tuple[str, ...] = ()


def friction(spec: Spec, diameter: Figure, loads: Loads, rpm: float) -> Friction | None:
    """Gives the friction under the load that is hardest to turn."""
    own = maker_named(spec.maker).selection.friction
    if own and spec.design not in own.by_design:
        own = None
    if isinstance(own, WeightedFriction):
        return _by_weights(own, spec, diameter, loads)
    if isinstance(own, CoefficientFriction):
        return _by_coefficient(own, spec.maker, spec, diameter, loads, "Mr")
    if spec.design not in lenders.FRICTION_COEFFICIENTS.by_design:
        return None
    symbol = "MR" if own else "Mr"
    general = _by_coefficient(lenders.FRICTION_COEFFICIENTS, lenders.FRICTION.name, spec, diameter, loads, symbol)
    if own is None:
        return general
    # This form can give far less than the others, so the larger of the two results counts.
    makers = _by_idle_and_load(own, spec, diameter, loads, min(rpm, _FASTEST_RPM))
    larger = max(makers.knm, general.knm)
    both = Step("Mr", "max({ML}, {MR})", {"ML": moment(makers.knm), "MR": moment(general.knm)}, moment(larger))
    steps = (*makers.steps, *general.steps, both)
    return Friction(larger, spec.maker, steps, makers.factors + general.factors, own.remarks)


def is_type_110(spec: Spec) -> bool:
    """Whether the bearing is of a series with its own friction coefficient, as Rothe Erde's type 110 is."""
    rule = maker_named(spec.maker).selection.friction
    return isinstance(rule, CoefficientFriction) and spec.designation.startswith(rule.special_prefixes)


def _hardest(loads: Loads, on_moment: float, on_axial: float, on_radial: float) -> tuple[float, str, Load]:
    sums = (
        (on_moment * load.moment_knm + on_axial * load.axial_kn + on_radial * load.radial_kn, name, load)
        for name, load in loads
    )
    return max(sums, key=lambda candidate: candidate[0])


def _by_coefficient(
    rule: CoefficientFriction, author: str, spec: Spec, diameter: Figure, loads: Loads, symbol: str
) -> Friction:
    mu = rule.special_mu if author == spec.maker and is_type_110(spec) else rule.by_design[spec.design]
    if spec.design in ROLLER_DESIGNS:
        on_moment, on_radial, formula = 4.1, 2.05, "{μ} / 2 · (4.1 · {Mk} + {Fa} · {D} + 2.05 · {Fr} · {D})"
    else:
        on_moment, on_radial = 4.4, 2.2 * 1.73
        formula = "{μ} / 2 · (4.4 · {Mk} + {Fa} · {D} + 2.2 · {Fr} · {D} · 1.73)"
    total, name, load = _hardest(loads, on_moment, diameter.value, on_radial * diameter.value)
    knm = mu / 2 * total
    step = Step(symbol, formula, {**figures(load), "μ": Figure(mu), "D": diameter}, moment(knm), name)
    remarks = those(friction_borrowed=spec.maker != author) + rule.remarks
    return Friction(knm, author, (step,), (printed("μ", mu, author),), remarks)


def _by_weights(rule: WeightedFriction, spec: Spec, diameter: Figure, loads: Loads) -> Friction:
    on_moment, on_axial, on_radial = rule.by_design[spec.design]
    total, name, load = _hardest(loads, on_moment, on_axial * diameter.value, on_radial * diameter.value)
    formula = f"({on_moment} · {{Mk}} / {{D}} + {on_axial} · {{Fa}} + {on_radial} · {{Fr}}) · {{D}} / 1000"
    step = Step("Mr", formula, {**figures(load), "D": diameter}, moment(total / 1000), name)
    return Friction(total / 1000, spec.maker, (step,), remarks=rule.remarks)


def _by_idle_and_load(rule: IdleAndLoadFriction, spec: Spec, diameter: Figure, loads: Loads, rpm: float) -> Friction:
    """It assumes an ideal supporting structure, where fA is 1."""
    mu, k, specific = rule.by_design[spec.design]
    per_metre = specific * _KN_PER_M
    idle = per_metre * diameter.value**2
    total, name, load = _hardest(loads, 1, diameter.value / k, 1.73 * diameter.value / 2)
    knm = idle + k * mu * 0.95 * exp(0.15 * rpm) * total
    per_length = {"W": Figure(per_metre, "force"), "L": Figure(1, "span"), "D": diameter}
    values = {"ME": moment(idle), "k": Figure(k), "μL": Figure(mu), "n": Figure(rpm), "D": diameter, **figures(load)}
    formula = "{ME} + {k} · {μL} · 0.95 · e^(0.15 · {n}) · ({Mk} + 1.73 · {Fr} · {D} / 2 + {Fa} · {D} / {k})"
    steps = (Step("ME", "{W} / {L} · ({D})²", per_length, moment(idle)), Step("ML", formula, values, moment(knm), name))
    factors = (printed("W", per_metre, spec.maker, "force"), printed("k", k, spec.maker), printed("μL", mu, spec.maker))
    return Friction(knm, spec.maker, steps, factors)
