"""The speeds and temperatures that a standard bearing is built for."""

from math import pi
from operator import attrgetter

from fleet.catalogue.makers import CATALOGUE_EDITION, CHENGHUI, LIEBHERR, MAINTENANCE_EDITION, ROTHE_ERDE
from fleet.catalogue.spec import Spec
from selection.rules.judging import falls_short
from selection.rules.loads import Drive, Loading
from selection.rules.side_working import not_checked, printed, same_for, span, those
from selection.rules.working import NOT_CHECKED, Factor, Figure, Outcome, Step

LIEBHERR_SPEED = 13.1 * 0.3048  # m/s
# The low end of Chenghui's ranges. It calls them n · Dm, but its example shows that they are mm/min at the raceway.
CHENGHUI_BALL_SPEED, CHENGHUI_ROLLER_SPEED = 40_000 / 60_000, 24_000 / 60_000
_BALL_DESIGNS = ("four_point_ball", "double_row_four_point", "double_row_ball", "flange_ball")
TEMPERATURES_C = {ROTHE_ERDE: (-20, 60), LIEBHERR: (-30, 80), CHENGHUI: (-25, 75)}
_ROUNDING_C = 1e-6


@same_for(attrgetter("maker", "design", "raceway_diameter_mm"))
def speed(spec: Spec, drive: Drive) -> Outcome:
    if not drive.speed_rpm:
        return not_checked("speed", "no_speed")
    if not spec.raceway_diameter_mm:
        return Outcome("speed", "incomplete", reasons=("no_raceway",))
    if spec.maker == LIEBHERR:
        maker, limit = LIEBHERR, LIEBHERR_SPEED
    else:
        maker, limit = CHENGHUI, CHENGHUI_BALL_SPEED if spec.design in _BALL_DESIGNS else CHENGHUI_ROLLER_SPEED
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
        source=CATALOGUE_EDITION[maker],
        factors=(printed("vmax", limit, maker, "speed"),),
        steps=(Step("v", "π · {D} · {n} / 60", values, Figure(actual, "speed")),),
    )


@same_for(attrgetter("maker"))
def temperature(spec: Spec, loading: Loading) -> Outcome:
    entered = {"Tlow": loading.lowest_temperature_c, "Thigh": loading.highest_temperature_c}
    given = {symbol: degrees for symbol, degrees in entered.items() if degrees is not None}
    if not given:
        return not_checked("temperature", "no_temperature")
    maker = spec.maker if spec.maker in TEMPERATURES_C else ROTHE_ERDE
    coldest, hottest = TEMPERATURES_C[maker]
    source = MAINTENANCE_EDITION[maker]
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
