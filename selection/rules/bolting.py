"""The preload that the bolts need, and the pressure that it puts under their heads."""

from dataclasses import replace
from functools import lru_cache
from math import pi
from operator import attrgetter
from typing import NamedTuple

from fleet.catalogue.spec import Spec
from fleet.makers import declared_makers, lenders, maker_named
from inspections.upkeep.rules.bolts import RINGS, coarse_diameter_mm, standard_size, tightenings
from selection.rules.fit import bolt_size
from selection.rules.judging import falls_short, static_loads
from selection.rules.loads import DEFAULT_BOLT_CLASS, WEAK_BOLT_CLASS, Loading
from selection.rules.side_working import not_checked, printed, same_for, span, those
from selection.rules.working import INFORMATION, Factor, Figure, Outcome, Step, force, moment

RULE_SOURCE = lenders.PRELOAD_RULE.catalogue_edition
# No maker prints these, in bolt diameters, for a hexagon head and its clearance hole.
_HEAD, _HOLE = Factor("dw/d", 1.4, "", "default"), Factor("dh/d", 1.1, "", "default")


class Bolts(NamedTuple):
    number: int
    diameter_mm: int
    hole_mm: float


class Preload(NamedTuple):
    lowest: Factor
    highest: Factor
    borrowed: bool


class Demand(NamedTuple):
    """The pull on all of a ring's bolts together under the worst load."""

    step: Step
    resting: bool


_RING_COLUMNS = [f"{ring}_{part}" for ring in RINGS for part in ("bolt_count", "thread", "hole_mm")]


@same_for(attrgetter("maker", "raceway_diameter_mm", "bolt_size", *_RING_COLUMNS))
def bolt_checks(spec: Spec, loading: Loading) -> list[Outcome]:
    rings = [_bolts_of(spec, ring) for ring in RINGS]
    known = list(dict.fromkeys(filter(None, rings)))
    gaps = those(no_raceway=not spec.raceway_diameter_mm, no_bolt_data=None in rings, no_loads=not loading.all_loads)
    demand = _demand(spec, loading)
    if demand is None or not known:
        return [Outcome("bolt_preload", "incomplete", reasons=gaps), not_checked("surface_pressure", *gaps)]
    bolt_class = loading.bolt_class or DEFAULT_BOLT_CLASS
    preload = max((_preload(spec.maker, bolt_class, bolts, demand, gaps) for bolts in known), key=_gravity)
    pressures = [_pressure(spec.maker, bolt_class, loading.support_material, bolts, demand, gaps) for bolts in known]
    assumed = those(
        weak_bolt_class=bolt_class == WEAK_BOLT_CLASS,
        bolt_class_assumed=not loading.bolt_class,
        bolt_size_assumed=any(bolts and not _named_size(spec, ring) for ring, bolts in zip(RINGS, rings, strict=True)),
    )
    return [replace(preload, reasons=preload.reasons + assumed), max(pressures, key=_gravity)]


def _named_size(spec: Spec, ring: str) -> str:
    return getattr(spec, f"{ring}_thread") or spec.bolt_size


def _bolts_of(spec: Spec, ring: str) -> Bolts | None:
    size = _named_size(spec, ring) or bolt_size(spec, ring)
    return _bolts(getattr(spec, f"{ring}_bolt_count"), size, float(getattr(spec, f"{ring}_hole_mm") or 0))


def _gravity(outcome: Outcome) -> tuple[int, float, float]:
    rank = {"fail": 3, "consult_maker": 2, "incomplete": 1}.get(outcome.status, 0)
    return rank, 1 / outcome.safety if outcome.safety else 0, outcome.value or 0


@lru_cache(maxsize=1000)
def _bolts(count: int | None, size: str, hole_mm: float) -> Bolts | None:
    diameter = coarse_diameter_mm(size) or coarse_diameter_mm(standard_size(size))
    return Bolts(count, diameter, hole_mm) if count and diameter else None


def _demand(spec: Spec, loading: Loading) -> Demand | None:
    if not spec.raceway_diameter_mm or not loading.all_loads:
        return None
    diameter, resting = span(spec.raceway_diameter_mm), loading.mounting == "supported"
    pull, name, load = max(
        (
            (4 * load.moment_knm / diameter.value + (-load.axial_kn if resting else load.axial_kn), name, load)
            for name, load in static_loads(loading)
        ),
        key=lambda candidate: candidate[0],
    )
    # Never below zero, or more weight would seem to need less preload than an unloaded joint.
    formula = "max(0, 4 · {Mk} / {D} − {Fa})" if resting else "4 · {Mk} / {D} + {Fa}"
    values = {"Mk": moment(load.moment_knm), "D": diameter, "Fa": force(load.axial_kn)}
    return Demand(Step("F", formula, values, force(max(pull, 0)), name), resting)


@lru_cache(maxsize=1000)
def _listed(maker: str, diameter_mm: int, bolt_class: str) -> Preload | None:
    """Gives the range of the maker's own preloads, which differ by tool, or else of all the other makers'."""
    by_maker = {name: _preloads_of(name, diameter_mm, bolt_class) for name in declared_makers()}
    rows = by_maker.get(maker) or [row for theirs in by_maker.values() for row in theirs]
    rows = sorted(rows, key=lambda row: row.value)
    return Preload(rows[0], rows[-1], not by_maker.get(maker)) if rows else None


def _preloads_of(maker: str, diameter_mm: int, bolt_class: str) -> list[Factor]:
    preloads = [
        Factor("FM", float(row.preload_kn), row.source, "maker", "force")
        for row in tightenings(maker, f"M{diameter_mm}", bolt_class)
        if row.preload_kn
    ]
    if preload_kn := maker_named(maker).selection.preloads_kn.get(bolt_class, {}).get(diameter_mm):
        preloads.append(printed("FM", preload_kn, maker, "force"))
    return preloads


def _preload(maker: str, bolt_class: str, bolts: Bolts, demand: Demand, gaps: tuple[str, ...]) -> Outcome:
    pull = demand.step.result
    needed = 2.25 * (pull.value / bolts.number + 0.08 * bolts.diameter_mm)
    values = {"F": pull, "N": Figure(bolts.number), "q": force(0.08 * bolts.diameter_mm)}
    steps = [
        demand.step,
        Step("q", "0.08 kN · ({d/mm})", {"d/mm": Figure(bolts.diameter_mm)}, values["q"]),
        Step("Ts", "2.25 · ({F} / {N} + {q})", values, force(needed), demand.step.load),
    ]
    own_rule = maker == lenders.PRELOAD_RULE.name
    remarks = gaps + those(preload_rule_borrowed=not own_rule, preload_rule_adapted=not demand.resting)
    listed = _listed(maker, bolts.diameter_mm, bolt_class)
    if listed is None:
        reasons = ("no_preload", *remarks)
        return Outcome(
            "bolt_preload", "incomplete", None, needed, None, "force", reasons, RULE_SOURCE, (), tuple(steps)
        )

    reached = listed.lowest.value
    safety = reached / needed
    steps.append(Step("S", "{FM} / {Ts}", {"FM": force(reached), "Ts": force(needed)}, Figure(safety)))
    if falls_short(safety):
        status = "fail" if own_rule and demand.resting and not listed.borrowed else "consult_maker"
    else:
        status = "incomplete" if gaps else "pass" if demand.resting else INFORMATION
    reasons = those(preload_short=falls_short(safety)) + remarks + those(preload_borrowed=listed.borrowed)
    return Outcome(
        "bolt_preload", status, safety, needed, reached, "force", reasons, RULE_SOURCE, (listed.lowest,), tuple(steps)
    )


@lru_cache(maxsize=100)
def _pressure_limits(material: str) -> dict[str, float]:
    """Gives the limit in N/mm² of each maker that prints one for this material."""
    declared = {name: maker.selection.pressure_limits for name, maker in declared_makers().items()}
    return {name: limits[material] for name, limits in declared.items() if material in limits}


def _pressure(
    maker: str, bolt_class: str, material: str, bolts: Bolts, demand: Demand, gaps: tuple[str, ...]
) -> Outcome:
    """Washers cure a high pressure, so it says nothing against the bearing."""
    limits = _pressure_limits(material)
    if not limits:
        return not_checked("surface_pressure", "no_support_material")
    listed = _listed(maker, bolts.diameter_mm, bolt_class)
    if listed is None:
        return not_checked("surface_pressure", "no_preload")
    lender = maker if maker in limits else min(limits, key=limits.__getitem__)
    limit = Factor("pG", limits[lender], maker_named(lender).maintenance_edition, "maker", "pressure")
    head = _HEAD.value * bolts.diameter_mm
    has_hole = bolts.diameter_mm <= bolts.hole_mm < head
    hole = bolts.hole_mm if has_hole else _HOLE.value * bolts.diameter_mm
    method, formula, values, clamp_kn = _clamp_force(maker, listed.highest.value, bolts, demand)
    pressure = clamp_kn * 1000 / (pi / 4 * (head**2 - hole**2))
    area = {"Fmax": force(clamp_kn), "dw": Figure(head, "length"), "dh": Figure(hole, "length")}
    too_high = falls_short(limit.value / pressure)
    remarks = those(pressure_limit_borrowed=lender != maker, preload_borrowed=listed.borrowed)
    return Outcome(
        "surface_pressure",
        INFORMATION,
        safety=limit.value / pressure,
        value=pressure,
        required=limit.value,
        quantity="pressure",
        reasons=those(washers_needed=too_high, pressure_within_limit=not (too_high or gaps)) + gaps + remarks,
        source=maker_named(method).maintenance_edition,
        factors=(listed.highest, limit, _HEAD) if has_hole else (listed.highest, limit, _HEAD, _HOLE),
        steps=(
            Step("Fmax", formula, values, force(clamp_kn)),
            Step("p", "{Fmax} / (π / 4 · (({dw})² − ({dh})²))", area, Figure(pressure, "pressure")),
        ),
    )


def _clamp_force(maker: str, preload: float, bolts: Bolts, demand: Demand) -> tuple[str, str, dict[str, Figure], float]:
    own = maker_named(maker).selection.clamp_force
    author, rule = (maker, own) if own else (lenders.CLAMP.name, lenders.CLAMP_FORCE)
    pull = demand.step.result
    known = {"FM": force(preload), "F": pull, "N": Figure(bolts.number)}
    values = {symbol: figure for symbol, figure in known.items() if f"{{{symbol}}}" in rule.formula}
    return author, rule.formula, values, rule.kilonewtons(preload, pull.value, bolts.number)
