"""Static safety, life and bolts against entered limit curves, by each maker's own formulas."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named
from selection.rules.applications import factor
from selection.rules.curves import ray_ratio
from selection.rules.judging import falls_short, figures, life_exponent, life_loads, required_revolutions, static_loads
from selection.rules.loads import WEAK_BOLT_CLASS, Capacity, Curve, Load, Loading
from selection.rules.working import NOT_CHECKED, Diagram, Factor, Figure, Outcome, Step, force, moment

CURVE_REVOLUTIONS = 30_000


class Combination(NamedTuple):
    """Fa' = (scale · Fa + radial · Fr) · f, and Mk' = scale · Mk · f."""

    scale: float = 1
    radial: float = 0
    name: str = ""

    def reference(self, load: Load, times: float) -> tuple[float, float]:
        return (self.scale * load.axial_kn + self.radial * load.radial_kn) * times, self.scale * load.moment_knm * times

    def steps(self, load: Load, by: Factor | None, name: str) -> list[Step]:
        scale = f"{self.scale} · " if self.scale != 1 else ""
        axial = f"({scale}{{Fa}} + {self.radial} · {{Fr}})" if self.radial else "{Fa}"
        times = f" · {{{by.symbol}}}" if by else ""
        values = figures(load) | ({by.symbol: Figure(by.value)} if by else {})
        fa, mk = self.reference(load, by.value if by else 1)
        return [
            Step(f"Fa′{self.name}", axial + times, values, force(fa), name),
            Step(f"Mk′{self.name}", f"{scale}{{Mk}}{times}", values, moment(mk), name),
        ]


_PLAIN = (Combination(),)


def combinations(spec: Spec) -> tuple[Combination, ...]:
    """Gives the ways to plot a load against this bearing's curve. Where there are two, either may pass."""
    declared = maker_named(spec.maker).selection.load_weights.get(spec.design, ())
    return tuple(Combination(*weights) for weights in declared) or _PLAIN


def radial_limit(spec: Spec) -> float | None:
    """Gives the largest Fr/Fa for which the curve holds, or None if the maker's method covers any radial load."""
    rules = maker_named(spec.maker).selection
    return None if spec.design in rules.designs_for_any_radial_load else rules.radial_share


@dataclass(frozen=True)
class Reading:
    """One load against a curve."""

    ratio: float | None
    steps: list[Step]
    plotted: tuple[str, float, float]


def _read(
    curve: Curve, ways: tuple[Combination, ...], name: str, load: Load, by: Factor | None, symbol: str
) -> Reading:
    points = [way.reference(load, by.value if by else 1) for way in ways]
    ratios = [ray_ratio(curve, *point) for point in points]
    best = max(range(len(ways)), key=lambda index: ratios[index] or 0)
    (axial, tilt), ratio = points[best], ratios[best]
    steps = [step for way in ways for step in way.steps(load, by, name)]
    # The combination that missed the curve might have passed.
    if ratio is None or (None in ratios and falls_short(ratio)):
        return Reading(None, steps, (name, axial, tilt))
    letters, figure, size = ("Mk", moment, tilt) if tilt else ("Fa", force, axial)
    on_curve, plotted = f"{letters}0", f"{letters}′{ways[best].name}"
    values = {on_curve: figure(size * ratio), plotted: figure(size)}
    steps.append(Step(symbol, f"{{{on_curve}}} / {{{plotted}}}", values, Figure(ratio), name))
    return Reading(ratio, steps, (name, axial, tilt))


def _worst_of(check: str, curve: Curve, readings: list[Reading], source: str, *factors: Factor | None) -> Outcome:
    reasons: tuple[str, ...]
    lowest = min((reading.ratio for reading in readings if reading.ratio is not None), default=None)
    if lowest is not None and falls_short(lowest):
        status, reasons = "fail", (f"{check}_short",)
    elif any(reading.ratio is None for reading in readings):
        status, reasons, lowest = "incomplete", ("off_the_curve",), None
    else:
        status, reasons = "pass", ()
    return Outcome(
        check,
        status,
        lowest,
        reasons=reasons,
        source=source,
        factors=tuple(filter(None, factors)),
        steps=tuple(step for reading in readings for step in reading.steps),
        diagram=Diagram(curve, tuple(reading.plotted for reading in readings)),
    )


def static_by_curve(spec: Spec, loading: Loading, capacity: Capacity) -> Outcome:
    maker = maker_named(spec.maker)
    source = maker.catalogue_edition
    by = factor(loading, spec.maker, maker.selection.static_factor)
    if maker.selection.is_static_only(spec) and "f_stat" not in loading.factors:
        by = Factor("fstat", 1, source)
    curve, ways = capacity.static_curve, combinations(spec)
    readings = [_read(curve, ways, name, load, by, "S0") for name, load in static_loads(loading)]
    outcome = _worst_of("static", curve, readings, source, by)
    if by is None and outcome.status != "fail":  # no factor is below 1, so what fails without one fails
        return replace(outcome, status="incomplete", safety=None, reasons=("no_f_stat",))
    return replace(outcome, value=outcome.safety, required=1)


def bolts_by_curve(spec: Spec, loading: Loading, capacity: Capacity) -> Outcome:
    """Bolts are compared without factors."""
    if not capacity.bolt_curve:
        return Outcome("bolt_curve", NOT_CHECKED, reasons=("no_bolt_curve",))
    readings = [_read(capacity.bolt_curve, _PLAIN, name, load, None, "SB") for name, load in static_loads(loading)]
    outcome = _worst_of("bolt_curve", capacity.bolt_curve, readings, maker_named(spec.maker).catalogue_edition)
    if outcome.status == "pass" and loading.bolt_class == WEAK_BOLT_CLASS:
        outcome = replace(outcome, status="consult_maker", reasons=("weak_bolt_class",))
    return replace(outcome, value=outcome.safety, required=1)


def life_by_curve(spec: Spec, loading: Loading, capacity: Capacity) -> Outcome:
    rules = maker_named(spec.maker).selection
    if rules.life_by_curve == "dynamic_load":
        return _dynamic_load(spec, loading, capacity)
    if rules.life_by_curve is None or rules.is_static_only(spec):
        return Outcome("life", NOT_CHECKED, reasons=("no_life_method",))
    return _life_in_revolutions(spec, loading, capacity)


def _dynamic_load(spec: Spec, loading: Loading, capacity: Capacity) -> Outcome:
    """The working loads times fdyn are held against a curve, which gives no revolutions."""
    by, curve = factor(loading, spec.maker, "f_dyn"), capacity.life_curve or capacity.static_curve
    if by is None:
        return Outcome("life", NOT_CHECKED, reasons=("no_f_dyn",))
    readings = [_read(curve, _PLAIN, name, load, by, "Sdyn") for name, load, _weight in life_loads(loading)]
    outcome = _worst_of("life", curve, readings, maker_named(spec.maker).catalogue_edition, by)
    return replace(outcome, reasons=(*outcome.reasons, "no_revolutions_from_curve"))


def _life_in_revolutions(spec: Spec, loading: Loading, capacity: Capacity) -> Outcome:
    """G = fL^p · 30,000, with fL the ratio to the life curve. A spectrum combines as ΣU / Σ (Ui / Gi)."""
    exponent, required = life_exponent(spec), required_revolutions(loading)
    by = None if loading.spectrum or "revolutions" in loading.factors else factor(loading, spec.maker, "f_life")
    if not capacity.life_curve:
        return Outcome("life", "incomplete" if by or required else NOT_CHECKED, reasons=("no_life_curve",))
    loads, ways = life_loads(loading), combinations(spec)
    readings = [_read(capacity.life_curve, ways, name, load, None, "fL") for name, load, _weight in loads]
    outcome = _worst_of("life", capacity.life_curve, readings, maker_named(spec.maker).catalogue_edition, by, required)
    ratios = [reading.ratio for reading in readings if reading.ratio is not None]
    if len(ratios) < len(readings):
        status = "incomplete" if by or required else NOT_CHECKED
        return replace(outcome, status=status, safety=None, reasons=("off_the_curve",))

    steps: list[Step] = []
    values: dict[str, Figure] = {}
    terms = []
    lives = [ratio**exponent * CURVE_REVOLUTIONS for ratio in ratios]
    for number, ((name, _load, weight), reading, life) in enumerate(zip(loads, readings, lives, strict=True), 1):
        power = {"fL": Figure(reading.ratio or 0), "p": Figure(exponent)}
        steps += [*reading.steps, Step(f"G{number}", "{fL}^{p} · 30 000", power, Figure(life), name)]
        values |= {f"G{number}": Figure(life), f"U{number}": Figure(weight)}
        terms.append(f"{{U{number}}} / {{G{number}}}")
    life = min(lives)
    if loading.spectrum:
        total = sum(step.weight for step in loading.spectrum)
        life = total / sum(step.weight / step_life for step, step_life in zip(loading.spectrum, lives, strict=True))
        steps.append(Step("G", f"{{ΣU}} / ({' + '.join(terms)})", values | {"ΣU": Figure(total)}, Figure(life)))

    needed = by.value**exponent * CURVE_REVOLUTIONS if by else required.value if required else None
    outcome = replace(outcome, value=life, required=needed, steps=tuple(steps))
    if needed is None:
        return replace(outcome, status=NOT_CHECKED, safety=None, reasons=("no_required_life",))
    safety = (life / needed) ** (1 / exponent)
    short = falls_short(safety)
    return replace(outcome, status="fail" if short else "pass", safety=safety, reasons=("life_short",) if short else ())
