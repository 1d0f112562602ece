"""The speeds and temperatures that a standard bearing is built for."""

from math import pi
from operator import attrgetter

from fleet.catalogue.spec import Spec
from fleet.makers import lenders, maker_named
from selection.rules.judging import falls_short
from selection.rules.loads import Drive, Loading
from selection.rules.side_working import not_checked, printed, same_for, span, those
from selection.rules.working import NOT_CHECKED, Factor, Figure, Outcome, Step

_BALL_DESIGNS = ("four_point_ball", "double_row_four_point", "double_row_ball", "flange_ball")
_ROUNDING_C = 1e-6


@same_for(attrgetter("maker", "design", "raceway_diameter_mm"))
def speed(spec: Spec, drive: Drive) -> Outcome:
    if not drive.speed_rpm:
        return not_checked("speed", "no_speed")
    if not spec.raceway_diameter_mm:
        return Outcome("speed", "incomplete", reasons=("no_raceway",))
    own_limits = maker_named(spec.maker).selection.speed_limits
    maker, limits = (spec.maker, own_limits) if own_limits else (lenders.SPEED.name, lenders.SPEED_LIMITS)
    limit = limits.balls if spec.design in _BALL_DESIGNS else limits.rollers
    diameter = span(spec.raceway_diameter_mm)
    actual = pi * diameter.value * drive.speed_rpm / 60
    values = {"D": diameter, "n": Figure(drive.speed_rpm, "rpm")}
    too_fast = falls_short(limit / actual)
    return Outcome(
        "speed",
        "consult_maker" if too_fast else "pass",
        safety=limit / actual,
        value=actual,
        required=limit,
        quantity="speed",
        reasons=those(too_fast=too_fast, speed_limit_borrowed=maker != spec.maker),
        source=maker_named(maker).catalogue_edition,
        factors=(printed("vmax", limit, maker, "speed"),),
        steps=(Step("v", "π · {D} · {n} / 60", values, Figure(actual, "speed")),),
    )


@same_for(attrgetter("maker"))
def temperature(spec: Spec, loading: Loading) -> Outcome:
    entered = {"Tlow": loading.lowest_temperature_c, "Thigh": loading.highest_temperature_c}
    given = {symbol: degrees for symbol, degrees in entered.items() if degrees is not None}
    if not given:
        return not_checked("temperature", "no_temperature")
    own_range = maker_named(spec.maker).selection.temperatures_c
    maker = spec.maker if own_range else lenders.TEMPERATURE.name
    coldest, hottest = own_range or lenders.TEMPERATURES_C
    source = maker_named(maker).maintenance_edition
    outside = those(
        too_cold=min(given.values()) < coldest - _ROUNDING_C, too_hot=max(given.values()) > hottest + _ROUNDING_C
    )
    half_known = len(given) < len(entered)
    factors = (
        *(Factor(symbol, degrees, "", "entered", "temperature") for symbol, degrees in given.items()),
        Factor("Tmin", coldest, source, "maker", "temperature"),
        Factor("Tmax", hottest, source, "maker", "temperature"),
    )
    return Outcome(
        "temperature",
        "consult_maker" if outside else NOT_CHECKED if half_known else "pass",
        reasons=outside + those(no_temperature=half_known, temperature_borrowed=maker != spec.maker),
        source=source,
        factors=factors,
    )
