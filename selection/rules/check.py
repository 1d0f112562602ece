"""One bearing against one machine's loads. Every maker reserves the binding selection: this one is preliminary."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from math import inf

from fleet.catalogue.spec import Spec
from fleet.makers import maker_named
from selection.rules import limit_curve, rating
from selection.rules.applications import needs_special_criteria
from selection.rules.judging import TOLERANCE, falls_short, life_loads, required_revolutions
from selection.rules.loads import Capacity, Loading
from selection.rules.side_checks import deciding_checks, side_checks
from selection.rules.working import INFORMATION, NOT_CHECKED, STATIC_ONLY, VERDICTS, Outcome, Result

NOTHING_ENTERED = Capacity()
STATIC, DYNAMIC = "static_rating_kn", "dynamic_rating_kn"


def check(spec: Spec, loading: Loading, capacity: Capacity = NOTHING_ENTERED) -> Result:
    if not loading.all_loads:
        return Result("incomplete", "none", "inputs", (Outcome("inputs", "incomplete", reasons=("no_loads",)),))
    method, outcomes = _raceway(spec, loading, capacity)
    return _result(method, [*outcomes, *side_checks(spec, loading)])


def screen(
    specs: Iterable[Spec], loading: Loading, capacities: Mapping[tuple[str, str], Capacity]
) -> Iterator[tuple[Spec, Result]]:
    """The verdicts of `check` for many bearings, without the working.

    Types that differ only in gear and bolts share their raceway's checks, and one that fails those is spared the rest.
    """
    raceways: dict[tuple, tuple[str, list[Outcome]]] = {}
    for spec in specs:
        capacity = capacities.get((spec.maker, spec.designation), NOTHING_ENTERED)
        if capacity is not NOTHING_ENTERED or not loading.all_loads:
            yield spec, check(spec, loading, capacity)
            continue
        size = (spec.maker, spec.design, spec.raceway_diameter_mm, spec.element_diameter_mm)
        alike = (*size, spec.static_rating_kn, spec.dynamic_rating_kn)
        if alike not in raceways:
            method, worked = _raceway(spec, loading, capacity)
            raceways[alike] = (
                method,
                [replace(outcome, steps=(), diagram=None) if outcome.steps else outcome for outcome in worked],
            )
        method, outcomes = raceways[alike]
        fails = any(outcome.status == "fail" for outcome in outcomes)
        yield spec, _result(method, outcomes if fails else [*outcomes, *deciding_checks(spec, loading)])


def _raceway(spec: Spec, loading: Loading, capacity: Capacity) -> tuple[str, list[Outcome]]:
    method, static = _static(spec, loading, capacity)
    life, bolts = _life(spec, loading, capacity, method), limit_curve.bolts_by_curve(spec, loading, capacity)
    return method, [static, life, bolts, *_validity(spec, loading, method)]


def _result(method: str, outcomes: list[Outcome]) -> Result:
    deciding = [outcome for outcome in outcomes if outcome.status in VERDICTS]
    worst = max(deciding, key=lambda outcome: (VERDICTS.index(outcome.status), -(outcome.safety or inf)))
    return Result(worst.status, method, worst.check, tuple(outcomes))


def _selects_by_ratings(spec: Spec) -> bool:
    return maker_named(spec.maker).selection.method == "ratings"


def _static(spec: Spec, loading: Loading, capacity: Capacity) -> tuple[str, Outcome]:
    """When both a rating and a curve are known, the maker's own method decides which is used."""
    known = rating.known_rating(spec, capacity, STATIC)
    if capacity.static_curve and not (known and _selects_by_ratings(spec)):
        return "curve", limit_curve.static_by_curve(spec, loading, capacity)
    if rated := known or rating.estimated_rating(spec, STATIC):
        return "rating" if known else "estimate", rating.static_by_rating(spec, loading, rated)
    return "none", Outcome("static", "incomplete", reasons=("no_capacity",))


def _life(spec: Spec, loading: Loading, capacity: Capacity, method: str) -> Outcome:
    """A life that is required but cannot be worked out is incomplete. One that is not judged says so."""
    life, required = _worked_life(spec, loading, capacity, method), required_revolutions(loading)
    asked_for = required is not None and required.origin == "entered"
    if life.status == "indicative" and method == "curve" and not asked_for:
        # Both the formula and the requirement are borrowed: they can raise a doubt, but the maker's curve decides.
        return replace(life, status=INFORMATION)
    if asked_for and life.status == "pass" and life.value is None:
        # A dynamic load factor covers an application's usual duty. It says nothing of the user's own revolutions.
        known = rating.known_rating(spec, capacity, DYNAMIC)
        return rating.life_by_rating(spec, loading, known) if known else _lacking(life)
    if life.status != NOT_CHECKED:
        return life
    exempt = method == "curve" and maker_named(spec.maker).selection.is_static_only(spec)
    matters = required and not exempt and (life_loads(loading) or _short_lived_at_peak(spec, loading, capacity, method))
    if asked_for or matters:
        return _lacking(life)
    return replace(life, reasons=(*life.reasons, STATIC_ONLY))


def _lacking(life: Outcome) -> Outcome:
    return replace(life, status="incomplete", safety=None, reasons=(*life.reasons, "life_required"))


def _short_lived_at_peak(spec: Spec, loading: Loading, capacity: Capacity, method: str) -> bool:
    """Leaving out the working case must not hide a short life, so the other cases stand in for it to raise a doubt."""
    as_working = replace(loading, cases=tuple(replace(case, kind="working") for case in loading.cases))
    safety = _worked_life(spec, as_working, capacity, method).safety
    return safety is not None and falls_short(safety)


def _worked_life(spec: Spec, loading: Loading, capacity: Capacity, method: str) -> Outcome:
    if not life_loads(loading):
        return Outcome("life", NOT_CHECKED, reasons=("no_life_loads",))
    known = rating.known_rating(spec, capacity, DYNAMIC)
    if capacity.life_curve or method == "curve":
        by_curve = limit_curve.life_by_curve(spec, loading, capacity)
        if by_curve.steps or not known:
            return by_curve
    if rated := known or (rating.estimated_rating(spec, DYNAMIC) if method == "estimate" else None):
        return rating.life_by_rating(spec, loading, rated)
    return Outcome("life", "incomplete" if loading.spectrum else NOT_CHECKED, reasons=("no_dynamic_rating",))


def _validity(spec: Spec, loading: Loading, method: str) -> list[Outcome]:
    limits = [] if method in ("curve", "none") else [rating.radial_limit(spec)]
    if not _selects_by_ratings(spec) or method == "curve":
        limits.append(limit_curve.radial_limit(spec) or inf)
    share = min(limits, default=inf)
    outside = {
        loading.mounting: loading.mounting != "supported",
        "special_criteria": needs_special_criteria(loading.application, spec.maker),
        "radial_share": share < inf
        and any(load.radial_kn > share * load.axial_kn * (1 + TOLERANCE) for load in loading.all_loads),
    }
    outcomes = []
    if reasons := tuple(reason for reason, applies in outside.items() if applies):
        limit = share if "radial_share" in reasons else None
        outcomes.append(Outcome("method", "consult_maker", required=limit, reasons=reasons))
    if all(case.kind == "working" for case in loading.cases):
        outcomes.append(Outcome("inputs", "incomplete", reasons=("no_peak_case",)))
    return outcomes


@dataclass(frozen=True)
class LifeInUse:
    hours: float | None = None
    years: float | None = None
    share_used: float | None = None


def life_in_use(revolutions: float | None, loading: Loading, hours_run: float | None = None) -> LifeInUse:
    """A life in revolutions at this machine's use. `hours_run` is what the bearing has done since it was installed."""
    if not revolutions or not loading.revolutions_per_hour:
        return LifeInUse()
    hours = revolutions / loading.revolutions_per_hour
    years = hours / loading.hours_per_year if loading.hours_per_year else None
    return LifeInUse(hours, years, None if hours_run is None else hours_run / hours)
