"""What fits in a bearing's place, checked on the machine's loads and ranked."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from math import inf

from fleet.catalogue.rows import all_specs
from fleet.catalogue.spec import Spec
from selection.rules.check import DYNAMIC, NOTHING_ENTERED, STATIC, check
from selection.rules.fit import DROP_IN, Fit, fit
from selection.rules.loads import Capacity, Loading
from selection.rules.working import VERDICTS, Result
from selection.rules.yardstick import WEAKER, Comparison, compare

Capacities = Mapping[tuple[str, str], Capacity]  # by maker and designation


@dataclass(frozen=True)
class Option:
    spec: Spec
    rated: Spec  # with the ratings from a data sheet, where one was entered
    result: Result | None  # None without loads
    fit: Fit | None = None  # None for the bearing that is to be replaced
    life_ratio: float | None = None  # over that bearing's life, where the two compare
    comparison: Comparison | None = None  # of its geometry with that bearing's


def replacements(
    spec: Spec, loading: Loading | None = None, capacities: Capacities | None = None, *, preloaded: bool = False
) -> tuple[Option, list[Option]]:
    """The bearing itself, and the other catalogue rows that fit, best first."""

    def option(ring: Spec) -> Option:
        capacity = (capacities or {}).get((ring.maker, ring.designation), NOTHING_ENTERED)
        return Option(ring, _rated(ring, capacity), check(ring, loading, capacity) if loading else None)

    installed, found = option(spec), []
    for row in all_specs():
        if (row.maker, row.designation) != (spec.maker, spec.designation) and fit(spec, row):
            candidate = option(row)
            found.append(
                replace(
                    candidate,
                    fit=fit(installed.rated, candidate.rated, preloaded=preloaded),
                    life_ratio=_life_ratio(installed, candidate),
                    comparison=compare(spec, row),
                )
            )
    return installed, sorted(found, key=_rank)


def _rated(spec: Spec, capacity: Capacity) -> Spec:
    def rating(name: str) -> Decimal | None:
        entered = getattr(capacity, name)
        return Decimal(str(entered)) if entered else getattr(spec, name)

    return replace(spec, static_rating_kn=rating(STATIC), dynamic_rating_kn=rating(DYNAMIC))


def _life_basis(option: Option) -> str:
    life = option.result.outcome("life") if option.result else None
    if life is None or not life.value:
        return ""
    rating = next((factor for factor in life.factors if factor.symbol == "Cdyn"), None)
    if rating is None:
        return f"curve of {option.spec.maker}"
    if rating.origin != "estimate":
        return "rating"
    return "capped estimate" if "estimate_capped" in life.reasons else "estimate"


def _life_ratio(installed: Option, candidate: Option) -> float | None:
    """An estimate carries a margin that alone halves the life, so it only compares with another estimate."""
    old, new = (option.result.life_revolutions if option.result else None for option in (installed, candidate))
    return new / old if old and new and _life_basis(installed) == _life_basis(candidate) else None


def _rank(option: Option) -> tuple[object, ...]:
    result, found = option.result, option.fit
    assert found
    weaker = option.comparison is not None and option.comparison.strength == WEAKER
    return (
        result is not None and result.verdict == "fail",
        result is not None and "short_on_estimate" in result.reasons,
        bool(found.warnings) or weaker,
        found.kind != DROP_IN,
        "gear" in found.differences,
        len(found.differences) + len(found.other_fixing),
        VERDICTS.index(result.verdict) if result else 0,
        weaker,
        len(found.warnings),
        float(option.spec.weight_kg or inf),
    )
