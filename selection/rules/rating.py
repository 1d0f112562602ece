"""Static safety and life from load ratings, by Liebherr's method (Product Catalogue, chapters 21 and 22)."""

from dataclasses import dataclass

from fleet.catalogue.spec import ROLLER_DESIGNS, Spec
from fleet.makers import lenders, maker_named
from selection.rules.applications import factor
from selection.rules.estimates import MARGIN, fit_for, lowest_rated_alike
from selection.rules.judging import falls_short, figures, life_exponent, life_loads, required_revolutions, static_loads
from selection.rules.loads import Capacity, Loading
from selection.rules.working import NOT_CHECKED, Diagram, Factor, Figure, Outcome, Step, force

SOURCE = lenders.RATINGS.catalogue_edition
_SYMBOLS = {"static_rating_kn": "Cstat", "dynamic_rating_kn": "Cdyn"}
_BORROWED = "rating_method_borrowed"
_TWO_ROWS = ("double_row_ball", "double_row_four_point")


@dataclass(frozen=True)
class Rating:
    factor: Factor
    steps: tuple[Step, ...] = ()
    remarks: tuple[str, ...] = ()

    @property
    def estimated(self) -> bool:
        return self.factor.origin == "estimate"

    def status(self, safety: float) -> str:
        if self.estimated or _BORROWED in self.remarks:
            return "consult_maker" if falls_short(safety) else "indicative"
        return "fail" if falls_short(safety) else "pass"

    def reasons(self, safety: float, short: str) -> tuple[str, ...]:
        if not falls_short(safety):
            return self.remarks
        return ("short_on_estimate" if self.estimated else short, *self.remarks)


def known_rating(spec: Spec, capacity: Capacity, name: str) -> Rating | None:
    """Gives the rating that a user entered, or else the published one."""
    maker = maker_named(spec.maker)
    # Typing in the rating that such a maker prints does not make the formula its own.
    remarks = (_BORROWED,) if maker.selection.prints_ratings and maker.selection.method != "ratings" else ()
    if entered := getattr(capacity, name):
        return Rating(Factor(_SYMBOLS[name], entered, capacity.source, "entered", "force"), (), remarks)
    if listed := getattr(spec, name):
        if not (maker.selection.prints_ratings and spec.series):  # it was typed in with the bearing
            return Rating(Factor(_SYMBOLS[name], float(listed), "", "entered", "force"), (), remarks)
        return Rating(Factor(_SYMBOLS[name], float(listed), maker.catalogue_edition, "maker", "force"), (), remarks)
    return None


def estimated_rating(spec: Spec, name: str) -> Rating | None:
    """Gives the fitted rating or the lowest printed for such a ring, whichever is lower."""
    by_fit, alike = _fitted_rating(spec, name), lowest_rated_alike(spec, name)
    if alike is None or (by_fit and by_fit.factor.value <= getattr(alike, name)):
        return by_fit
    source = f"{maker_named(alike.maker).catalogue_edition}: {alike.designation}"
    capped = Factor(_SYMBOLS[name], float(getattr(alike, name)), source, "estimate", "force")
    return Rating(capped, (), ("estimated", "estimate_capped"))


def _fitted_rating(spec: Spec, name: str) -> Rating | None:
    fit = fit_for(spec, name)
    if fit is None:
        return None
    raceway, element = float(spec.raceway_diameter_mm or 0), float(spec.element_diameter_mm or 0)
    value = MARGIN * fit.at(raceway, element)
    values = {
        "a": Figure(fit.a),
        "D/mm": Figure(raceway),
        "b": Figure(fit.b),
        "d/mm": Figure(element),
        "c": Figure(fit.c),
    }
    step = Step(_SYMBOLS[name], f"{MARGIN} · {{a}} kN · ({{D/mm}})^{{b}} · ({{d/mm}})^{{c}}", values, force(value))
    remarks = ("estimated",) if fit.covers(raceway, element) else ("estimated", "estimate_outside_range")
    return Rating(Factor(_SYMBOLS[name], value, SOURCE, "estimate", "force"), (step,), remarks)


def radial_limit(spec: Spec) -> float:
    """The largest Fr/Fa for which the method holds. For two rows of balls the figure is ours."""
    return 0.25 if spec.design in ("four_point_ball", "flange_ball") else 0.10


def design_factor(spec: Spec) -> float:
    """Gives f1 of the static formula."""
    return 1.3 if spec.design in ROLLER_DESIGNS else 1.4 if spec.design in _TWO_ROWS else 1.0


def _missing(spec: Spec, k_rep: Factor | None) -> tuple[str, ...]:
    lacks = {"no_k_rep": k_rep is None, "no_size": not (spec.design and spec.raceway_diameter_mm)}
    return tuple(reason for reason, lacking in lacks.items() if lacking)


def _remarks(spec: Spec) -> tuple[str, ...]:
    return ("roller_formula_assumed",) if spec.design in ("roller_ball", "cross_roller") else ()


def static_by_rating(spec: Spec, loading: Loading, rating: Rating) -> Outcome:
    """P0 = Krep · f1 · (Fa + 1.93 Fr + 4 Mk/D) for balls, Krep · 1.3 · (Fa + 4 Mk/D) for rollers; safety Cstat / P0.

    The static factor of the bearing's own maker takes Krep's place where it is larger.
    """
    k_rep = factor(loading, lenders.RATINGS.name, "k_rep")
    own = factor(loading, spec.maker, maker_named(spec.maker).selection.static_factor)
    by = max(filter(None, (k_rep, own)), key=lambda candidate: candidate.value, default=None)
    missing = _missing(spec, k_rep)
    incomplete = Outcome("static", "incomplete", reasons=missing, source=SOURCE, factors=(rating.factor,))
    if by is None or "no_size" in missing:
        return incomplete
    diameter, capacity = float(spec.raceway_diameter_mm or 0) / 1000, rating.factor.value
    rollers = spec.design in ROLLER_DESIGNS
    f1, radial = design_factor(spec), 0 if rollers else 1.93
    formula = f"{{{by.symbol}}}" + " · {f1} · ({Fa} + " + ("" if rollers else "1.93 · {Fr} + ") + "4 · {Mk} / {D})"
    common = {by.symbol: Figure(by.value), "f1": Figure(f1), "D": Figure(diameter, "span")}
    steps, plotted = [], []
    for name, load in static_loads(loading):
        axial = load.axial_kn + radial * load.radial_kn
        equivalent = by.value * f1 * (axial + 4 * load.moment_knm / diameter)
        steps.append(Step("P0", formula, common | figures(load), force(equivalent), name))
        plotted.append((name, axial, load.moment_knm))
    worst = max(steps, key=lambda step: step.result.value)
    if not worst.result.value:
        return Outcome("static", "consult_maker", reasons=("radial_share",), source=SOURCE)
    safety, reach = capacity / worst.result.value, capacity / (by.value * f1)
    if missing and not falls_short(safety):  # Krep could only make it worse
        return incomplete
    steps.append(
        Step("S0", "{Cstat} / {P0}", {"Cstat": force(capacity), "P0": worst.result}, Figure(safety), worst.load)
    )
    return Outcome(
        "static",
        rating.status(safety),
        safety,
        value=safety,
        required=1,
        reasons=(*rating.reasons(safety, "static_short"), *_remarks(spec)),
        source=SOURCE,
        factors=(by, Factor("f1", f1, SOURCE), rating.factor),
        steps=(*rating.steps, *steps),
        diagram=Diagram(((0, reach * diameter / 4), (reach, 0)), tuple(plotted)),
    )


def life_by_rating(spec: Spec, loading: Loading, rating: Rating) -> Outcome:
    """Pi = Krep^0.66 · (Fa + 0.63 Fr + 2 Mk/D) for balls, Krep^0.66 · 1.4 · (Fa + 2 Mk/D) for rollers.

    P = (Σ Pi^p · Ui / Σ Ui)^(1/p), and L10 = 10⁶ · (Cdyn / P)^p revolutions.
    """
    k_rep, required = factor(loading, lenders.RATINGS.name, "k_rep"), required_revolutions(loading)
    if (missing := _missing(spec, k_rep)) or k_rep is None:
        return Outcome("life", "incomplete" if required else NOT_CHECKED, reasons=missing, source=SOURCE)
    diameter, exponent = float(spec.raceway_diameter_mm or 0) / 1000, life_exponent(spec)
    rollers = spec.design in ROLLER_DESIGNS
    scale, radial = (1.4, 0) if rollers else (1, 0.63)
    formula = "{Krep}^0.66 · " + ("1.4 · ({Fa} + " if rollers else "({Fa} + 0.63 · {Fr} + ") + "2 · {Mk} / {D})"
    common = {"Krep": Figure(k_rep.value), "D": Figure(diameter, "span")}
    steps, values, terms = [], {"p": Figure(exponent)}, []
    for number, (name, load, weight) in enumerate(life_loads(loading), 1):
        level = k_rep.value**0.66 * scale * (load.axial_kn + radial * load.radial_kn + 2 * load.moment_knm / diameter)
        steps.append(Step(f"P{number}", formula, common | figures(load), force(level), name))
        values |= {f"P{number}": force(level), f"U{number}": Figure(weight)}
        terms.append(f"{{P{number}}}^{{p}} · {{U{number}}}")
    equivalent = max(step.result.value for step in steps)
    if loading.spectrum:
        total = sum(step.weight for step in loading.spectrum)
        damage = sum(
            step.result.value**exponent * part.weight for step, part in zip(steps, loading.spectrum, strict=True)
        )
        equivalent = (damage / total) ** (1 / exponent)
        values["ΣU"] = Figure(total)
        steps.append(Step("P", f"(({' + '.join(terms)}) / {{ΣU}})^(1 / {{p}})", values, force(equivalent)))
    if not equivalent:
        return Outcome("life", "consult_maker", reasons=("radial_share",), source=SOURCE)
    life = 1e6 * (rating.factor.value / equivalent) ** exponent
    ratio = {"Cdyn": force(rating.factor.value), "P": force(equivalent), "p": Figure(exponent)}
    steps.append(Step("L10", "10⁶ · ({Cdyn} / {P})^{p}", ratio, Figure(life)))
    # As a ratio of loads, so that it compares with the other safeties.
    safety = (life / required.value) ** (1 / exponent) if required else None
    reasons = ("no_required_life", *rating.remarks) if safety is None else rating.reasons(safety, "life_short")
    status = NOT_CHECKED if safety is None else rating.status(safety)
    if required and required.origin != "entered" and "life_short" in reasons:
        # The application's figure is printed for a less cautious method, so falling short of it settles nothing.
        status, reasons = "consult_maker", ("life_short_of_application", *rating.remarks)
    return Outcome(
        "life",
        status,
        safety,
        value=life,
        required=required.value if required else None,
        reasons=(*reasons, *_remarks(spec)),
        source=SOURCE,
        factors=tuple(filter(None, (k_rep, rating.factor, required))),
        steps=(*rating.steps, *steps),
    )
