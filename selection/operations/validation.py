"""What loads and data sheets must satisfy. Refusals are keyed by paths such as `cases.0.axial_kn`."""

from collections.abc import Iterator
from dataclasses import replace
from math import atan2, isfinite
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from fleet.catalogue.spec import Spec
from selection.models.loads import ToothForces
from selection.rules.applications import applications
from selection.rules.curves import doubles_back_at
from selection.rules.loads import CASE_KINDS, FACTORS, MOUNTINGS, Capacity, Curve, Load, LoadCase, Loading, SpectrumStep
from selection.rules.plausibility import misfits
from selection.words.side_labels import BOLT_CLASSES, SUPPORT_MATERIALS
from slewlog.units import IMPERIAL, METRIC, unit

MOST_CASES, MOST_STEPS, MOST_POINTS = 30, 100, 100
LONGEST_NAME, LONGEST_SOURCE = 100, 300
SMALLEST_LOAD, LARGEST_LOAD = 0.001, 100_000_000
SHARE_SLACK = 0.1001  # three thirds typed as 33.3
CURVES = ("static_curve", "life_curve", "bolt_curve")
RATINGS = ("static_rating_kn", "dynamic_rating_kn")
TOOTH_FORCES = ("tooth_force_normal_kn", "tooth_force_max_kn")
LOAD_UNITS = {"axial_kn": "kN", "radial_kn": "kN", "moment_knm": "kNm"}
# By name: the least, the most, and the unit.
RANGES: dict[str, tuple[float, float, str]] = {
    **dict.fromkeys(("k_rep", "f_stat", "f_life", "f_dyn"), (1, 20, "")),
    **dict.fromkeys(RATINGS, (1, 10_000_000, "kN")),
    **dict.fromkeys(TOOTH_FORCES, (0.1, 10_000, "kN")),
    **dict.fromkeys(("torque_knm", "peak_torque_knm"), (0.001, 1_000_000, "kNm")),
    **dict.fromkeys(("lowest_temperature_c", "highest_temperature_c"), (-100, 500, "°C")),
    "revolutions": (0.001, 10**12, ""),
    "share": (0.001, 100, "%"),
    "revolutions_per_hour": (0.001, 60_000, ""),
    "hours_per_year": (0.1, 8784, "h"),
    "speed_rpm": (0.0001, 1000, "rpm"),
    "pinions": (1, 50, ""),
    "pinion_teeth": (5, 200, ""),
    "efficiency": (0.05, 1, ""),
    "inertia_kgm2": (0.001, 10**13, "kg·m²"),
    "run_up_s": (0.01, 3600, "s"),
}
USE = ("revolutions_per_hour", "hours_per_year", "lowest_temperature_c", "highest_temperature_c")

Faults = Iterator[tuple[str, str]]


def validate_loading(loading: Loading) -> None:
    _refuse([*_case_faults(loading), *_spectrum_faults(loading.spectrum), *_setting_faults(loading)])


def validate_capacity(capacity: Capacity, *, may_be_empty: bool = False) -> Capacity:
    """Returns it with every curve running from the moment axis to the axial one, as the checks need."""
    faults = [(name, fault) for name in CURVES if (fault := curve_fault(getattr(capacity, name)))]
    for name in RATINGS:
        faults += _range_faults(name, getattr(capacity, name))
    if not faults and not may_be_empty and not any(getattr(capacity, name) for name in (*CURVES, *RATINGS)):
        faults.append(("static_curve", _("Enter at least one curve or rating.")))
    if not 0 < len(capacity.source.strip()) <= LONGEST_SOURCE:
        faults.append(("source", _("Give the source, in at most %s characters.") % LONGEST_SOURCE))
    _refuse(faults)
    curves: dict[str, Any] = {name: in_order(getattr(capacity, name)) for name in CURVES}
    return replace(capacity, **curves)


def validate_tooth_forces(forces: ToothForces, spec: Spec) -> None:
    faults = [fault for name, force in vars(forces).items() for fault in _range_faults(name, force)]
    normal, most = forces.tooth_force_normal_kn, forces.tooth_force_max_kn
    if spec.gear == "none":
        faults += [(name, _("This bearing has no gear.")) for name, force in vars(forces).items() if force]
    if not faults and normal and most and most < normal:
        faults.append(("tooth_force_max_kn", _("This is below the normal tooth force.")))
    _refuse(faults)


def tooth_force_doubts(forces: ToothForces, spec: Spec | None, units: str = METRIC) -> list[str]:
    """Asks about a force that is far above the catalogue's, since it takes that one's place."""
    question, show = (
        _("A tooth force of %(entered)s is far above the catalogue's %(printed)s."),
        unit("force", units).show,
    )
    return [
        question % {"entered": show(force), "printed": show(printed)}
        for name, force in vars(forces).items()
        if force and (printed := getattr(spec, name, None)) and force > 1.5 * float(printed)
    ]


def in_order(curve: Curve) -> Curve:
    return curve[::-1] if curve and atan2(*curve[0]) > atan2(*curve[-1]) else curve


def curve_fault(curve: Curve) -> str:
    if len(curve) == 1 or len(curve) > MOST_POINTS:
        return _("A curve needs 2 to %s points.") % MOST_POINTS
    for number, (axial, moment) in enumerate(curve, 1):
        fault = load_fault(axial, "kN") or load_fault(moment, "kNm")
        if fault or not (axial or moment):
            fault = fault or _("The axial force and the moment cannot both be zero.")
            return _("Point %(number)s: %(fault)s") % {"number": number, "fault": fault}
    ordered = in_order(curve)
    if (index := doubles_back_at(ordered)) is not None:
        message = _("The curve doubles back at point %s. List the points in order, from one axis towards the other.")
        return message % (index + 1 if ordered == curve else len(curve) - index)
    return ""


def load_fault(value: float, symbol: str) -> str:
    if not isfinite(value):
        return _("Enter a finite number.")
    if value < 0:
        return _("A load cannot be negative. Enter its size.")
    if value > LARGEST_LOAD:
        return _("This is above %s. Check the unit.") % f"{_written(LARGEST_LOAD)} {symbol}"
    if 0 < value < SMALLEST_LOAD:
        return _("This is below %s. Enter 0, or check the unit.") % f"{SMALLEST_LOAD} {symbol}"
    return ""


def unit_doubts(loading: Loading, spec: Spec | None, units: str = METRIC) -> list[str]:
    """Questions about loads that look a thousand times off. They refuse nothing."""
    imperial = units == IMPERIAL
    questions = {
        ("force", True): _("A force of %(value)s looks far too large. Is it in %(unit)s?"),
        ("moment", True): _("A moment of %(value)s looks far too large. Is it in %(unit)s?"),
        ("force", False): _("The largest force, %(value)s, looks far too small. Should it be 1000 times that?"),
        ("moment", False): _("The largest moment, %(value)s, looks far too small. Should it be 1000 times that?"),
    }
    smaller = {"force": "lbf" if imperial else "N", "moment": "ft·lbf" if imperial else "Nm"}
    return [
        questions[quantity, too_large] % {"value": unit(quantity, units).show(value), "unit": smaller[quantity]}
        for quantity, too_large, value in misfits(loading, spec)
    ]


def capacity_doubts(capacity: Capacity, spec: Spec | None, units: str = METRIC) -> list[str]:
    """A curve typed in newtons would pass any load."""
    parts = [getattr(capacity, name) for name in CURVES] + [((getattr(capacity, name) or 0, 0),) for name in RATINGS]
    as_loads = (Loading(cases=tuple(LoadCase(axial, 0, moment) for axial, moment in part)) for part in parts)
    return list(dict.fromkeys(doubt for loading in as_loads for doubt in unit_doubts(loading, spec, units)))


def _refuse(faults: list[tuple[str, str]]) -> None:
    if faults:
        raise ValidationError({path: [message] for path, message in faults})


def _written(number: float) -> str:
    return f"{number:,}".replace(",", "\u202f")


def _range_faults(path: str, value: float | None) -> Faults:
    least, most, symbol = RANGES[path.rpartition(".")[2]]
    if value is not None and not least <= value <= most:
        limits = {"low": _written(least), "high": f"{_written(most)} {symbol}".strip()}
        yield path, _("Enter a value from %(low)s to %(high)s.") % limits


def _load_faults(path: str, load: Load) -> Faults:
    for name, symbol in LOAD_UNITS.items():
        if fault := load_fault(getattr(load, name), symbol):
            yield f"{path}.{name}", fault
    if not any(getattr(load, name) for name in LOAD_UNITS):
        yield f"{path}.axial_kn", _("The loads are all zero. Enter a force or a moment.")


def _case_faults(loading: Loading) -> Faults:
    if not loading.all_loads or len(loading.cases) > MOST_CASES:
        yield "cases", _("Give 1 to %s load cases.") % MOST_CASES
        return
    for index, case in enumerate(loading.cases):
        yield from _load_faults(f"cases.{index}", case)
        if case.kind not in CASE_KINDS:
            yield f"cases.{index}.kind", _("Choose one of: %s.") % ", ".join(CASE_KINDS)
        if len(case.name) > LONGEST_NAME:
            yield f"cases.{index}.name", _("Use at most %s characters.") % LONGEST_NAME


def _spectrum_faults(steps: tuple[SpectrumStep, ...]) -> Faults:
    if len(steps) > MOST_STEPS:
        yield "spectrum", _("A spectrum has at most %s steps.") % MOST_STEPS
        return
    faults: list[tuple[str, str]] = []
    for index, step in enumerate(steps):
        path = f"spectrum.{index}"
        faults += _load_faults(path, step)
        faults += _range_faults(f"{path}.revolutions", step.revolutions)
        faults += _range_faults(f"{path}.share", step.share)
        if (step.revolutions is None) == (step.share is None):
            faults.append((f"{path}.revolutions", _("Give either revolutions or a share of the time.")))
    shares = [step.share for step in steps if step.share is not None]
    if faults or not shares:
        yield from faults
    elif len(shares) < len(steps):
        yield "spectrum", _("Give revolutions for every step, or a share for every step.")
    elif abs(sum(shares) - 100) > SHARE_SLACK:
        yield "spectrum", _("The shares total %(total)s %%, not 100 %%.") % {"total": f"{sum(shares):g}"}


def _setting_faults(loading: Loading) -> Faults:
    choices = {
        "application": ("", *applications()),
        "mounting": MOUNTINGS,
        "bolt_class": ("", *BOLT_CLASSES),
        "support_material": ("", *SUPPORT_MATERIALS),
    }
    for name, known in choices.items():
        if getattr(loading, name) not in known:
            yield name, _("Choose one of: %s.") % ", ".join(filter(None, known))
    for name, value in loading.factors.items():
        yield from _range_faults(name, value) if name in FACTORS else [(name, _("There is no such factor."))]
    if len(loading.factors_source) > LONGEST_SOURCE:
        yield "factors_source", _("Use at most %s characters.") % LONGEST_SOURCE
    for name in USE:
        yield from _range_faults(name, getattr(loading, name))
    for name, value in vars(loading.drive).items():
        yield from _range_faults(f"drive.{name}", value)
    lowest, highest = loading.lowest_temperature_c, loading.highest_temperature_c
    if lowest is not None and highest is not None and lowest > highest:
        yield "highest_temperature_c", _("This is below the lowest temperature.")
    normal, peak = loading.drive.torque_knm, loading.drive.peak_torque_knm
    if normal and peak and peak < normal:
        yield "drive.peak_torque_knm", _("This is below the normal torque.")
